using Mn102.Emulation.Time;

namespace Mn102.Emulation.Chip;

/// <summary>Where a run is to stop. It stops at whichever comes first.</summary>
/// <param name="Limit">At the first instruction boundary this long from now.</param>
/// <param name="Address">Before the instruction at this address.</param>
/// <param name="Instructions">When this many instructions have run since power-on.</param>
/// <param name="PassesBreakpoint">A breakpoint on the instruction that is next now does not count.</param>
/// <param name="IsStep">After one instruction or one interrupt entry.</param>
internal readonly record struct RunRequest(
    Duration? Limit,
    int? Address,
    long Instructions,
    bool PassesBreakpoint,
    bool IsStep
);

/// <summary>
/// The run loop, which shares emulated time between the CPU and everything else.
///
/// Between two alarms nothing can happen outside the CPU unless the CPU causes it. So each turn of the loop gives the
/// CPU a budget: the cycles up to the next alarm or the end of the run. The CPU runs one slice within that budget,
/// without a look at the clock. The loop then moves the clock on by the cycles that were spent, which rings the alarms
/// that have become due. A slice ends early before an instruction that reaches a peripheral. That instruction is a
/// slice of its own, so the peripheral sees the right time.
///
/// When the CPU is stalled, asleep or about to take an interrupt, the turn passes time for that instead. The loop keeps
/// nothing between turns that the machine does not, so a run gives the same result however it is split.
/// </summary>
internal sealed class RunLoop(Device device)
{
    /// <summary>The longest run between two looks at the cancellation token.</summary>
    private const int MaxSliceCycles = 1 << 20;

    /// <summary>Ends the run at the next turn, which also clears it.</summary>
    public bool IsStopRequested { get; set; }

    public StopReason Run(in RunRequest request, CancellationToken cancellation)
    {
        var stop = RunTurns(request, cancellation);

        // The engines keep the same flags in different ways, which a snapshot must not show.
        device.Cpu.State.NormalizeFlags();
        return stop;
    }

    private StopReason RunTurns(in RunRequest request, CancellationToken cancellation)
    {
        var scheduler = device.Scheduler;
        var cpu = device.Cpu;
        var state = cpu.State;
        var end = Deadline.After(request.Limit, scheduler);
        var interruptsBefore = cpu.InterruptsEntered;
        var hasMoved = false;
        cpu.StopAddress = (uint?)request.Address;
        while (!cancellation.IsCancellationRequested)
        {
            device.ApplyPendingChanges();
            if (IsStopRequested || state.Instructions >= request.Instructions || (request.IsStep && hasMoved))
            {
                IsStopRequested = false;
                return StopReason.Break;
            }

            var isAtInstruction = device.IsAtInstruction;
            if (isAtInstruction && state.Pc == request.Address)
                return StopReason.Until;

            var heedsBreakpoint = hasMoved || !request.PassesBreakpoint;
            if (isAtInstruction && heedsBreakpoint && cpu.Breakpoints.Contains((int)state.Pc))
                return StopReason.Break;

            // A limit in cycles has no fixed tick, because the clock may change its speed or stop.
            var lastTick = Math.Min(end.Tick, scheduler.Clock.TickOf(end.Cycle));
            if (scheduler.Now >= lastTick || (!scheduler.Clock.IsRunning && scheduler.Cycle >= end.Cycle))
                return StopReason.For;

            if (isAtInstruction)
            {
                var budget = scheduler.CyclesUntil(Math.Min(lastTick, scheduler.NextDue));

                // No instruction takes less than a cycle, so a budget in cycles also bounds their number.
                budget = Math.Min(budget, request.Instructions - state.Instructions);
                var spent = cpu.Run((int)Math.Min(budget, MaxSliceCycles));
                scheduler.AdvanceCycles(spent);
            }
            else if (!device.StallSleepOrInterrupt(lastTick))
            {
                return StopReason.Asleep;
            }

            hasMoved |= isAtInstruction || cpu.InterruptsEntered != interruptsBefore;
        }

        return StopReason.Interrupted;
    }
}
