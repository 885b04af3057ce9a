using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>What is assumed of the IR receiver, where no surviving page of the manual says.</summary>
internal static class RemoteAssumptions
{
    public static readonly Assumption Model = new(
        "remote-model",
        "What 0 and 1 mean in MODAUTO, MODSEL, POLSEL and BCEDGS is this project's choice. Bits shift in from the top. "
            + "A trailer is 64 TS without an edge"
    );

    /// <summary>The value is indexed by RMLD.SPSLW.</summary>
    public static readonly Assumption<RemoteClocks[]> RemoteClocks = new(
        "remote-slow-clocks",
        [new(Divider: 32, Filter: 256, SlowFilter: 1024), new(Divider: 8, Filter: 32, SlowFilter: 128)],
        "While RMLD.SPSLW is 1, the IR receiver's divider runs on SYSCLK/8, "
            + "and RMLD.SP selects the filter's clock as 0: SYSCLK/32; 1: SYSCLK/128"
    );
}
