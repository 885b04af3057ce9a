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

/// <summary>
/// A CPU with its memory and clock: what the <see cref="Microcontroller"/> and the <see cref="BareCore"/> have in
/// common. Each of them supplies the bus, and whatever else takes time from the CPU.
/// </summary>
internal abstract class Device : ICpuBus
{
    private readonly RunLoop _runLoop;

    protected Device(int memorySize, ChipOptions options)
    {
        Memory = new Memory(memorySize);
        Log = new RunLog(() => (int)Cpu!.State.Pc);
        var canCompile = RuntimeFeature.IsDynamicCodeCompiled && Environment.Is64BitProcess;
        Cpu =
            canCompile && options.Jit is { } settings
                ? new Processor(Memory, this, Log, cpu => new JitCompiler(cpu, Memory, settings))
                : new Processor(Memory, this, Log, createJit: null);
        _runLoop = new RunLoop(this);
    }

    public Scheduler Scheduler { get; } = new();

    public Memory Memory { get; }

    public RunLog Log { get; }

    public Processor Cpu { get; }

    /// <summary>Whether the instruction at the PC is next, and not a stall, sleep or interrupt entry.</summary>
    public abstract bool IsAtInstruction { get; }

    /// <summary>In HALT or STOP, or held in reset.</summary>
    public virtual bool IsAsleep => false;

    /// <summary>Whether the CPU sleeps, or is held in reset, and nothing that is under way can change that.</summary>
    public virtual bool IsAsleepForGood => false;

    /// <summary>The ranges that an image may fill, for the error when it does not fit them.</summary>
    protected abstract string MemoryDescription { get; }

    public abstract int Read(int address, int bytes);

    public abstract void Write(int address, int bytes, int value);

    public virtual bool IsSafeToPoll(int address) => false;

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
        states.Restored += () => _runLoop.IsStopRequested = false;
    }

    /// <summary>
    /// Ends the run at the next instruction boundary, asleep or not. Between runs, it ends the next one at once.
    /// </summary>
    public void RequestStop() => _runLoop.IsStopRequested = true;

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
    ) =>
        _runLoop.Run(
            new RunRequest(limit, until, untilInstructions, PassesBreakpoint: resume, IsStep: false),
            cancellation
        );

    /// <summary>
    /// Breaks after one instruction or one interrupt entry, waiting out any stall or sleep before it unless the limit
    /// comes first.
    /// </summary>
    public StopReason Step(Duration? limit = null, CancellationToken cancellation = default) =>
        _runLoop.Run(
            new RunRequest(limit, Address: null, Cpu.State.Instructions + 1, PassesBreakpoint: true, IsStep: true),
            cancellation
        );

    /// <summary>Makes the changes that wait for the end of an instruction and take no time, such as a reset.</summary>
    public virtual void ApplyPendingChanges() { }

    /// <summary>
    /// Enters an interrupt, or lets time pass in a stall or in sleep, but not beyond the deadline. Returns false if the
    /// CPU sleeps and nothing can wake it.
    /// </summary>
    public abstract bool StallSleepOrInterrupt(long deadline);
}
