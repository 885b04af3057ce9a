using System.Runtime.CompilerServices;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Jit;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Emulation.Chip;

/// <summary>A CPU with memory and a clock, and the loop that runs it from alarm to alarm.</summary>
internal abstract class CpuHost : ICpuBus
{
    /// <summary>The longest run between two looks at the cancellation token.</summary>
    private const int MaxSliceCycles = 1 << 20;

    private bool _isStopRequested;

    protected CpuHost(int memorySize, ChipOptions options)
    {
        Memory = new Memory(memorySize);
        Log = new RunLog(() => (int)Cpu!.State.Pc);
        var canCompile = RuntimeFeature.IsDynamicCodeCompiled && Environment.Is64BitProcess;
        Cpu =
            canCompile && options.Jit is { } settings
                ? new Processor(Memory, this, Log, cpu => new JitCompiler(cpu, Memory, settings))
                : new Processor(Memory, this, Log, createJit: null);
    }

    public Scheduler Scheduler { get; } = new();

    public Memory Memory { get; }

    public RunLog Log { get; }

    public Processor Cpu { get; }

    /// <summary>Whether the next thing to happen is the instruction at PC.</summary>
    public bool IsAtInstruction => IsCpuReady();

    /// <summary>In HALT or STOP, or held in reset.</summary>
    public virtual bool IsAsleep => false;

    /// <summary>Whether the CPU sleeps, or is held in reset, and nothing that is under way can change that.</summary>
    public virtual bool IsAsleepForGood => false;

    /// <summary>The ranges that an image may fill, for the error when it does not fit them.</summary>
    protected abstract string MemoryDescription { get; }

    public abstract int Read(int address, int bytes);

    public abstract void Write(int address, int bytes, int value);

    public virtual bool IsSteady(int address) => false;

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
                if (Memory.Allows(address, PageAccess.Read))
                    continue;
                throw new InputException(
                    image.Name,
                    $"does not fit the chip: it has bytes at {segment.Range}, outside {MemoryDescription}"
                        + $"; {image.Doubt ?? "firmware for another MN102 part runs on the bare CPU, with --chip core"}"
                );
            }
        }

        foreach (var segment in image.Segments)
        {
            segment.Bytes.CopyTo(Memory.Bytes, segment.Address);
            MemoryReplaced(segment.Range);
        }
    }

    /// <summary>
    /// Changes a byte of ROM or RAM as a debugger does, unseen by watchpoints. False if there is neither at the
    /// address.
    /// </summary>
    public bool Poke(int address, byte value)
    {
        if (!Memory.Allows(address, PageAccess.Read))
            return false;
        Memory.Bytes[address] = value;
        MemoryReplaced(new AddressRange(address, address + 1));
        return true;
    }

    /// <summary>
    /// To be called after writing to <see cref="Memory"/> directly. Code outside the range stays as it was decoded.
    /// </summary>
    public virtual void MemoryReplaced(AddressRange range) => Cpu.Code.Invalidate(range);

    public virtual void AddStateTo(StateCatalog states, FirmwareImage image, Func<string?, WarningKind?> findWarning)
    {
        var memory = new MemoryState(this, image);
        Scheduler.AddStateTo(states);
        states.Add("memory", memory.Get, memory.Set);
        Cpu.AddStateTo(states);
        Log.AddStateTo(states, findWarning);
        states.Restored += () => _isStopRequested = false;
    }

    /// <summary>
    /// Ends the run at the next instruction boundary, asleep or not. Between runs, it ends the next one at once.
    /// </summary>
    public void RequestStop() => _isStopRequested = true;

    /// <summary>Runs until one of the conditions is met, a breakpoint is next or a stop is requested.</summary>
    /// <param name="limit">Stop at the first instruction boundary this long from now.</param>
    /// <param name="until">Stop before the instruction at this address.</param>
    /// <param name="cancellation">Stop when this is cancelled.</param>
    /// <param name="untilInstructions">Break as soon as this many instructions have run since power-on.</param>
    /// <param name="resume">Pass a breakpoint on the instruction that is next now.</param>
    public StopReason Run(
        Duration? limit,
        int? until,
        CancellationToken cancellation,
        long untilInstructions = long.MaxValue,
        bool resume = false
    ) => Run(limit, until, untilInstructions, resume, isStep: false, cancellation);

    /// <summary>
    /// Breaks after one instruction or one interrupt entry, waiting out any stall or sleep before it unless the limit
    /// comes first.
    /// </summary>
    public StopReason Step(Duration? limit = null, CancellationToken cancellation = default) =>
        Run(limit, until: null, Cpu.State.Instructions + 1, resume: true, isStep: true, cancellation);

    /// <summary>Makes the changes that wait for an instruction boundary and take no time.</summary>
    protected virtual void Settle() { }

    /// <summary>
    /// Whether the next thing to happen is the instruction at PC, and not a stall, sleep or interrupt entry.
    /// </summary>
    protected abstract bool IsCpuReady();

    /// <summary>Does some of what keeps the CPU from running. False if that can never end.</summary>
    protected abstract bool PassTimeWithoutCpu(long deadline);

    protected long CyclesUntil(long tick)
    {
        var perCycle = Scheduler.Clock.TicksPerCycle;
        if (tick == Ticks.Never)
            return Ticks.Never;

        // This runs twice for each register access, and a division by a constant is much the faster.
        var ticks = tick - Scheduler.Now + perCycle - 1;
        return perCycle == Ticks.PerNormalCycle ? ticks / Ticks.PerNormalCycle : ticks / perCycle;
    }

    private StopReason Run(
        Duration? limit,
        int? until,
        long untilInstructions,
        bool resume,
        bool isStep,
        CancellationToken cancellation
    )
    {
        var stop = RunSlices(limit, until, untilInstructions, resume, isStep, cancellation);

        // The engines keep the same flags in different ways, which a snapshot must not show.
        Cpu.State.NormalizeFlags();
        return stop;
    }

    private StopReason RunSlices(
        Duration? limit,
        int? until,
        long untilInstructions,
        bool resume,
        bool isStep,
        CancellationToken cancellation
    )
    {
        var lastTick = limit is { IsCycles: false } time ? Scheduler.Now + time.Amount : Ticks.Never;
        var lastCycle = limit is { IsCycles: true } cycles ? Scheduler.Cycle + cycles.Amount : Ticks.Never;
        var state = Cpu.State;
        var interrupts = Cpu.InterruptsEntered;
        var hasMoved = false;
        Cpu.Until = (uint?)until;
        while (!cancellation.IsCancellationRequested)
        {
            Settle();
            if (_isStopRequested || state.Instructions >= untilInstructions || (isStep && hasMoved))
            {
                _isStopRequested = false;
                return StopReason.Break;
            }

            var deadline = Math.Min(lastTick, Scheduler.Clock.TickOf(lastCycle));
            var isReady = IsCpuReady();
            if (isReady && state.Pc == until)
                return StopReason.Until;
            if (isReady && (hasMoved || !resume) && Cpu.Breakpoints.Contains((int)state.Pc))
                return StopReason.Break;
            if (Scheduler.Now >= deadline || (!Scheduler.Clock.IsRunning && Scheduler.Cycle >= lastCycle))
                return StopReason.For;

            if (isReady)
            {
                // No instruction takes less than a cycle, so a budget in cycles also bounds their number.
                var budget = Math.Min(
                    CyclesUntil(Math.Min(deadline, Scheduler.NextDue)),
                    untilInstructions - state.Instructions
                );
                Scheduler.AdvanceCycles(Cpu.Run((int)Math.Min(budget, MaxSliceCycles)));
            }
            else if (!PassTimeWithoutCpu(deadline))
            {
                return StopReason.Asleep;
            }

            hasMoved |= isReady || Cpu.InterruptsEntered != interrupts;
        }

        return StopReason.Interrupted;
    }
}
