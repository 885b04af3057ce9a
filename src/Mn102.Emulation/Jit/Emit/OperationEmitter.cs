using Mn102.Emulation.Cpu;
using Mn102.Emulation.Jit.Regions;
using Mn102.Hardware.Instructions;
using static Mn102.Emulation.Cpu.Alu;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>
/// What each operation does to registers, flags and memory; the counterpart of the <see cref="Interpreter"/>'s cases.
/// </summary>
internal sealed class OperationEmitter(MethodWriter code, PathWriter path, MemoryEmitter memory)
{
    private const int HighByte = 0xFF0000;

    // Flags refer to these until the next instruction that sets them. Logic leaves the 24-bit flags, and so the sum's
    // variables, alone.
    private readonly Variable _left = code.NewVariable();
    private readonly Variable _right = code.NewVariable();
    private readonly Variable _sum = code.NewVariable();
    private readonly Variable _logic = code.NewVariable();
    private readonly Variable _bit = code.NewVariable();
    private readonly Variable _status = code.NewVariable();
    private readonly Variable _scratch = code.NewVariable();
    private readonly Variable _carryIn = code.NewVariable();

    /// <summary>Everything but where the program goes next.</summary>
    public void Emit(Node node)
    {
        ref readonly var instruction = ref node.Instruction;
        if (instruction.AccessBytes > 0)
        {
            EmitAccess(instruction, memory.Operand(node));
            return;
        }

        // Outside memory operands, the sum has only one part.
        Term target = code.Register(instruction.Target);
        Term source = code.Register(instruction.Source) + instruction.Value;
        switch (instruction.Operation)
        {
            case Operation.Nop or Operation.Branch or Operation.BranchExtended:
                break;
            case Operation.Move:
                SetTarget(instruction, source);
                break;
            case Operation.ReadMdr:
                SetTarget(instruction, code[Slot.Mdr]);
                break;
            case Operation.WriteMdr:
                code[Slot.Mdr] = source.Word;
                break;
            case Operation.ExtendIntoMdr:
                code[Slot.Mdr] = (source.SignedWord >> 15).Word;
                break;
            case Operation.ExtendWord:
                SetTarget(instruction, source.SignedWord & Mask);
                break;
            case Operation.ExtendWordUnsigned:
                SetTarget(instruction, source.Word);
                break;
            case Operation.ExtendByte:
                SetTarget(instruction, source.SignedByte & Mask);
                break;
            case Operation.ExtendByteUnsigned:
                SetTarget(instruction, source.Byte);
                break;

            case Operation.Add:
                SetSum(node, Sum(target, source, subtracts: false));
                break;
            case Operation.Subtract when instruction.Source == instruction.Target:
                SetSum(node, Sum(0, 0, subtracts: true));
                break;
            case Operation.Subtract:
                SetSum(node, Sum(target, source, subtracts: true));
                break;
            case Operation.Compare:
                Sum(target, source, subtracts: true);
                break;
            case Operation.AddKeepingFlags:
                SetSum(node, target + source);
                break;
            case Operation.AddWithCarry:
                SetTarget(instruction, ChainedSum(target, source, subtracts: false) & Mask);
                break;
            case Operation.SubtractWithBorrow:
                SetTarget(instruction, ChainedSum(target, source, subtracts: true) & Mask);
                break;

            case Operation.Multiply:
                SetProductFlags(Multiply(instruction.Target, target.SignedWord * source.SignedWord));
                break;
            case Operation.MultiplyUnsigned:
                SetProductFlags(Multiply(instruction.Target, target.Word * source.Word));
                break;
            case Operation.QuickMultiply:
                Multiply(instruction.Target, target.SignedWord * source.SignedWord);
                break;
            case Operation.QuickMultiplyLow:
                SetTarget(instruction, (target.SignedWord * source.SignedWord) & Mask);
                break;
            case Operation.QuickMultiplyHigh:
                SetTarget(instruction, ((target.SignedWord * source.SignedWord) >> 16) & Mask);
                break;
            case Operation.Divide:
                Divide(instruction, target, source.Word);
                break;

            case Operation.And:
                SetTarget(instruction, Logic(target & (source | HighByte)));
                break;
            case Operation.Or:
                SetTarget(instruction, Logic(target | source.Word));
                break;
            case Operation.Xor:
                SetTarget(instruction, Logic(target ^ source.Word));
                break;
            case Operation.Not:
                SetTarget(instruction, Logic(target ^ 0xFFFF));
                break;
            case Operation.TestBits:
                Logic(target & source);
                break;
            case Operation.ShiftRightSigned:
                Shift(instruction.Target, (target & (HighByte | 0x8000)) | (target.Word >> 1), target & 1);
                break;
            case Operation.ShiftRight:
                Shift(instruction.Target, (target & HighByte) | (target.Word >> 1), target & 1);
                break;
            case Operation.RotateRight:
                Shift(instruction.Target, (target & HighByte) | (target.Word >> 1) | (CarryIn() << 15), target & 1);
                break;
            case Operation.RotateLeft:
                Shift(instruction.Target, (target & HighByte) | (target << 1).Word | CarryIn(), (target >> 15) & 1);
                break;

            case Operation.ReadPsw:
                SetTarget(instruction, StatusWord());
                break;
            case Operation.WritePsw:
                WritePsw(node, source);
                break;
            case Operation.OrPsw when (instruction.Value & Psw.Flags) == 0:
                WriteControl(node, code[Slot.Control] | source);
                break;
            case Operation.OrPsw:
                WritePsw(node, StatusWord() | source);
                break;
            case Operation.AndPsw when (instruction.Value & Psw.Flags) == Psw.Flags:
                code[Slot.Control] &= source;
                break;
            case Operation.AndPsw:
                WritePsw(node, StatusWord() & source);
                break;
            default:
                throw new InvalidOperationException($"{instruction.Operation} cannot be compiled.");
        }
    }

    public void WritePsw(Node node, Term value)
    {
        var status = code.Keep(_scratch, value);
        WriteControl(node, status);
        status = code.Keep(_status, status);
        path.SetFlags(FlagTerms.FromBits(status >> Psw.ExtendedShift, 24), FlagTerms.FromBits(status, 16));
    }

    /// <summary>Compiled code never runs in saturation mode.</summary>
    private void WriteControl(Node node, Term value)
    {
        path.InterpretIf(Comparison.IsSet(value & (Psw.ST | Psw.Unknown)), node.Address);
        code[Slot.Control] = value & (Psw.Stored & ~Psw.Flags);
    }

    private void SetTarget(in DecodedInstruction instruction, Term value) =>
        code.SetRegister(instruction.Target, value);

    private Term StatusWord() =>
        code[Slot.Control] | path.NarrowFlags().ToBits(16) | (path.WideFlags().ToBits(24) << Psw.ExtendedShift);

    private void EmitAccess(in DecodedInstruction instruction, Term at)
    {
        var target = code.Register(instruction.Target);
        switch (instruction.Operation)
        {
            case Operation.LoadWord:
                SetTarget(instruction, at.Load(2, isSigned: true) & Mask);
                break;
            case Operation.LoadPointer:
                SetTarget(instruction, MemoryEmitter.LoadPointer(at));
                break;
            case Operation.LoadByte:
                SetTarget(instruction, at.Load(1, isSigned: true) & Mask);
                break;
            case Operation.LoadByteUnsigned:
                SetTarget(instruction, at.Load(1));
                break;
            case Operation.StoreWord:
                code.Store(at, 2, target);
                break;
            case Operation.StorePointer:
                memory.StorePointer(at, target);
                break;
            case Operation.StoreByte:
                code.Store(at, 1, target);
                break;
            case Operation.SetBits:
                code.Store(at, 1, at.Load(1) | instruction.BitMask);
                break;
            case Operation.ClearBits:
                code.Store(at, 1, at.Load(1) & ~instruction.BitMask);
                break;
            case Operation.BranchIfBitClear or Operation.BranchIfBitSet:
                Logic(at.Load(1) & instruction.BitMask);
                break;
            case Operation.TestAndSetBits:
                Logic(at.Load(1) & target);
                code.Store(at, 1, at.Load(1) | target);
                break;
            case Operation.TestAndClearBits:
                Logic(at.Load(1) & target);
                code.Store(at, 1, at.Load(1) & (target ^ 0xFF));
                break;
        }
    }

    private void SetSum(Node node, Term sum)
    {
        ref readonly var instruction = ref node.Instruction;

        // Near a part of the stack that has been checked, A3 cannot wrap around, and so needs no mask.
        var movesCheckedStack = instruction.Target == (int)CpuRegister.A3 && !node.Stack.IsEmpty;
        if (movesCheckedStack && FlowAnalysis.StackMove(instruction) is { } move)
            SetTarget(instruction, code.Register(instruction.Target) + move);
        else
            SetTarget(instruction, sum & Mask);
    }

    private Term Sum(Term target, Term source, bool subtracts)
    {
        Term x = code.Keep(_left, target);
        Term y = code.Keep(_right, source);

        // A comparison's result is seldom needed, so it is left as an expression.
        var result = subtracts ? x - y : code.Keep(_sum, x + y);
        var flags = new FlagTerms(result, x ^ y ^ result)
        {
            Operands = x ^ y,
            Minuend = subtracts ? x : null,
            Subtrahend = subtracts ? y : null,
        };
        path.SetFlags(flags, flags);
        return result;
    }

    private Term ChainedSum(Term target, Term source, bool subtracts)
    {
        var carry = CarryIn();
        var wasNotZero = code.Keep(_bit, path.NarrowFlags().Zero(16) ^ 1);
        var result = code.Keep(_sum, subtracts ? target - source - carry : target + source + carry);

        // The carry in is taken out of bit 0 of the carries, where it would invert N.
        var operands = code.Keep(_left, target ^ source ^ carry);
        path.SetFlags(
            new FlagTerms(result, operands ^ result) { Operands = operands },
            new FlagTerms(result | wasNotZero, operands ^ result)
        );
        return result;
    }

    private Term CarryIn() => code.Keep(_carryIn, path.NarrowFlags().Carry(16));

    private Term Multiply(int register, Term value)
    {
        var product = code.Keep(_scratch, value);
        code[Slot.Mdr] = (product >> 16).Word;
        code.SetRegister(register, product & Mask);
        return product;
    }

    private void SetProductFlags(Term product)
    {
        // The high word gives N, and any bit of the low word clears Z.
        var result = code.Keep(_logic, (product >> 16).Word | ((product.Word + 0xFFFF) >> 16));
        path.SetFlags(FlagTerms.FromBits(0, 24), new FlagTerms(result, 0) { Packed = result });
    }

    private void Divide(DecodedInstruction instruction, Term target, Term divisor)
    {
        path.ForkIf(new Comparison(code[Slot.Mdr], Relation.GreaterOrEqual, divisor), () =>
        {
            path.SetFlags(FlagTerms.FromBits(0, 24), FlagTerms.FromBits(Psw.VF, 16));
            path.Spend(instruction.Cycles);
            code[Slot.Reported] = instruction.Address;
            path.Exit(instruction.Next, ExitKind.DivideOverflowed);
        });
        var dividend = code.Keep(_scratch, (code[Slot.Mdr] << 16) | target.Word);
        var quotient = code.Keep(_sum, dividend / divisor);
        code[Slot.Mdr] = dividend - (quotient * divisor);
        SetTarget(instruction, quotient);
        var flags = new FlagTerms(quotient, 0);
        path.SetFlags(flags, flags);
    }

    private Term Logic(Term value)
    {
        var result = code.Keep(_logic, value);
        path.SetNarrowFlags(new FlagTerms(result, 0) { Packed = result });
        return result;
    }

    private void Shift(int register, Term value, Term shiftedOut)
    {
        Term result = code.Keep(_logic, value);
        Term carry = code.Keep(_bit, shiftedOut);
        code.SetRegister(register, result);
        path.SetNarrowFlags(
            new FlagTerms(result, 0) { ShiftedOut = carry, Packed = result | (carry * PackedFlags.Carry) }
        );
    }
}
