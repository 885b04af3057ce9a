using Mn102.Emulation.Chip;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Inspection;

/// <summary>How a debugger or a scenario starts and stops a machine. Splitting a run never changes it.</summary>
internal sealed class RunControl(CpuHost host)
{
    /// <inheritdoc cref="CpuHost.IsAtInstruction"/>
    public bool IsAtInstruction => host.IsAtInstruction;

    /// <inheritdoc cref="CpuHost.IsAsleep"/>
    public bool IsAsleep => host.IsAsleep;

    /// <inheritdoc cref="CpuHost.IsAsleepForGood"/>
    public bool IsAsleepForGood => host.IsAsleepForGood;

    /// <inheritdoc cref="CpuHost.Run(Duration?, int?, CancellationToken, long, bool)"/>
    public StopReason Run(Duration? limit, int? until, CancellationToken cancellation, bool resume = false) =>
        host.Run(limit, until, cancellation, resume: resume);

    /// <inheritdoc cref="CpuHost.Step"/>
    public StopReason Step(Duration? limit = null) => host.Step(limit);

    /// <inheritdoc cref="CpuHost.RequestStop"/>
    public void RequestStop() => host.RequestStop();
}
