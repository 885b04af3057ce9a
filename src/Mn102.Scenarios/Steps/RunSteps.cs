using System.ComponentModel;
using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

[Kind("wait", "Lets time pass.")]
internal sealed record WaitStep : Step
{
    [Description("Gives the time, such as 250us, 20ms, 1.5s, 60fields or 1000cycles.")]
    public required Duration Wait { get; init; }

    public override Func<Failure?> Prepare(StepContext context) => Do(() => context.Wait(Wait));
}

[Kind(
    "run-until",
    "Runs until the CPU is about to execute an instruction. "
        + "If the same step is given twice in a row, the second runs until the CPU comes back to it."
)]
internal sealed record RunUntilStep : Step
{
    [Description("Names the instruction by its address or a symbol.")]
    public required string RunUntil { get; init; }

    [Description("Sets the longest time to run. The default is 10s.")]
    public Duration Within { get; init; } = Duration.FromTicks(10 * Ticks.PerSecond);

    public override Func<Failure?> Prepare(StepContext context)
    {
        var address = context.Address(RunUntil, Position);
        var machine = context.Machine;
        return () =>
        {
            var deadline = Deadline.After(Within, context.Scheduler);
            if (context.LastStop == (address, machine.Instructions))
                ExecuteOneInstruction(machine, deadline);

            if (!context.RunUntil(() => false, deadline.Remaining!.Value, pollTicks: null, address))
            {
                return new Failure(
                    $"{RunUntil} was not reached",
                    $"PC at 0x{address:X6} within {Text(Within)}",
                    $"PC at 0x{machine.Registers.Pc:X6}"
                );
            }

            context.LastStop = (address, machine.Instructions);
            return null;
        };
    }

    /// <summary>A step of the CPU may only enter an interrupt, or wait in sleep, so it can take several.</summary>
    private static void ExecuteOneInstruction(Machine machine, Deadline deadline)
    {
        var before = machine.Instructions;
        while (machine.Instructions == before && !deadline.HasPassed && !machine.Control.IsAsleepForGood)
            machine.Control.Step(deadline.Remaining);
    }
}

[Kind("reset", "Holds the reset pin low. RAM and the board's parts keep their contents.")]
internal sealed record ResetStep : Step
{
    [Description("Sets how long the pin is held low.")]
    public required Interval Reset { get; init; }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var probe = context.Pin(new PinName(PinTable.ResetPin), Position).Probe;
        return Do(() =>
        {
            probe.Set(Drive.Low);
            context.Wait(Reset.Ticks);
            probe.Set(Drive.None);
        });
    }
}
