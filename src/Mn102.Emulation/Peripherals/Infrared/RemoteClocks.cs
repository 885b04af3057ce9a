namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>The periods of the receiver's clocks, in cycles.</summary>
/// <param name="Divider">The input of the divider that makes TS.</param>
/// <param name="Filter">The noise filter's clock while RMLD.SP is 0.</param>
/// <param name="SlowFilter">The noise filter's clock while RMLD.SP is 1.</param>
internal readonly record struct RemoteClocks(int Divider, int Filter, int SlowFilter);
