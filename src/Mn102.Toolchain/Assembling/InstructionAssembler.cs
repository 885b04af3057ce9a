using Mn102.Hardware.Input;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>
/// Picks the row of the instruction table for a statement. As in GNU as, a value known when the line is read takes the
/// shortest form that holds it, and any other the widest.
/// </summary>
internal static class InstructionAssembler
{
    private static readonly ILookup<string, InstructionForm> ByMnemonic =
        InstructionTable.Forms.OrderBy(form => form.Length).ToLookup(form => form.Mnemonic, StringComparer.OrdinalIgnoreCase);

    public static void Assemble(string mnemonic, StatementContext context)
    {
        if (!ByMnemonic.Contains(mnemonic))
        {
            var hint = Spelling.Hint(mnemonic, ByMnemonic.Select(forms => forms.Key.ToLowerInvariant()));
            throw new SourceException(context.Location, $"unknown instruction '{mnemonic}'{hint}");
        }

        var section = context.Unit.Section;
        var start = section.Here;
        Emit(mnemonic.ToUpperInvariant(), new OperandParser(context.Scanner, context.Expressions).ParseAll(), section, context.Location);
        context.Unit.Instructions.Add((start, section.Here, context.Location));
    }

    private static void Emit(string mnemonic, List<WrittenOperand> operands, Section section, SourceLocation location)
    {
        var candidates = ByMnemonic[mnemonic]
            .Where(form =>
                form.Operands.Count == operands.Count && operands.Zip(form.Operands).All(pair => pair.First.Matches(pair.Second)))
            .ToList();
        if (candidates.Count == 0)
            EmitShorthand(mnemonic, operands, section, location);
        else if (BranchFragment.IsRelaxed(candidates[0]))
            section.Add(new BranchFragment(section, candidates[0], operands[0].Value!, operands[0].Location));
        else
            Encode(candidates.Find(form => Suits(form, operands, candidates[^1])) ?? candidates[^1], operands, section.Open, location);
    }

    /// <summary>Spellings with (An) that have no opcode of their own.</summary>
    private static void EmitShorthand(string mnemonic, List<WrittenOperand> operands, Section section, SourceLocation location)
    {
        var bare = operands.FindIndex(operand => operand is { Shape: { Kind: OperandKind.Memory, Index: CpuRegister.None }, Value: null });
        if (bare < 0)
        {
            var forms = ByMnemonic[mnemonic].Select(form => form.Syntax).ToList();
            var help = operands.Count == 0 ? "; '#' starts a comment, and immediates have no prefix"
                : forms.Count <= 8 ? $"; its forms are {string.Join(", ", forms)}"
                : "";
            throw new SourceException(location, $"{mnemonic} does not take these operands{help}");
        }

        if (mnemonic == "MOVB" && operands is [_, { Shape.Register: <= CpuRegister.D3 }] && bare == 0)
        {
            Emit("MOVBU", operands, section, location);
            Emit("EXTXB", [operands[1]], section, location);
            return;
        }

        operands[bare] = operands[bare] with { Value = new Number(0) };
        Emit(mnemonic, operands, section, location);
    }

    private static bool Suits(InstructionForm form, List<WrittenOperand> operands, InstructionForm widest)
    {
        for (var i = 0; i < operands.Count; i++)
        {
            if (form.Operands[i].Field is not { } field || field.Bits == widest.Operands[i].Field!.Bits) continue;
            if (operands[i].Value is not Number { Value: var value } || !FieldRange.Exact(field).Holds(value)) return false;

            // GNU gives a negative SUB the wide form.
            if (form.Operation == Operation.Subtract && value < 0) return false;
        }

        return true;
    }

    private static void Encode(InstructionForm form, List<WrittenOperand> operands, DataFragment fragment, SourceLocation location)
    {
        var instruction = new Instruction(form, Operand.None, Operand.None);
        for (var i = 0; i < operands.Count; i++) instruction = instruction.With(i, operands[i].Shape);
        if (form.NeedsDistinctRegisters && instruction.First.Register == instruction.Second.Register)
            throw new SourceException(location, $"there is no {form.Mnemonic} from a data register to itself; use NOP");

        for (var i = 0; i < operands.Count; i++)
        {
            if (form.Operands[i] is not { Field: { } field, Kind: var kind }) continue;

            // An unsigned immediate is a bit pattern, so that ~0x80 may be written for a mask.
            var range = kind == OperandKind.Immediate && !field.IsSigned ? FieldRange.EitherSign(field.Bytes) : FieldRange.Exact(field);
            fragment.Add(new Fixup(fragment.Size + form.Encoding.FieldOffset(i), range, operands[i].Value!, operands[i].Location,
                kind == OperandKind.Label));
        }

        Span<byte> bytes = stackalloc byte[form.Length];
        form.Encoding.Encode(instruction, bytes);
        fragment.Append(bytes);
    }
}
