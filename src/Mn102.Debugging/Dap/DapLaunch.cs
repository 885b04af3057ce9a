namespace Mn102.Debugging.Dap;

/// <summary>The arguments of a launch, which a restart may give anew.</summary>
internal sealed record DapLaunch(string Program, IReadOnlyList<string> Options, string? Folder)
{
    public bool StopsOnEntry { get; init; }

    public bool StepsIntoInterrupts { get; init; }

    /// <summary>False for "run without debugging", in which nothing but a request stops the machine.</summary>
    public bool Debugs { get; init; }

    public static DapLaunch Of(JsonFields arguments)
    {
        var program = DapDialect.PathFrom(arguments.RequiredText("program"));
        var folder = arguments.Text("cwd") is { } given ? DapDialect.PathFrom(given) : null;
        var debugs = arguments.Flag("noDebug") != true;
        return new DapLaunch(program, arguments.Texts("args"), folder)
        {
            StopsOnEntry = debugs && arguments.Flag("stopOnEntry") == true,
            StepsIntoInterrupts = arguments.Flag("stepIntoInterrupts") ?? false,
            Debugs = debugs,
        };
    }

    public void Configure(DebugSession session)
    {
        session.StepsIntoInterrupts = StepsIntoInterrupts;
        session.StopsAtFaults = Debugs;
        session.Breakpoints.Refusal = Debugs ? null : "the firmware was started without debugging";
    }
}
