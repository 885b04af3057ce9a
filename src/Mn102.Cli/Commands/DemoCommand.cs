using Mn102.Cli.Output;
using Mn102.Emulation.Time;

namespace Mn102.Cli.Commands;

internal sealed class DemoCommand(Terminal terminal, CancellationToken cancellation)
    : RunCommand(BuiltInFirmware.Name, "Run the built-in TV firmware; for 5 seconds, unless told otherwise.", firmware: null, terminal,
        cancellation)
{
    protected override Duration? DefaultDuration => Duration.Parse("5s");
}
