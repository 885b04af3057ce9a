using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.State;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using static Mn102.Emulation.Cpu.Alu;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// The MN102H core.
///
/// Most instructions touch only CPU registers and plain memory, and the <see cref="SliceRunner"/> runs long stretches
/// of them without a look at the clock. Whatever it stops at is executed here, one instruction at a time, with all its
/// side effects: an access to a peripheral's register or a watched byte, a write to the PSW, an instruction that has
/// not been decoded yet. Compiled code can write the PSW and return from an interrupt by itself, but then ends the
/// slice.
///
/// An instruction that someone must hear of each time (a breakpoint, the address to stop at, a ROM correction) is kept
/// out of the <see cref="CodeCache"/>. The fast paths stop at anything that is not cached, so they need no check of
/// their own for these.
/// </summary>
internal sealed class Processor
{
    public const uint CallFrameSize = 4;
    public const uint InterruptFrameSize = 6;

    private readonly Memory _memory;
    private readonly ICpuBus _bus;
    private readonly CodeChecks _checks;
    private readonly SliceRunner _slices;
    private uint? _stopAddress;

    /// <param name="memory">ROM and RAM.</param>
    /// <param name="bus">Everything else.</param>
    /// <param name="log">Where warnings go.</param>
    /// <param name="createJit">Null to interpret only.</param>
    public Processor(Memory memory, ICpuBus bus, RunLog log, Func<Processor, IJit>? createJit)
    {
        _memory = memory;
        _bus = bus;
        Log = log;
        Code = new CodeCache(memory);
        Data = new DataAccess(memory, Code, bus, log);
        Breakpoints = new Breakpoints(Code);
        _checks = new CodeChecks(Code, log);
        Jit = createJit?.Invoke(this);
        WaitLoops = new WaitLoops(
            this,
            memory,
            Jit is null ? WaitLoops.InterpretedStepCost : WaitLoops.CompiledStepCost
        );
        _slices = new SliceRunner(State, Code, memory, WaitLoops, Jit);
    }

    /// <summary>An instruction with this patched byte in it is starting.</summary>
    public event Action<int>? PatchExecuted;

    /// <summary>A load touched this patched byte, and got the unpatched one.</summary>
    public event Action<int>? PatchedDataRead
    {
        add => Data.PatchedRead += value;
        remove => Data.PatchedRead -= value;
    }

    public CpuState State { get; } = new();

    public CodeCache Code { get; }

    public DataAccess Data { get; }

    public RunLog Log { get; }

    public IJit? Jit { get; }

    public WaitLoops WaitLoops { get; }

    public Breakpoints Breakpoints { get; }

    /// <summary>While there is one, instructions run one at a time.</summary>
    public ICpuObserver? Observer { get; set; }

    /// <summary>Lets a caller see that an interrupt was entered. It is no part of the machine's state.</summary>
    public int InterruptsEntered { get; private set; }

    /// <summary>
    /// An address to stop at. <see cref="Run"/> executes the instruction there only if it is the first of the slice.
    /// </summary>
    public uint? StopAddress
    {
        get => _stopAddress;
        set
        {
            _stopAddress = value;
            if (value is { } address)
                Code.Remove(address);
        }
    }

    /// <summary>No interrupt comes between PXST and the instruction it applies to.</summary>
    public bool CanTakeInterrupt => !State.SaturationInverted;

    private bool MustSingleStep => State.SaturationInverted || (State.Control & Psw.ST) != 0 || Observer is not null;

    /// <summary>
    /// Runs one slice and returns the cycles spent. It executes at least one instruction, and starts none after the
    /// budget of cycles has run out. An instruction that needs the bus is a slice by itself, so the clock is right when
    /// it makes its access.
    /// </summary>
    public int Run(int budget)
    {
        var address = State.Pc;
        if (!Code.TryGet(address, out var instruction))
            return RunUncached(address, budget);

        if (MustSingleStep)
            return Step(instruction);
        var spent = _slices.Run(instruction, budget);
        if (spent > 0)
            return spent;

        Code.MarksAt(address) |= CodeMarks.UsesBus;
        return Step(instruction);
    }

    /// <summary>
    /// Executes the next instruction as compiled code and returns its cycles, or 0 if compiled code never executes it.
    /// </summary>
    public int RunCompiled() =>
        !MustSingleStep && Code.TryDecode(State.Pc, out var instruction)
            ? Jit!.RunSingle(DecodedInstruction.From(instruction, State.Pc))
            : 0;

    /// <summary>
    /// For a lap of a wait loop: executes a load or bit test of registers that can be read without the clock being up
    /// to date. Returns its cycles, or 0 for any other instruction.
    /// </summary>
    public int TryPoll(in DecodedInstruction instruction)
    {
        if (instruction.AccessBytes == 0 || instruction.WritesMemory || Data.HasWatchpoints)
            return 0;
        var address = (int)instruction.SumIn(State);
        if (instruction.AccessBytes > 1 && address % 2 != 0)
            return 0;
        for (var i = 0; i < instruction.AccessBytes; i++)
        {
            if (!_bus.IsSafeToPoll(address + i))
                return 0;
        }

        return Execute(instruction);
    }

    /// <summary>Caches an instruction that has not run yet, unless someone must hear of it when it does.</summary>
    public bool TryDecodeAhead(uint address, out DecodedInstruction decoded)
    {
        decoded = default;
        if (!Code.TryDecode(address, out var instruction) || _checks.MustInspect(instruction.Form, address))
            return false;
        decoded = DecodedInstruction.From(instruction, address);
        if (!MayBeCached(decoded))
            return false;
        Code.Add(decoded);
        return true;
    }

    /// <summary>
    /// Tells the bus of an RTI, or the checks of a DIVU that overflowed, after compiled code has executed it.
    /// </summary>
    public void Report(uint address, bool isReturn)
    {
        var next = State.Pc;
        State.Pc = address;
        if (isReturn)
            _bus.ReturnFromInterrupt((int)((State.StackPointer - InterruptFrameSize) & Mask));
        else
            _checks.InspectDivideOverflow(next);
        State.Pc = next;
    }

    /// <summary>Replaces the bytes that instruction fetches get in place of those in memory.</summary>
    public void SetPatches(IReadOnlyDictionary<int, byte> patches)
    {
        int[] affected = [.. Code.Patches.Keys, .. patches.Keys];
        Code.Patches.Clear();
        foreach (var (address, value) in patches)
            Code.Patches[address] = value;
        foreach (var address in affected)
        {
            Code.Invalidate(address);
            Data.UpdatePages(new AddressRange(address, address + 1));
        }
    }

    public void AddStateTo(StateCatalog states)
    {
        State.AddStateTo(states);
        _checks.AddStateTo(states);
    }

    /// <summary>A byte as an instruction fetch would get it, without side effects.</summary>
    public byte FetchCode(int address) => Code.Fetch(address & MemoryMap.AddressMask);

    /// <summary>During a read over the bus: the bits that matter to the program, as far as its code shows.</summary>
    public int BitsBeingRead() => _checks.BitsRead(State.Pc);

    /// <summary>Stacks PSW and PC and goes to the interrupt entry. Returns the cycles that takes.</summary>
    public int EnterInterrupt(int level)
    {
        var interrupted = (int)State.Pc;
        var frame = (State.StackPointer - InterruptFrameSize) & Mask;
        Data.WritePointer(frame + 2, State.Pc);
        Data.WriteWord(frame, (uint)State.StatusWord);
        State.StackPointer = frame;
        State.Control = (State.Control & ~(Psw.IE | Psw.IM)) | (level << Psw.IMShift);
        State.Pc = MemoryMap.InterruptEntry;
        InterruptsEntered++;
        var cycles = Log.Assume(CpuAssumptions.InterruptEntryCycles);
        Observer?.EnteredInterrupt(interrupted, level, cycles);
        return cycles;
    }

    private int Step(in DecodedInstruction instruction)
    {
        var afterPxst = State.SaturationInverted;
        State.SaturationInverted = false;
        var isSum = instruction.Operation is Operation.Add or Operation.Subtract;
        if (afterPxst && !isSum)
        {
            Log.Warn(
                CpuWarnings.StrayPxst,
                $"PXST has no effect on this instruction; put it directly before ADD or SUB"
            );
        }

        var cycles = Execute(instruction);

        // PXST inverts PSW.ST for one instruction.
        var isSaturating = afterPxst != ((State.Control & Psw.ST) != 0);
        if (isSum && isSaturating)
            Saturate(instruction.Target);
        Observer?.Executed((int)instruction.Address, instruction.Operation, cycles);
        return cycles;
    }

    /// <summary>
    /// Decodes the instruction at the PC and runs it. If it may not stay in the cache, it is there only while it runs.
    /// </summary>
    private int RunUncached(uint address, int budget)
    {
        if (!_memory.Allows((int)address, PageAccess.Execute))
        {
            Log.RelyOn(CpuAssumptions.UnmappedAccess);
            Log.Warn(
                CpuWarnings.UnmappedAccess,
                "fetch",
                $"the program ran to 0x{address:X6}, where there is no ROM or RAM; check the last jump or return"
            );
        }

        if (!Code.TryDecode(address, out var instruction))
        {
            TrapUndefined(address);
            return 0;
        }

        var decoded = DecodedInstruction.From(instruction, address);
        _checks.Inspect(instruction.Form, address);
        if (MayBeCached(decoded))
        {
            Code.Add(decoded);
            return Run(budget);
        }

        foreach (var patched in PatchesIn(decoded))
            PatchExecuted?.Invoke(patched);
        Code.Add(decoded);
        var cycles = Step(decoded);
        Code.Remove(address);
        return cycles;
    }

    private bool MayBeCached(in DecodedInstruction instruction)
    {
        var address = (int)instruction.Address;
        if (address == _stopAddress || Breakpoints.Contains(address) || !_memory.Allows(address, PageAccess.Execute))
            return false;
        return Code.Patches.Count == 0 || PatchesIn(instruction).Count == 0;
    }

    private List<int> PatchesIn(in DecodedInstruction instruction)
    {
        List<int> patched = [];
        for (var i = 0; i < instruction.Length; i++)
        {
            var address = (int)((instruction.Address + i) & Mask);
            if (Code.Patches.ContainsKey(address))
                patched.Add(address);
        }

        return patched;
    }

    private void TrapUndefined(uint address)
    {
        var first = Code.Fetch((int)address);
        Log.Warn(
            CpuWarnings.UndefinedInstruction,
            $"undefined opcode (first byte {first:X2}) raises the nonmaskable interrupt; "
                + $"the program may have run into data or blank ROM"
        );
        State.SaturationInverted = false;
        State.Pc = (uint)(address + Log.Assume(CpuAssumptions.UndefinedOpcodeLength)(first)) & Mask;
        _bus.TrapUndefinedInstruction();
    }

    /// <summary>
    /// The operations that can reach the bus or change the PSW. All others are left to the interpreter.
    /// </summary>
    private int Execute(in DecodedInstruction instruction)
    {
        ref var target = ref State.Registers[instruction.Target];
        ref var stack = ref State.StackPointer;
        var source = instruction.SumIn(State);
        var next = instruction.Next;
        int cycles = instruction.Cycles;
        switch (instruction.Operation)
        {
            case Operation.LoadWord:
                target = FromWord(Data.ReadWord(source));
                break;
            case Operation.LoadPointer:
                target = Data.ReadPointer(source);
                break;
            case Operation.LoadByte:
                target = FromByte(Data.ReadByte(source));
                break;
            case Operation.LoadByteUnsigned:
                target = Data.ReadByte(source);
                break;
            case Operation.StoreWord:
                Data.WriteWord(source, target);
                break;
            case Operation.StorePointer:
                Data.WritePointer(source, target);
                break;
            case Operation.StoreByte:
                Data.WriteByte(source, target);
                break;

            case Operation.SetBits:
                Data.WriteByte(source, Data.ReadByte(source) | instruction.BitMask);
                break;
            case Operation.ClearBits:
                Data.WriteByte(source, Data.ReadByte(source) & ~(uint)instruction.BitMask);
                break;
            case Operation.TestAndSetBits:
                Data.WriteByte(source, TestByte(source, target) | target);
                break;
            case Operation.TestAndClearBits:
                Data.WriteByte(source, TestByte(source, target) & ~target);
                break;
            case Operation.BranchIfBitClear or Operation.BranchIfBitSet:
                var isSet = (TestByte(source, instruction.BitMask) & instruction.BitMask) != 0;
                if (isSet == (instruction.Operation == Operation.BranchIfBitSet))
                {
                    next = instruction.BitBranchTarget;
                    cycles = cycles + InstructionForm.TakenBranchCycles;
                }
                break;

            case Operation.ReadPsw:
                target = (uint)State.StatusWord;
                break;
            case Operation.WritePsw:
                WritePsw((int)source);
                break;
            case Operation.AndPsw:
                WritePsw(State.StatusWord & (int)source);
                break;
            case Operation.OrPsw:
                WritePsw(State.StatusWord | (int)source);
                break;
            case Operation.InvertSaturation:
                State.SaturationInverted = true;
                WarnOfSaturation();
                break;

            case Operation.Call:
                stack = (stack - CallFrameSize) & Mask;
                Data.WritePointer(stack, next);
                next = source;
                break;
            case Operation.Return:
                next = Data.ReadPointer(stack);
                stack = (stack + CallFrameSize) & Mask;
                break;
            case Operation.ReturnFromInterrupt:
                _bus.ReturnFromInterrupt((int)stack);
                WritePsw((int)Data.ReadWord(stack));
                next = Data.ReadPointer(stack + 2);
                stack = (stack + InterruptFrameSize) & Mask;
                break;

            case Operation.Divide when State.Mdr >= (ushort)source:
                State.StatusWord = State.Control | Psw.VF;
                _checks.InspectDivideOverflow(next);
                break;

            default:
                return Interpreter.Run(State, Code, _memory, budget: 1);
        }

        State.Pc = next;
        State.Instructions++;
        return cycles;
    }

    private uint TestByte(uint address, uint mask)
    {
        var value = Data.ReadByte(address);
        State.Flags16 = Flags.OfLogic(value & mask);
        return value;
    }

    private void WritePsw(int value)
    {
        if ((value & ~State.Control & Psw.ST) != 0)
            WarnOfSaturation();
        if ((value & Psw.Unknown) != 0)
        {
            Log.Warn(
                CpuWarnings.UnknownPswBit,
                $"PSW bit 14 is set, and reads 0 here; on the chip it may select saturation, so leave it clear"
            );
        }

        State.StatusWord = value;
    }

    private void WarnOfSaturation()
    {
        Log.RelyOn(CpuAssumptions.Saturation);
        Log.Warn(
            CpuWarnings.Saturation,
            $"how the chip saturates with PXST or PSW.ST is not known; check these results on real hardware"
        );
    }

    private void Saturate(int register)
    {
        var flags = State.StatusWord;
        if (register > (int)CpuRegister.D3 || (flags & Psw.VF) == 0)
            return;

        // After an overflow the sign is the wrong one: negative means too large.
        var (lowest, highest) = Log.Assume(CpuAssumptions.Saturation);
        State.Registers[register] = (flags & Psw.NF) != 0 ? highest : lowest;
    }
}
