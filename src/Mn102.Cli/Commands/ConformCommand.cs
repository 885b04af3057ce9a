using System.CommandLine;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Emulation.Conformance;
using Mn102.Files;

namespace Mn102.Cli.Commands;

internal sealed class ConformCommand : Command
{
    private const int FailuresShown = 50;

    private readonly Argument<string> _vectors = new("VECTORS")
    {
        Description = "One JSON object a line, gzipped or not.",
    };
    private readonly EngineOption _engine = new();

    public ConformCommand(Terminal terminal, CancellationToken cancellation)
        : base("conform", "Replay single-instruction test vectors on the CPU.")
    {
        Arguments.Add(_vectors);
        Options.Add(_engine);
        SetAction(arguments => (int)Execute(arguments, terminal, cancellation));
    }

    private ExitCode Execute(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var engine = _engine.Read(arguments);
        var path = arguments.GetRequiredValue(_vectors);
        var vectors = TestVector.ReadAll(path, UserFiles.ReadBytes(path));
        var runner = new VectorRunner(engine);
        var failed = 0;
        foreach (var vector in vectors)
        {
            if (cancellation.IsCancellationRequested)
                return ExitCode.Interrupted;
            var differences = runner.Run(vector);
            if (differences.Count == 0)
                continue;
            failed++;
            if (failed <= FailuresShown)
                terminal.Print($"{path}:{vector.Line}: {vector.Name}: {string.Join("; ", differences)}");
        }

        if (failed > FailuresShown)
            terminal.Print($"... and {failed - FailuresShown} more");
        if (engine == Engine.Compiled && failed == 0 && runner.Compiled < vectors.Count)
        {
            var interpreted = vectors.Count - runner.Compiled;
            terminal.Error($"{interpreted} of the vectors need more than compiled code does, and were interpreted.");
        }
        terminal.Print($"{vectors.Count - failed} passed, {failed} failed");
        return failed == 0 ? ExitCode.Success : ExitCode.Failed;
    }
}
