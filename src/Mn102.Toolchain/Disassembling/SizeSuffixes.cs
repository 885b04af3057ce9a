using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Says which instructions in one run of bytes need a suffix such as <c>:16</c>. Without it the assembler might choose
/// another size than the one they have, and the source would not give the same bytes.
/// </summary>
internal sealed class SizeSuffixes
{
    /// <summary>Like GNU's, the assembler widens some branches up to this many bytes before it has to.</summary>
    private const int Margin = 2;

    /// <summary>For each form, all those that are written the same way, shortest first.</summary>
    private static readonly Dictionary<InstructionForm, InstructionForm[]> Alike = InstructionTable
        .Forms.GroupBy(Spelling)
        .SelectMany(forms => forms.Select(form => (form, forms.OrderBy(other => other.Length).ToArray())))
        .ToDictionary();

    private readonly AddressRange _range;
    private readonly AddressNames _names;

    /// <summary>
    /// How many bytes the jumps before each offset would save in their shortest forms, where relaxation starts.
    /// </summary>
    private readonly int[] _slackBefore;

    public SizeSuffixes(CodeMap map, AddressRange range, AddressNames names)
    {
        _range = range;
        _names = names;
        _slackBefore = new int[range.Length + 1];
        for (var offset = 0; offset < range.Length; offset++)
        {
            var form =
                map[range.Start + offset] == ByteRole.Instruction ? map.InstructionAt(range.Start + offset).Form : null;
            var slack = form is not null && IsRelaxed(form) ? form.Length - Alike[form][0].Length : 0;
            _slackBefore[offset + 1] = _slackBefore[offset] + slack;
        }
    }

    /// <summary>The operand that needs a suffix, if one does.</summary>
    public int? For(in Instruction instruction, int address)
    {
        var form = instruction.Form;
        if (IsRelaxed(form))
            return KeepsItsReach(instruction, address) ? null : 0;

        var alike = Alike[form];
        for (var i = 0; i < form.Operands.Count; i++)
        {
            if (alike[0].Operands[i].Field?.Bits == alike[^1].Operands[i].Field?.Bits)
                continue;
            return Chosen(instruction, i, address) == form ? null : i;
        }

        return null;
    }

    private static bool IsRelaxed(InstructionForm form) => form.Operands is [{ Kind: OperandKind.Label }];

    /// <summary>A key that is equal for forms which differ only in the sizes of their fields.</summary>
    private static string Spelling(InstructionForm form)
    {
        if (IsRelaxed(form) && form.Condition == BranchCondition.Always)
            return $"{form.Operation}";
        return form.Mnemonic + string.Join(',', form.Operands.Select(SpellingOfOperand));
    }

    private static string SpellingOfOperand(OperandPattern operand) =>
        $" {operand.Kind} {operand.Register?.First} {operand.Index?.First} {operand.Field is null} {operand.HasBit}";

    /// <summary>The form that the assembler would choose for the operand, if it had no suffix.</summary>
    private InstructionForm Chosen(in Instruction instruction, int index, int address)
    {
        var alike = Alike[instruction.Form];
        var value = instruction[index].Value;
        if (instruction.AddressIn(index, address) is { } target && _names.NameOf(target) is not null)
        {
            if (_names.IsLabel(target))
                return alike[^1];
            value = target;
        }

        if (instruction.Form.Operation == Operation.Subtract && value < 0)
            return alike[^1];
        foreach (var form in alike)
        {
            if (value >= form.Operands[index].Field!.Min && value <= form.Operands[index].Field!.Max)
                return form;
        }

        return alike[^1];
    }

    /// <summary>Whether relaxation is sure to give the branch the size that it has.</summary>
    private bool KeepsItsReach(in Instruction instruction, int address)
    {
        var form = instruction.Form;
        var distance = instruction.First.Value;
        var alike = Alike[form];
        var next = address + form.Length;
        var target = instruction.Target(address)!.Value;
        if (!_range.Contains(target) || !_names.IsLabel(target))
            return form == alike[^1];
        var wrapsRound = target != next + distance;
        if (wrapsRound)
            return false;

        var field = form.Operands[0].Field!;
        var margin = form.Length == 2 ? 0 : Margin;
        if (distance < field.Min + margin || distance > field.Max - margin)
            return false;
        if (form == alike[0])
            return true;

        // The next shorter form must fail to reach, even while all jumps on the way are at their shortest.
        var shorter = alike[Array.IndexOf(alike, form) - 1].Operands[0].Field!;
        var least = distance - (_slackBefore[target - _range.Start] - _slackBefore[next - _range.Start]);
        return least < shorter.Min || least > shorter.Max;
    }
}
