using System.Numerics;
using Mn102.Emulation.Bus;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>
/// Picks the interrupt to take (manual chapter 2). Every interrupt enters at the same address, and the handler reads
/// IAGR to learn which one it was.
/// <para>
/// Each source has a group with a request bit (IR) and an enable bit (IE). A group is detected while both are 1. Four
/// groups make a class, and share its priority level, of which 0 is the most urgent. The CPU accepts the most urgent
/// detected group if PSW.IE is 1 and the level is below PSW.IM. Accepting does not clear the request: the handler must
/// do that.
/// </para>
/// <para>
/// The groups of class 0 are nonmaskable. They have only a flag, ignore the PSW, and come before all others.
/// </para>
/// <para>
/// The CPU asks <see cref="CanInterrupt"/> very often, so the most urgent group is worked out when a request, an enable
/// or a level changes, and is kept in the state.
/// </para>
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
    public bool CanInterrupt => State.PendingNonmaskable != 0 || (IsCpuEnabled && State.MostUrgentLevel < CpuMaskLevel);

    /// <summary>Whether any request is waiting, whatever the PSW holds.</summary>
    public bool HasRequest => (State.PendingNonmaskable | State.Detected) != 0;

    public bool HasEnabledGroup => State.Enabled != 0;

    /// <summary>Whether some enabled group could be requested without the firmware doing anything.</summary>
    public bool HasActiveSource =>
        Array.Exists(_byNumber, line => line is { Enabled.IsSet: true } && line.IsSourceActive());

    public InterruptLine LastAccepted => _byNumber[_acceptedGroup.Value]!;

    /// <summary>While an interrupt is being entered: the cycles for which its request has waited.</summary>
    public long LastWait => Scheduler.Cycle - State.WaitingSince[_acceptedGroup.Value];

    private bool IsCpuEnabled => (_cpu.Control & Psw.IE) != 0;

    private int CpuMaskLevel => (_cpu.Control & Psw.IM) >> Psw.IMShift;

    public InterruptLine this[string name] => _byName[name];

    /// <summary>
    /// Called when a sleep ends. A request in the same tick as a clearing write is normally kept. But the request that
    /// ended the sleep came first, so the next instruction must be able to clear it, even in the same tick.
    /// </summary>
    public void NoteWake() => Array.Fill(State.LastRequestTick, InterruptState.NoRequest);

    public void Request(InterruptLine line)
    {
        State.LastRequestTick[line.Group.Number] = Scheduler.Now;
        line.Requested.Set(true);
        if (line.IsMaskable)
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
        var line =
            State.PendingNonmaskable != 0 ? LowestIn(State.PendingNonmaskable) : _byNumber[State.MostUrgentGroup]!;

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

    /// <summary>Called at an RTI from this stack frame. Warns if the handler has left its request set.</summary>
    public void Return(int frame)
    {
        for (var groups = State.NotCleared; groups != 0; groups = WithoutLowest(groups))
        {
            var line = LowestIn(groups);
            if (State.Frames[line.Group.Number] != frame)
                continue;
            State.NotCleared &= ~line.Bit;

            // A handler that disables its group has dealt with the request another way.
            if (line.Enabled is { IsSet: false })
                continue;
            var outcome = line.IsMaskable ? ", so the interrupt is taken again" : "";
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

    private static ulong WithoutLowest(ulong groups) => groups & (groups - 1);

    private InterruptLine LowestIn(ulong groups) => _byNumber[BitOperations.TrailingZeroCount(groups)]!;

    private void Wire(InterruptLine line)
    {
        _byNumber[line.Group.Number] = line;
        _byName[line.Group.Name] = line;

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
        if (line.IsMaskable && State.LastRequestTick[line.Group.Number] == Scheduler.Now)
            line.Requested.Set(true);
        Update(line);
    }

    private void OnEnableWritten(InterruptLine line, RegisterWrite write)
    {
        var register = line.Enabled!.Value.Register;
        if (IsCpuEnabled)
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
        WarnOfLevel7(line.Group.Class);
    }

    private void WarnOfLevel7(int groupClass)
    {
        foreach (var member in _byNumber.AsSpan(groupClass * InterruptGroup.PerClass, InterruptGroup.PerClass))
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

    /// <summary>Brings the group's ID bit and the masks in line with its registers.</summary>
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
        FindMostUrgent();
    }

    /// <summary>The smallest level wins, and among equal levels the smallest group number.</summary>
    private void FindMostUrgent()
    {
        State.MostUrgentLevel = InterruptState.NoLevel;
        for (var groups = State.Detected; groups != 0; groups = WithoutLowest(groups))
        {
            var candidate = LowestIn(groups);
            if (candidate.Level < State.MostUrgentLevel)
            {
                State.MostUrgentGroup = candidate.Group.Number;
                State.MostUrgentLevel = candidate.Level;
            }
        }
    }
}
