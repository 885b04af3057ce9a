using System.CommandLine;
using Mn102.Cli.Hosting;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;

namespace Mn102.Cli.Commands;

internal sealed class DemoCommand : RunCommand
{
    private readonly WorkbenchLauncher _workbench = new();

    public DemoCommand(Terminal terminal, CancellationToken cancellation)
        : base(
            BuiltInFirmware.Name,
            "Open the built-in TV in the workbench; or with a stop condition or an output, run it as 'run' does.",
            firmware: null,
            terminal,
            cancellation
        )
    {
        this.AddOptions(_workbench.Options);
    }

    protected override Duration? DefaultDuration => Duration.Parse("5s");

    protected override ExitCode Execute(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.FirstGiven(BatchOptions) is not { } batch)
            return _workbench.Run(Setup, arguments, terminal, cancellation);
        return arguments.FirstGiven(_workbench.Options) is { } unused
            ? throw new InputException(unused.Name, $"is for the workbench, which does not open with {batch.Name}")
            : base.Execute(arguments, terminal, cancellation);
    }
}
