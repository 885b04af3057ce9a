using System.Runtime.CompilerServices;
using Mn102.Hardware.Instructions;
using static Mn102.Emulation.Cpu.Alu;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// The interpreter's inner loop. It runs decoded instructions that touch only CPU registers and plain memory: ROM or
/// RAM whose accesses nobody needs to hear of. It stops <em>before</em> any other instruction, which the
/// <see cref="Processor"/> then executes with the clock up to date. So nothing in the loop can raise an interrupt or
/// move an alarm.
///
/// The loop is one method that makes no call, with pointers and gotos, so that the host keeps its variables in
/// registers. In each case, "source" is the value of the source operand, or for a memory operand its address; see
/// <see cref="DecodedInstruction"/>.
/// </summary>
internal static unsafe class Interpreter
{
    private const int A3 = (int)CpuRegister.A3;

    /// <summary>
    /// Runs until the budget is used up, it has to stop, or it has jumped to an address with one of the given marks.
    /// Returns the cycles spent, which may pass the budget.
    /// </summary>
    public static int Run(CpuState cpu, CodeCache code, Memory memory, int budget, CodeMarks stops = CodeMarks.None)
    {
        fixed (CodeMarks* marks = code.Marks)
        fixed (DecodedInstruction* entries = code.Entries)
        fixed (uint* registers = cpu.Registers)
        fixed (byte* bytes = memory.Bytes)
        fixed (PageAccess* pages = memory.Pages)
        {
            return budget - RunPinned(cpu, entries, registers, bytes, pages, budget, marks, stops);
        }
    }

    /// <summary>Returns what is left of the budget.</summary>
    private static int RunPinned(
        CpuState cpu,
        DecodedInstruction* entries,
        uint* registers,
        byte* memory,
        PageAccess* pages,
        int budget,
        CodeMarks* marks,
        CodeMarks stops
    )
    {
        var pc = cpu.Pc;
        var executed = 0;
        var instruction = entries + (pc & CodeCache.IndexMask);
        while (budget > 0 && instruction->Address == pc)
        {
            var target = registers + instruction->Target;
            var source = (registers[instruction->Source] + registers[instruction->Index] + instruction->Value) & Mask;
            uint result;
            switch (instruction->Operation)
            {
                case Operation.Nop:
                    break;
                case Operation.Move:
                    *target = source;
                    break;

                case Operation.LoadWord:
                    if (!IsPlainWord(pages, source, PageAccess.UnwatchedRead))
                        goto Stop;
                    *target = FromWord(*(ushort*)(memory + source));
                    break;
                case Operation.LoadPointer:
                    if (!IsPlainPointer(pages, source, PageAccess.UnwatchedRead))
                        goto Stop;
                    *target = LoadPointer(memory + source);
                    break;
                case Operation.LoadByte:
                    if (!IsPlain(pages, source, PageAccess.UnwatchedRead))
                        goto Stop;
                    *target = FromByte(memory[source]);
                    break;
                case Operation.LoadByteUnsigned:
                    if (!IsPlain(pages, source, PageAccess.UnwatchedRead))
                        goto Stop;
                    *target = memory[source];
                    break;
                case Operation.StoreWord:
                    if (!IsPlainWord(pages, source, PageAccess.UnwatchedWrite))
                        goto Stop;
                    *(ushort*)(memory + source) = (ushort)*target;
                    break;
                case Operation.StorePointer:
                    if (!IsPlainPointer(pages, source, PageAccess.UnwatchedWrite))
                        goto Stop;
                    StorePointer(memory + source, *target);
                    break;
                case Operation.StoreByte:
                    if (!IsPlain(pages, source, PageAccess.UnwatchedWrite))
                        goto Stop;
                    memory[source] = (byte)*target;
                    break;

                case Operation.SetBits:
                    if (!IsPlainToChange(pages, source))
                        goto Stop;
                    memory[source] |= instruction->BitMask;
                    break;
                case Operation.ClearBits:
                    if (!IsPlainToChange(pages, source))
                        goto Stop;
                    memory[source] &= (byte)~instruction->BitMask;
                    break;
                case Operation.BranchIfBitClear or Operation.BranchIfBitSet:
                    if (!IsPlain(pages, source, PageAccess.UnwatchedRead))
                        goto Stop;
                    result = (uint)(memory[source] & instruction->BitMask);
                    cpu.Flags16 = Flags.OfLogic(result);
                    var isClear = result == 0;
                    if (isClear != (instruction->Operation == Operation.BranchIfBitClear))
                        break;
                    budget -= InstructionForm.TakenBranchCycles;
                    pc = instruction->BitBranchTarget;
                    goto Jumped;

                case Operation.ReadMdr:
                    *target = cpu.Mdr;
                    break;
                case Operation.WriteMdr:
                    cpu.Mdr = (ushort)source;
                    break;
                case Operation.ExtendIntoMdr:
                    cpu.Mdr = (ushort)((short)source >> 15);
                    break;
                case Operation.ExtendWord:
                    *target = FromWord(source);
                    break;
                case Operation.ExtendWordUnsigned:
                    *target = (ushort)source;
                    break;
                case Operation.ExtendByte:
                    *target = FromByte(source);
                    break;
                case Operation.ExtendByteUnsigned:
                    *target = (byte)source;
                    break;

                case Operation.Add:
                    result = *target + source;
                    SetBothFlags(cpu, SumFlags(*target, source, result));
                    *target = result & Mask;
                    break;
                case Operation.Subtract:
                    result = *target - source;
                    SetBothFlags(cpu, SumFlags(*target, source, result));
                    *target = result & Mask;
                    break;
                case Operation.Compare:
                    SetBothFlags(cpu, SumFlags(*target, source, *target - source));
                    break;
                case Operation.AddKeepingFlags:
                    *target = (*target + source) & Mask;
                    break;
                case Operation.AddWithCarry:
                    result = *target + source + cpu.Flags16.Carry(16);
                    goto Chained;
                case Operation.SubtractWithBorrow:
                    result = *target - source - cpu.Flags16.Carry(16);
                    Chained:
                    cpu.Flags24 = ChainedSumFlags(*target, source, result);
                    cpu.Flags16 = StickyZero(cpu.Flags24, cpu.Flags16);
                    *target = result & Mask;
                    break;

                case Operation.Multiply:
                    result = SignedProduct(*target, source);
                    goto Multiplied;
                case Operation.MultiplyUnsigned:
                    result = (uint)(ushort)*target * (ushort)source;
                    Multiplied:
                    cpu.Flags16 = ProductFlags(result);
                    cpu.Flags24 = Flags.FromBits(0, 24);
                    cpu.Mdr = result >> 16;
                    *target = result & Mask;
                    break;
                case Operation.QuickMultiply:
                    result = SignedProduct(*target, source);
                    cpu.Mdr = result >> 16;
                    *target = result & Mask;
                    break;
                case Operation.QuickMultiplyLow:
                    *target = SignedProduct(*target, source) & Mask;
                    break;
                case Operation.QuickMultiplyHigh:
                    *target = FromWord(SignedProduct(*target, source) >> 16);
                    break;
                case Operation.Divide:
                    if (cpu.Mdr >= (ushort)source)
                        goto Stop;
                    var dividend = (cpu.Mdr << 16) | (ushort)*target;
                    result = dividend / (ushort)source;
                    cpu.Mdr = dividend - (result * (ushort)source);
                    SetBothFlags(cpu, Flags.OfLogic(result));
                    *target = result;
                    break;

                case Operation.And:
                    result = WithLowWord(*target, *target & source);
                    *target = result;
                    cpu.Flags16 = Flags.OfLogic(result);
                    break;
                case Operation.Or:
                    result = WithLowWord(*target, *target | source);
                    *target = result;
                    cpu.Flags16 = Flags.OfLogic(result);
                    break;
                case Operation.Xor:
                    result = WithLowWord(*target, *target ^ source);
                    *target = result;
                    cpu.Flags16 = Flags.OfLogic(result);
                    break;
                case Operation.Not:
                    result = WithLowWord(source, ~source);
                    *target = result;
                    cpu.Flags16 = Flags.OfLogic(result);
                    break;
                case Operation.TestBits:
                    cpu.Flags16 = Flags.OfLogic(*target & source);
                    break;
                case Operation.ShiftRightSigned:
                    result = WithLowWord(source, (uint)((short)source >> 1));
                    *target = result;
                    cpu.Flags16 = Flags.OfShift(result, source & 1);
                    break;
                case Operation.ShiftRight:
                    result = WithLowWord(source, (source & 0xFFFF) >> 1);
                    *target = result;
                    cpu.Flags16 = Flags.OfShift(result, source & 1);
                    break;
                case Operation.RotateRight:
                    result = WithLowWord(source, ((source & 0xFFFF) >> 1) | (cpu.Flags16.Carry(16) << 15));
                    *target = result;
                    cpu.Flags16 = Flags.OfShift(result, source & 1);
                    break;
                case Operation.RotateLeft:
                    result = WithLowWord(source, (source << 1) | cpu.Flags16.Carry(16));
                    *target = result;
                    cpu.Flags16 = Flags.OfShift(result, (source >> 15) & 1);
                    break;

                case Operation.Branch:
                    if (!cpu.Flags16.Satisfy(instruction->Condition, 16))
                        break;
                    goto Taken;
                case Operation.BranchExtended:
                    if (!cpu.Flags24.Satisfy(instruction->Condition, 24))
                        break;
                    Taken:
                    budget -= InstructionForm.TakenBranchCycles;
                    pc = instruction->Value;
                    goto Jumped;
                case Operation.Call:
                    result = (registers[A3] - Processor.CallFrameSize) & Mask;
                    if (!IsPlainPointer(pages, result, PageAccess.UnwatchedWrite))
                        goto Stop;
                    StorePointer(memory + result, pc + instruction->Length);
                    registers[A3] = result;

                    // A fixed target is taken straight from the entry, so that the host need not wait for guest
                    // registers.
                    pc = instruction->Source == (byte)CpuRegister.None ? instruction->Value : source;
                    marks[pc & CodeCache.IndexMask] |= CodeMarks.Called;
                    goto Jumped;
                case Operation.Return:
                    if (!IsPlainPointer(pages, registers[A3], PageAccess.UnwatchedRead))
                        goto Stop;
                    pc = LoadPointer(memory + registers[A3]);
                    registers[A3] = (registers[A3] + Processor.CallFrameSize) & Mask;
                    goto Jumped;
                case Operation.Jump:
                    pc = instruction->Value;
                    if (instruction->Source == (byte)CpuRegister.None)
                        goto Jumped;
                    pc = source;
                    marks[pc & CodeCache.IndexMask] |= CodeMarks.JumpedTo;
                    Jumped:
                    budget -= instruction->Cycles;
                    executed++;
                    if ((marks[pc & CodeCache.IndexMask] & stops) != 0)
                        goto Stop;
                    instruction = entries + (pc & CodeCache.IndexMask);
                    continue;

                default:
                    goto Stop;
            }

            // A PC that runs past the last address matches no entry, so it wraps on the way out.
            pc += instruction->Length;
            budget -= instruction->Cycles;
            executed++;
            instruction += instruction->Length;
        }

        Stop:
        cpu.Pc = pc & Mask;
        cpu.Instructions += executed;
        return budget;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetBothFlags(CpuState cpu, Flags flags)
    {
        cpu.Flags24 = flags;
        cpu.Flags16 = flags;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlain(PageAccess* pages, uint address, PageAccess access) =>
        (pages[address >> Memory.PageShift] & access) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainToChange(PageAccess* pages, uint address) =>
        IsPlain(pages, address, PageAccess.UnwatchedRead) && IsPlain(pages, address, PageAccess.UnwatchedWrite);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainWord(PageAccess* pages, uint address, PageAccess access) =>
        (address & 1) == 0 && IsPlain(pages, address, access);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPlainPointer(PageAccess* pages, uint address, PageAccess access) =>
        IsPlainWord(pages, address, access) && IsPlain(pages, address + 2, access);

    // Two loads, because the host cannot forward the two stores of StorePointer into a wider one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint LoadPointer(byte* at) => *(ushort*)at | ((uint)at[2] << 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePointer(byte* at, uint value)
    {
        *(ushort*)at = (ushort)value;
        at[2] = (byte)(value >> 16);
    }
}
