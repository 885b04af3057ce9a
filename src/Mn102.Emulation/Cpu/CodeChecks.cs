using System.Numerics;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.State;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// Finds misuse of the instruction set by reading the code when it first runs, so that the inner loop pays nothing.
/// </summary>
internal sealed class CodeChecks(CodeCache code, RunLog log)
{
    private const int LookAhead = 16;

    /// <summary>
    /// What has been inspected already. How often an instruction is decoded depends on breakpoints and on the cache,
    /// and that must not show in the count of a warning.
    /// </summary>
    private readonly Dictionary<int, InstructionForm> _inspected = [];

    private Dictionary<string, InstructionForm> FormsBySyntax =>
        field ??= InstructionTable.Forms.ToDictionary(form => form.Syntax);

    public bool MustInspect(InstructionForm form, uint address)
    {
        var isDoubtful = form.IsAddition || form.IsWithdrawn || form.FlagsUndefined != 0;
        return isDoubtful && _inspected.GetValueOrDefault((int)address) != form;
    }

    public void Inspect(InstructionForm form, uint address)
    {
        if (!MustInspect(form, address))
            return;
        _inspected[(int)address] = form;

        if (form.IsAddition)
            log.RelyOn(CpuAssumptions.AdditionCycles);
        if (form.Operation is Operation.SetBits or Operation.ClearBits)
            log.RelyOn(CpuAssumptions.BitOperationFlags);
        if (form.Operation is Operation.QuickMultiply or Operation.QuickMultiplyLow or Operation.QuickMultiplyHigh)
            log.RelyOn(CpuAssumptions.SignedQuickMultiply);
        if (form.IsWithdrawn)
        {
            log.Warn(
                CpuWarnings.WithdrawnInstruction,
                form.Syntax,
                $"{form} was dropped from later manuals, though real firmware uses it"
            );
        }
        if (form.FlagsUndefined != 0)
            InspectFlagUse(form, (uint)(address + form.Length) & MemoryMap.AddressMask);
    }

    public void AddStateTo(StateCatalog states) => states.Add("cpu/inspected", Save, Restore);

    public void InspectDivideOverflow(uint next)
    {
        log.RelyOn(CpuAssumptions.UndefinedResults);
        foreach (var (form, _, _) in StraightLine(next))
        {
            // After a return, the caller may still test the flag.
            if ((form.FlagsRead & Psw.VF) != 0 || form.Operation is Operation.ReadPsw or Operation.Return)
                return;
            if ((form.FlagsWritten & Psw.VF) != 0)
                break;
        }

        log.Warn(
            CpuWarnings.DivideOverflow,
            $"DIVU overflowed or divided by 0, so its results are undefined; "
                + $"set MDR below the divisor first, or test VF with BVS"
        );
    }

    /// <summary>
    /// The bits of a byte that the instruction at an address looks at, itself or with an AND or BTST right after it.
    /// </summary>
    public int BitsRead(uint address)
    {
        const int All = 0xFF;
        if (!TryPeek(address, out var read))
            return All;
        if (read.Operation is Operation.BranchIfBitClear or Operation.BranchIfBitSet)
            return read.BitMask;

        var isByteLoad = read.Operation is Operation.LoadByte or Operation.LoadByteUnsigned;
        if (!isByteLoad || !TryPeek(read.Next, out var next))
            return All;

        var isMask = next is { Operation: Operation.And or Operation.TestBits, Source: (int)CpuRegister.None };
        return isMask && next.Target == read.Target ? (int)next.Value : All;
    }

    private Inspected[] Save() =>
        [.. _inspected.OrderBy(each => each.Key).Select(each => new Inspected(each.Key, each.Value.Syntax))];

    private void Restore(Inspected[] saved)
    {
        var before = _inspected.ToList();
        _inspected.Clear();
        foreach (var (address, syntax) in saved)
        {
            if (FormsBySyntax.TryGetValue(syntax ?? "", out var form))
                _inspected[address & MemoryMap.AddressMask] = form;
        }

        // After going back to before an instruction first ran, it must be decoded again to give its warning again.
        foreach (var (address, _) in before.Except(_inspected))
            code.Invalidate(address);
    }

    private bool TryPeek(uint address, out DecodedInstruction decoded)
    {
        if (code.TryGet(address, out decoded))
            return true;
        if (!code.TryDecode(address, out var instruction))
            return false;
        decoded = DecodedInstruction.From(instruction, address);
        return true;
    }

    private void InspectFlagUse(InstructionForm producer, uint next)
    {
        var undefined = producer.FlagsUndefined;
        var line = StraightLine(next).ToList();
        foreach (var (index, instruction) in line.Index())
        {
            var form = instruction.Form;
            var isDiscarded = index + 1 < line.Count && RotatesOnlyForCarry(instruction, line[index + 1]);
            var used = form.FlagsRead & undefined;
            if (used != 0 && !isDiscarded)
            {
                var flag = Psw.FlagNames[BitOperations.TrailingZeroCount(used)];
                log.RelyOn(CpuAssumptions.UndefinedResults);
                log.Warn(
                    CpuWarnings.UndefinedFlag,
                    flag,
                    $"{form.Mnemonic} reads {flag}, which the {producer.Mnemonic} before it leaves undefined; "
                        + $"compare the result first"
                );
                return;
            }

            undefined &= ~form.FlagsWritten;
        }
    }

    /// <summary>GCC shifts by 15 with ROR, MOV 0, ROR: the carry that goes into the first is thrown away.</summary>
    private static bool RotatesOnlyForCarry(Instruction rotate, Instruction next) =>
        rotate.Form.Operation is Operation.RotateLeft or Operation.RotateRight
        && next.Form.Operation == Operation.Move
        && next.Second.Register == rotate.First.Register;

    /// <summary>
    /// The instructions that are certain to run from an address: up to and including the first that can jump.
    /// </summary>
    private IEnumerable<Instruction> StraightLine(uint address)
    {
        for (var count = 0; count < LookAhead && code.TryDecode(address, out var instruction); count++)
        {
            yield return instruction;
            if (instruction.Form.ChangesFlow)
                yield break;
            address = (uint)(address + instruction.Form.Length) & MemoryMap.AddressMask;
        }
    }

    private readonly record struct Inspected(
        [field: SavedAs("Address")] int Address,
        [field: SavedAs("Syntax")] string Syntax
    );
}
