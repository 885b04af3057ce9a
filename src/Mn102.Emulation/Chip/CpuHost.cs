using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Emulation.Chip;

/// <summary>A CPU with memory and a clock, and the loop that runs it from alarm to alarm.</summary>
internal abstract class CpuHost : ICpuBus
{
    /// <summary>The longest run between two looks at the cancellation token.</summary>
    private const int MaxSliceCycles = 1 << 20;

    protected CpuHost(int memorySize)
    {
        Memory = new Memory(memorySize);
        Log = new RunLog(() => (int)Cpu!.State.Pc);
        Cpu = new Processor(Memory, this, Log);
    }

    public Scheduler Scheduler { get; } = new();

    public Memory Memory { get; }

    public RunLog Log { get; }

    public Processor Cpu { get; }

    /// <summary>The ranges that an image may fill, for the error when it does not fit them.</summary>
    protected abstract string MemoryDescription { get; }

    public abstract int Read(int address, int bytes);

    public abstract void Write(int address, int bytes, int value);

    public abstract void TrapUndefinedInstruction();

    public abstract void ReturnFromInterrupt(int frame);

    /// <summary>A byte as the CPU would read it, without side effect or warning.</summary>
    public virtual byte Peek(int address) => Memory.Allows(address, PageAccess.Read) ? Memory.Bytes[address] : (byte)0;

    public virtual void Load(FirmwareImage image)
    {
        foreach (var segment in image.Segments)
        {
            for (var address = segment.Address; address < segment.Range.End; address++)
            {
                if (Memory.Allows(address, PageAccess.Read)) continue;
                throw new InputException(image.Name,
                    $"does not fit the chip: it has bytes at {segment.Range}, outside {MemoryDescription}");
            }
        }

        foreach (var segment in image.Segments) segment.Bytes.CopyTo(Memory.Bytes, segment.Address);
        Cpu.Code.Clear();
    }

    /// <summary>
    /// Runs to the first instruction boundary at or after the time limit, or until the CPU is about to execute an address.
    /// </summary>
    public StopReason Run(Duration? limit, int? until, CancellationToken cancellation)
    {
        var lastTick = limit is { IsCycles: false } time ? Scheduler.Now + time.Amount : Ticks.Never;
        var lastCycle = limit is { IsCycles: true } cycles ? Scheduler.Cycle + cycles.Amount : Ticks.Never;
        Cpu.Breakpoint = (uint?)until;
        while (!cancellation.IsCancellationRequested)
        {
            Settle();
            var deadline = Math.Min(lastTick, Scheduler.Clock.TickOf(lastCycle));
            var isReady = IsCpuReady();
            if (isReady && Cpu.State.Pc == Cpu.Breakpoint) return StopReason.Until;
            if (Scheduler.Now >= deadline || (!Scheduler.Clock.IsRunning && Scheduler.Cycle >= lastCycle)) return StopReason.For;

            if (isReady)
                Scheduler.AdvanceCycles(Cpu.Run((int)Math.Min(CyclesUntil(Math.Min(deadline, Scheduler.NextDue)), MaxSliceCycles)));
            else if (!PassTimeWithoutCpu(deadline))
                return StopReason.Asleep;
        }

        return StopReason.Interrupted;
    }

    /// <summary>Makes the changes that wait for an instruction boundary and take no time.</summary>
    protected virtual void Settle()
    {
    }

    /// <summary>Whether the next thing to happen is the instruction at PC, and not a stall, sleep or interrupt entry.</summary>
    protected abstract bool IsCpuReady();

    /// <summary>Does some of what keeps the CPU from running. False if that can never end.</summary>
    protected abstract bool PassTimeWithoutCpu(long deadline);

    protected long CyclesUntil(long tick)
    {
        var perCycle = Scheduler.Clock.TicksPerCycle;
        return tick == Ticks.Never ? Ticks.Never : (tick - Scheduler.Now + perCycle - 1) / perCycle;
    }
}
