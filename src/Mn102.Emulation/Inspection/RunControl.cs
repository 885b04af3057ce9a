using Mn102.Emulation.Chip;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Inspection;

/// <summary>How a debugger or a scenario starts and stops a machine. Splitting a run never changes it.</summary>
internal sealed class RunControl(Device device)
{
    /// <inheritdoc cref="Device.IsAtInstruction"/>
    public bool IsAtInstruction => device.IsAtInstruction;

    /// <inheritdoc cref="Device.IsAsleep"/>
    public bool IsAsleep => device.IsAsleep;

    /// <inheritdoc cref="Device.IsAsleepForGood"/>
    public bool IsAsleepForGood => device.IsAsleepForGood;

    /// <inheritdoc cref="Device.Run(Duration?, int?, CancellationToken, long, bool)"/>
    public StopReason Run(Duration? limit, int? until, CancellationToken cancellation, bool resume = false) =>
        device.Run(limit, until, cancellation, resume: resume);

    /// <inheritdoc cref="Device.Step"/>
    public StopReason Step(Duration? limit = null) => device.Step(limit);

    /// <inheritdoc cref="Device.RequestStop"/>
    public void RequestStop() => device.RequestStop();
}
