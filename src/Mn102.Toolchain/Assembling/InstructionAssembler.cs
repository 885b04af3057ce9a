using System.Text.RegularExpressions;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Relaxation;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>
/// Picks the row of the instruction table for a statement. As in GNU as, a value known when the line is read takes the
/// shortest form that holds it, and any other the widest.
/// </summary>
internal sealed partial class InstructionAssembler(SourceReader reader)
{
    /// <summary>The forms of each mnemonic, shortest first.</summary>
    private static readonly Dictionary<string, InstructionForm[]> ByMnemonic = InstructionTable
        .Forms.GroupBy(form => form.Mnemonic)
        .ToDictionary(forms => forms.Key, FamilyOf, StringComparer.OrdinalIgnoreCase);

    /// <summary>Opcodes that only GNU's simulator gives a meaning.</summary>
    private static readonly Dictionary<string, byte[]> SimulatorCalls = new(StringComparer.OrdinalIgnoreCase)
    {
        ["break"] = [0xFF],
        ["syscall"] = [0xF0, 0x10],
    };

    private readonly OperandParser _parser = new(reader.Scanner, reader.Expressions);
    private readonly List<WrittenOperand> _operands = [];
    private readonly List<InstructionForm> _candidates = [];

    public static IEnumerable<string> Mnemonics => ByMnemonic.Keys.Select(mnemonic => mnemonic.ToLowerInvariant());

    private Section Section => reader.ObjectFile.Section;

    /// <summary>False if there is no such mnemonic.</summary>
    public bool TryAssemble(ReadOnlySpan<char> mnemonic)
    {
        if (ByMnemonic.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(mnemonic, out var name, out var forms))
        {
            var written = reader.Scanner.Rest;
            _operands.Clear();
            _parser.ParseAll(_operands);
            if (forms[0].ChangesFlow && _operands is [{ Value: Calculation }] && written.Contains('.'))
                RepairOldRomCall(written);
            Emit(name, forms);
        }
        else if (SimulatorCalls.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(mnemonic, out var opcode))
        {
            opcode.CopyTo(Reserve(opcode.Length));
        }
        else
        {
            return false;
        }

        Section.HasInstructions = true;
        return true;
    }

    /// <summary>BRA and JMP are one family, so that a size suffix can choose among all their forms.</summary>
    private static InstructionForm[] FamilyOf(IEnumerable<InstructionForm> forms)
    {
        if (forms.First().Operation == Operation.Jump)
            forms = InstructionTable.Forms.Where(form => form.Operation == Operation.Jump);
        return [.. forms.OrderBy(form => form.Length)];
    }

    [GeneratedRegex(@"^(?:(.+)-\.\+\1|(.+)\+\2-\.|2\*.+-\.|.+\*2-\.)$")]
    private static partial Regex TwiceTheAddressMinusDot();

    /// <summary>
    /// Old versions of GNU as took a constant target for the displacement. Sources for them call the address X by
    /// writing <c>X-.+X</c> or <c>2*X-.</c>, which this turns back into X.
    /// </summary>
    private void RepairOldRomCall(ReadOnlySpan<char> written)
    {
        const int LongestIdiom = 500;
        if (written.Length > LongestIdiom)
            return;
        var withoutBlanks = string.Concat(written.ToString().Where(letter => !char.IsWhiteSpace(letter)));
        if (!TwiceTheAddressMinusDot().IsMatch(withoutBlanks))
            return;

        var (_, location, value) = _operands[0];
        if (!reader.Options.OldRomCalls)
        {
            throw new SourceException(
                location,
                "twice the address minus '.' works round a fault of old GNU assemblers; "
                    + "write the address alone, or build with --old-rom-calls"
            );
        }

        var twice = Calculation.Of(Operator.Add, value!, Section.Here, location);
        _operands[0] = _operands[0] with { Value = Calculation.Of(Operator.Divide, twice, new Number(2), location) };
    }

    private void Emit(string mnemonic, InstructionForm[] forms)
    {
        _candidates.Clear();
        foreach (var form in forms)
        {
            if (Matches(form))
                _candidates.Add(form);
        }

        if (_candidates.Count == 0)
            EmitShorthand(mnemonic, forms);
        else if (BranchFragment.IsRelaxed(_candidates[0]) && _operands[0].ForcedBits == 0)
            EmitBranch(_candidates[0]);
        else
            Encode(ShortestCandidate());
    }

    /// <summary>Adds a branch whose size the relaxer settles.</summary>
    private void EmitBranch(InstructionForm form)
    {
        var target = _operands[0].Value!;
        if (reader.Options.ShortBranchesToConstants && target is Number constant && Section.FixedAddress is { } origin)
        {
            // Written as an offset from the start of the section, the constant is relaxed like a label.
            var firstFragment = Section.Fragments.Count > 0 ? Section.Fragments[0] : Section.LastData;
            target = new FragmentAddress(firstFragment, constant.Value - origin);
        }

        var branch = new BranchFragment(Section, form, target, _operands[0].Location);
        Section.Add(branch);
        reader.ObjectFile.Statements.Add(
            new EmittedStatement(reader.Location.Line, branch, Offset: 0, Length: null, IsInstruction: true)
        );
    }

    private InstructionForm ShortestCandidate()
    {
        var widest = _candidates[^1];
        for (var i = 0; i < _candidates.Count - 1; i++)
        {
            if (HoldsTheValues(_candidates[i], widest))
                return _candidates[i];
        }

        return widest;
    }

    private bool Matches(InstructionForm form)
    {
        if (form.Operands.Count != _operands.Count)
            return false;
        for (var i = 0; i < _operands.Count; i++)
        {
            if (!_operands[i].Matches(form.Operands[i]))
                return false;
        }

        return true;
    }

    /// <summary>Spellings with (An) that have no opcode of their own.</summary>
    private void EmitShorthand(string mnemonic, InstructionForm[] forms)
    {
        var bare = _operands.FindIndex(operand =>
            operand is { Shape: { Kind: OperandKind.Memory, Index: CpuRegister.None }, Value: null }
        );
        if (bare < 0)
            throw NoSuchForm(mnemonic, forms);

        // MOVB (An),Dm is MOVBU and then EXTXB.
        if (mnemonic == "MOVB" && _operands is [_, { Shape.Register: <= CpuRegister.D3 }] && bare == 0)
        {
            Emit(mnemonic, ByMnemonic["MOVBU"]);
            _operands.RemoveAt(0);
            Emit(mnemonic, ByMnemonic["EXTXB"]);
            return;
        }

        // Any other (An) is (0,An).
        _operands[bare] = _operands[bare] with { Value = Number.Zero };
        Emit(mnemonic, forms);
    }

    private SourceException NoSuchForm(string mnemonic, InstructionForm[] forms)
    {
        var forced = _operands.FindIndex(operand => operand.ForcedBits > 0);
        if (forced >= 0)
        {
            var asked = _operands[forced];
            _operands[forced] = asked with { ForcedBits = 0 };
            var sizes = forms
                .Where(Matches)
                .Select(form => $":{form.Operands[forced].Field!.Bits}")
                .Distinct()
                .ToList();
            if (sizes.Count > 0)
            {
                return new(
                    asked.Location,
                    $"{mnemonic} has no {asked.ForcedBits}-bit form of this operand, only {string.Join(" and ", sizes)}"
                );
            }
        }

        var help =
            _operands.Count == 0
                ? "'#' starts a comment, and immediates have no prefix"
                : $"its forms are {ListForms(forms)}";
        return new SourceException(reader.Location, $"{mnemonic} does not take these operands; {help}");
    }

    /// <summary>A long list leaves out the sizes of fields, which the assembler chooses anyway.</summary>
    private static string ListForms(InstructionForm[] forms)
    {
        const int MostInFull = 12;
        var written = InstructionTable.Forms.Where(forms.Contains).Select(form => form.Syntax);
        if (forms.Length > MostInFull)
            written = written.Select(syntax => FieldSize().Replace(syntax, ""));
        return string.Join(", ", written.Distinct());
    }

    [GeneratedRegex("8|16|24")]
    private static partial Regex FieldSize();

    /// <summary>Whether each field that is narrower than in the widest form has a known value that fits it.</summary>
    private bool HoldsTheValues(InstructionForm form, InstructionForm widest)
    {
        for (var i = 0; i < _operands.Count; i++)
        {
            if (form.Operands[i].Field is not { } field || field.Bits == widest.Operands[i].Field!.Bits)
                continue;
            if (_operands[i].Value is not Number { Value: var value } || !FieldRange.Exact(field).Holds(value))
                return false;

            // GNU gives a negative SUB the wide form.
            if (form.Operation == Operation.Subtract && value < 0)
                return false;
        }

        return true;
    }

    private void Encode(InstructionForm form)
    {
        var instruction = new Instruction(form, Operand.None, Operand.None);
        for (var i = 0; i < _operands.Count; i++)
            instruction = instruction.With(i, _operands[i].Shape);
        if (form.NeedsDistinctRegisters && instruction.First.Register == instruction.Second.Register)
        {
            throw new SourceException(
                reader.Location,
                $"there is no {form.Mnemonic} from a data register to itself; use NOP"
            );
        }

        var start = (int)Section.LastData.Size;
        form.Encoding.Encode(instruction, Reserve(form.Length));
        for (var i = 0; i < _operands.Count; i++)
        {
            if (form.Operands[i] is not { Field: { } field, Kind: var kind })
                continue;

            // A short unsigned immediate is a bit pattern, so that ~0x80 may be written for a mask.
            var isMask =
                kind == OperandKind.Immediate
                && field is { IsSigned: false, Bits: < 24 }
                && form.Operands[^1] is not { Kind: OperandKind.Register, Register.First: CpuRegister.A0 };
            var range = isMask ? FieldRange.EitherSign(field.Bytes) : FieldRange.Exact(field);
            var isRelative = kind == OperandKind.Label;
            var value = isRelative ? _operands[i].Value! : CutCompilerConstant(_operands[i], range);
            var offset = start + form.Encoding.FieldOffset(i);
            Section.LastData.Set(new Fixup(offset, range, value, _operands[i].Location, isRelative));
        }
    }

    /// <summary>
    /// GCC writes 32-bit constants in decimal where only their low bits count, and relies on GNU as to cut them. In
    /// other sources such a number may be a mistake, so it gets a warning; any other value that is too large stays an
    /// error.
    /// </summary>
    private Expression CutCompilerConstant(WrittenOperand operand, FieldRange range)
    {
        if (operand.Value is not Number { Value: >= int.MinValue and <= uint.MaxValue and var value })
            return operand.Value!;
        if (range.Takes(value) || range.Bytes == 1 || operand.ForcedBits != 0)
            return operand.Value;

        var cut = new Number(value & ((1L << (8 * range.Bytes)) - 1));
        if (reader.ObjectFile.IsCompilerOutput || value == int.MinValue)
            return cut;

        var written = operand.Location.Line.Text.AsSpan(operand.Location.Column - 1);
        var needs32Bits = value is < -(1 << 23) or >= 1 << 24;
        if (!needs32Bits || !DecimalOperand().IsMatch(written))
            return operand.Value;
        reader.Diagnostics.Warn(
            operand.Location,
            $"{value} does not fit in {8 * range.Bytes} bits, and is cut to 0x{cut.Value:X} as by GNU as"
        );
        return cut;
    }

    [GeneratedRegex(@"^\(?-?[1-9][0-9]*\s*[,)]")]
    private static partial Regex DecimalOperand();

    private Span<byte> Reserve(int length)
    {
        var fragment = Section.LastData;
        reader.ObjectFile.Statements.Add(
            new EmittedStatement(reader.Location.Line, fragment, (int)fragment.Size, length, IsInstruction: true)
        );
        return fragment.Extend(length);
    }
}
