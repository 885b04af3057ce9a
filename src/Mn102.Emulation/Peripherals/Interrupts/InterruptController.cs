using System.Numerics;
using Mn102.Emulation.Bus;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.State;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>Masks have one bit per group.</summary>
internal sealed class InterruptState
{
    [SavedAs("LastRequestTick")]
    public readonly long[] LastRequestTick = [.. Enumerable.Repeat(-1L, InterruptGroup.Count)];

    /// <summary>The cycle since which each group has been waiting to be taken.</summary>
    [SavedAs("WaitingSince")]
    public readonly long[] WaitingSince = new long[InterruptGroup.Count];

    /// <summary>Where the frame of each group in <see cref="NotCleared"/> lies.</summary>
    [SavedAs("Frames")]
    public readonly int[] Frames = new int[InterruptGroup.Count];

    /// <summary>
    /// Nonmaskable events that have not been accepted yet. Hidden from software, which sees only their flags.
    /// </summary>
    [SavedAs("PendingNonmaskable")]
    public ulong PendingNonmaskable;

    [SavedAs("Enabled")]
    public ulong Enabled;

    /// <summary>Maskable groups that are requested and enabled.</summary>
    [SavedAs("Detected")]
    public ulong Detected;

    /// <summary>The most urgent of <see cref="Detected"/>, and its level.</summary>
    [SavedAs("BestGroup")]
    public int BestGroup;

    [SavedAs("BestLevel")]
    public int BestLevel = int.MaxValue;

    /// <summary>Accepted groups whose handler has not cleared the request yet.</summary>
    [SavedAs("NotCleared")]
    public ulong NotCleared;
}

/// <summary>
/// Picks the interrupt to take (manual chapter 2). All of them enter at one address, and IAGR tells which it was.
/// </summary>
internal sealed class InterruptController : Peripheral<InterruptState>
{
    private const int LevelThatNeverPasses = 7;

    private readonly CpuState _cpu;
    private readonly Field _acceptedGroup;
    private readonly InterruptLine?[] _byNumber = new InterruptLine?[InterruptGroup.Count];
    private readonly Dictionary<string, InterruptLine> _byName = [];

    public InterruptController(ChipServices chip, CpuState cpu)
        : base(chip, savedAs: "InterruptController")
    {
        _cpu = cpu;
        _acceptedGroup = Registers.Claim("IAGR")["GN"];
        _acceptedGroup.Register.ReadByCpu += () => Log.RelyOn(InterruptAssumptions.IagrLatched);
        Registers.ClaimBlock(_acceptedGroup.Register.Definition.Block);
        Registers.AllowGapsIn(InterruptGroup.ControlArea);

        // The error interrupt has no flag, and its cause is unknown: it is never raised.
        var groups = InterruptGroup.AllIn(Registers.Map);
        foreach (var group in groups.Where(group => group.Request.FindField(group.Name + "ID") is not null))
            Wire(new InterruptLine(this, group, groups, Registers));
        UndefinedInstruction = this["PI"];
    }

    public InterruptLine UndefinedInstruction { get; }

    /// <summary>Whether the CPU, with its present PSW, must take an interrupt now.</summary>
    public bool CanInterrupt =>
        State.PendingNonmaskable != 0
        || ((_cpu.Control & Psw.IE) != 0 && State.BestLevel < (_cpu.Control & Psw.IM) >> Psw.IMShift);

    /// <summary>Whether any request is waiting, whatever the PSW holds.</summary>
    public bool HasRequest => (State.PendingNonmaskable | State.Detected) != 0;

    public bool HasEnabledGroup => State.Enabled != 0;

    public bool HasActiveSource =>
        Array.Exists(_byNumber, line => line is { Enabled.IsSet: true } && line.IsSourceActive());

    public InterruptLine LastAccepted => _byNumber[_acceptedGroup.Value]!;

    /// <summary>During an entry: the cycles that its request has waited.</summary>
    public long LastWait => Scheduler.Cycle - State.WaitingSince[_acceptedGroup.Value];

    public InterruptLine this[string name] => _byName[name];

    /// <summary>The requests that ended a sleep came before the next instruction, however soon that follows.</summary>
    public void NoteWake() => Array.Fill(State.LastRequestTick, -1);

    public void Request(InterruptLine line)
    {
        State.LastRequestTick[line.Group.Number] = Scheduler.Now;
        line.Requested.Set(true);
        if (line.Enabled is not null)
        {
            Update(line);
            return;
        }

        Log.RelyOn(InterruptAssumptions.NmiLatch);
        if ((State.PendingNonmaskable & line.Bit) == 0)
            State.WaitingSince[line.Group.Number] = Scheduler.Cycle;
        State.PendingNonmaskable |= line.Bit;
    }

    /// <summary>Commits to the interrupt that <see cref="CanInterrupt"/> announced, and returns its level.</summary>
    public int Accept()
    {
        var line = _byNumber[
            State.PendingNonmaskable != 0 ? BitOperations.TrailingZeroCount(State.PendingNonmaskable) : State.BestGroup
        ]!;
        var frame = (int)(_cpu.StackPointer - Processor.InterruptFrameSize) & MemoryMap.AddressMask;
        if (!MemoryMap.Ram.Contains(frame) || _cpu.StackPointer > MemoryMap.Ram.End)
        {
            Log.Warn(
                InterruptWarnings.Stack,
                $"interrupt {line.Group.Name} is accepted with A3 = 0x{_cpu.StackPointer:X6}; point A3 into RAM first"
            );
        }

        State.PendingNonmaskable &= ~line.Bit;
        State.NotCleared |= line.Bit;
        State.Frames[line.Group.Number] = frame;
        _acceptedGroup.Set(line.Group.Number);
        return line.Level;
    }

    public void Return(int frame)
    {
        for (var groups = State.NotCleared; groups != 0; groups &= groups - 1)
        {
            var line = _byNumber[BitOperations.TrailingZeroCount(groups)]!;
            if (State.Frames[line.Group.Number] != frame)
                continue;
            State.NotCleared &= ~line.Bit;

            // A handler that disables its group has dealt with the request another way.
            if (line.Enabled is { IsSet: false })
                continue;
            var outcome = line.Enabled is null ? "" : ", so the interrupt is taken again";
            Log.Warn(
                InterruptWarnings.NotCleared,
                line.Group.Name,
                $"RTI with {line.Requested} still set{outcome}; write 0 to it in the handler"
            );
        }
    }

    public override void Start()
    {
        foreach (var line in _byName.Values)
            Update(line);
    }

    private void Wire(InterruptLine line)
    {
        _byNumber[line.Group.Number] = _byName[line.Group.Name] = line;

        // The manual asks for byte accesses here, yet its own I2C examples write the pair as a word.
        line.Requested.Register.WidthWarning = BusWarnings.RegisterPair;
        line.Requested.Register.Written += write => OnRequestWritten(line, write);
        if (line.Enabled is not { Register: var enable })
            return;
        enable.WidthWarning = BusWarnings.RegisterPair;
        enable.Written += write => OnEnableWritten(line, write);
    }

    private void OnRequestWritten(InterruptLine line, RegisterWrite write)
    {
        if (line.Requested.IsSet && line.Requested.ChangedIn(write))
            Log.RelyOn(InterruptAssumptions.SoftwareRequest);
        if (!line.Requested.IsSet)
            State.NotCleared &= ~line.Bit;

        // A source that fires in the cycle of the clearing write is not lost.
        if (line.Enabled is not null && State.LastRequestTick[line.Group.Number] == Scheduler.Now)
            line.Requested.Set(true);
        Update(line);
    }

    private void OnEnableWritten(InterruptLine line, RegisterWrite write)
    {
        var register = line.Enabled!.Value.Register;
        if ((_cpu.Control & Psw.IE) != 0)
        {
            Log.Warn(
                InterruptWarnings.SetupWhileEnabled,
                register.Name,
                $"{register} is written while PSW.IE is 1; clear PSW.IE around the write"
            );
        }

        if (line.LevelField is { } level && level.Register != register && level.Bits.IsSet(write.Written))
        {
            Log.Warn(
                InterruptWarnings.LevelMisplaced,
                register.Name,
                $"{register} has no level field; this group takes its level from {level}"
            );
        }

        Update(line);
        foreach (var member in _byNumber.AsSpan(line.Group.Class * InterruptGroup.PerClass, InterruptGroup.PerClass))
        {
            if (member is not { Enabled.IsSet: true, Level: LevelThatNeverPasses })
                continue;
            Log.Warn(
                InterruptWarnings.InterruptLevel7,
                member.Group.Name,
                $"{member.Enabled} is 1 but {member.LevelField} is 7, which no PSW.IM admits; use a level from 0 to 6"
            );
        }
    }

    private void Update(InterruptLine line)
    {
        if (line.Enabled is not { IsSet: var isEnabled })
            return;
        var isDetected = isEnabled && line.Requested.IsSet;
        line.Detected!.Value.Set(isDetected);
        if (isDetected && (State.Detected & line.Bit) == 0)
            State.WaitingSince[line.Group.Number] = Scheduler.Cycle;
        State.Enabled = isEnabled ? State.Enabled | line.Bit : State.Enabled & ~line.Bit;
        State.Detected = isDetected ? State.Detected | line.Bit : State.Detected & ~line.Bit;

        // The smallest level wins, and among equals the smallest group.
        State.BestLevel = int.MaxValue;
        for (var groups = State.Detected; groups != 0; groups &= groups - 1)
        {
            var candidate = _byNumber[BitOperations.TrailingZeroCount(groups)]!;
            if (candidate.Level < State.BestLevel)
            {
                State.BestGroup = candidate.Group.Number;
                State.BestLevel = candidate.Level;
            }
        }
    }
}
