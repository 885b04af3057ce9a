using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>What is assumed of the IR receiver, where no surviving page of the manual says.</summary>
internal static class RemoteAssumptions
{
    public static readonly Assumption Model = new(
        "remote-model",
        "The senses of MODAUTO, MODSEL, POLSEL and BCEDGS are chosen; bits shift in from the top; a trailer is 64 TS without an edge"
    );

    public static readonly Assumption<RemoteClocks[]> RemoteClocks = new(
        "remote-slow-clocks",
        [new(32, 256, 1024), new(8, 32, 128)],
        "With RMLD.SPSLW, the IR receiver's divider runs on SYSCLK/8 and its filter on SYSCLK/32 or /128"
    );
}
