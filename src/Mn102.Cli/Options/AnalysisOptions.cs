using System.CommandLine;
using Mn102.Debugging.Analysis;
using Mn102.Hardware.Input;

namespace Mn102.Cli.Options;

/// <summary>The options of <c>run</c> and <c>test</c> that follow every instruction.</summary>
internal sealed class AnalysisOptions
{
    private readonly TextOption _trace = new(
        "--trace",
        "FILE",
        "Write a line for each instruction, register access and interrupt."
    );
    private readonly TextOption _kinds = new(
        "--trace-only",
        "KIND,KIND",
        "Just some of: instructions, registers, interrupts."
    );
    private readonly TextOption _coverage = new(
        "--coverage",
        "F.info",
        "Write line and branch coverage, for lcov's genhtml."
    );
    private readonly TextOption _profile = new("--profile", "FILE", "Write the cycles of each function.");
    private readonly TextOption _folded = new(
        "--folded",
        "FILE",
        "Write the cycles of each call stack, for a flame graph."
    );
    private readonly Option<bool> _stats = new("--stats")
    {
        Description = "Report the worst interrupt latency and the deepest stack.",
    };

    public Option[] All => [_trace, _kinds, _coverage, _profile, _folded, _stats];

    /// <summary>Null if none of them is given.</summary>
    public AnalysisRequest? Read(ParseResult arguments, Func<string, string?> builtInSource)
    {
        if (arguments.FirstGiven(All) is null)
            return null;
        if (arguments.GetValue(_kinds) is not null && arguments.GetValue(_trace) is null)
            throw new InputException(_kinds.Name, $"needs {_trace.Name}");
        return new AnalysisRequest
        {
            Trace = arguments.GetValue(_trace),
            TraceKinds = arguments.GetValue(_kinds) is { } kinds ? ParseKinds(kinds) : TraceKinds.All,
            Coverage = arguments.GetValue(_coverage),
            Profile = arguments.GetValue(_profile),
            Folded = arguments.GetValue(_folded),
            Extremes = arguments.GetValue(_stats),
            BuiltInSource = builtInSource,
        };
    }

    private TraceKinds ParseKinds(string list)
    {
        var kinds = TraceKinds.None;
        foreach (var typed in list.Split(',', StringSplitOptions.TrimEntries))
        {
            var name = Values.Choice(_kinds.Name, typed, "instructions", "registers", "interrupts");
            kinds |= Enum.Parse<TraceKinds>(name, ignoreCase: true);
        }

        return kinds;
    }
}
