using System.CommandLine;
using Mn102.Cli.Options;
using Mn102.Cli.Output;

namespace Mn102.Cli.Commands;

internal sealed class TvCommand : Command
{
    public TvCommand(Terminal terminal, CancellationToken cancellation)
        : base("tv", "Run firmware in real time in the workbench: a TV, its remote and a debugger in a web page.")
    {
        var setup = new MachineSetup(new FirmwareOptions());
        var workbench = new WorkbenchLauncher();
        setup.AddTo(this);
        this.AddOptions(workbench.Options.Append(workbench.Watch));
        SetAction(arguments => (int)workbench.Run(setup, arguments, terminal, cancellation));
    }
}
