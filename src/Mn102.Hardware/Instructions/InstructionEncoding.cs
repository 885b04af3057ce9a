using System.Globalization;

namespace Mn102.Hardware.Instructions;

/// <summary>
/// The bytes of a form, written like <c>F5 90+A01*8+bp d8</c>: opcode bytes, each a hex base plus register or bit
/// numbers times decimal factors, and then the value fields by name.
/// </summary>
internal sealed class InstructionEncoding
{
    private const int BitNumbers = 8;

    private readonly List<byte> _opcode = [];
    private readonly List<Term> _terms = [];
    private readonly int[] _fieldOffsets = new int[2];
    private readonly IReadOnlyList<OperandPattern> _operands;

    public InstructionEncoding(string text, IReadOnlyList<OperandPattern> operands)
    {
        Text = text;
        _operands = operands;
        foreach (var word in text.Split(' '))
        {
            if (char.IsAsciiLetterLower(word[0]))
            {
                var index = operands[0].Field?.Name == word ? 0 : 1;
                _fieldOffsets[index] = Length;
                Length += operands[index].Field!.Bytes;
                continue;
            }

            var parts = word.Split('+');
            _opcode.Add(Convert.FromHexString(parts[0])[0]);
            for (var i = 1; i < parts.Length; i++)
                _terms.Add(ParseTerm(parts[i], Length));
            Length++;
        }
    }

    private enum Part
    {
        Register,
        Index,
        Bit,
    }

    public string Text { get; }

    public int Length { get; }

    public int OpcodeLength => _opcode.Count;

    /// <summary>Where an operand's value lies within the instruction.</summary>
    public int FieldOffset(int operand) => _fieldOffsets[operand];

    /// <summary>
    /// Writes <see cref="Length"/> bytes. Values are cut to their fields; ranges are the caller's business.
    /// </summary>
    public void Encode(in Instruction instruction, Span<byte> bytes)
    {
        _opcode.CopyTo(bytes);
        foreach (var term in _terms)
            bytes[term.Byte] += (byte)(term.NumberIn(instruction[term.Operand]) * term.Factor);
        for (var i = 0; i < _operands.Count; i++)
            _operands[i].Field?.Write(bytes[_fieldOffsets[i]..], instruction[i].Value);
    }

    /// <summary>Completes one of <see cref="Opcodes"/> with the values that follow it in memory.</summary>
    public Instruction ReadFields(Instruction opcode, ReadOnlySpan<byte> bytes)
    {
        for (var i = 0; i < _operands.Count; i++)
        {
            if (_operands[i].Field is { } field)
                opcode = opcode.With(i, opcode[i] with { Value = field.Read(bytes[_fieldOffsets[i]..]) });
        }

        return opcode;
    }

    /// <summary>The form with every choice of registers and bit number, and values of 0.</summary>
    public List<Instruction> Opcodes(InstructionForm form)
    {
        var blank = new Instruction(form, Operand.None, Operand.None);
        for (var i = 0; i < _operands.Count; i++)
            blank = blank.With(i, new Operand(_operands[i].Kind));

        List<Instruction> opcodes = [blank];
        foreach (var term in _terms)
        {
            List<Instruction> expanded = [];
            foreach (var opcode in opcodes)
            {
                for (var number = 0; number < term.Count; number++)
                    expanded.Add(opcode.With(term.Operand, term.Choose(opcode[term.Operand], number)));
            }

            opcodes = expanded;
        }

        if (form.NeedsDistinctRegisters)
            opcodes.RemoveAll(opcode => opcode.First.Register == opcode.Second.Register);
        return opcodes;
    }

    private Term ParseTerm(string text, int position)
    {
        var parts = text.Split('*');
        var factor = parts.Length == 1 ? 1 : int.Parse(parts[1], CultureInfo.InvariantCulture);
        for (var i = 0; i < _operands.Count; i++)
        {
            var operand = _operands[i];
            if (operand.Register?.Name == parts[0])
                return new(position, i, Part.Register, operand.Register, factor);
            if (operand.Index?.Name == parts[0])
                return new(position, i, Part.Index, operand.Index, factor);
            if (operand.HasBit && parts[0] == OperandPattern.BitName)
                return new(position, i, Part.Bit, null, factor);
        }

        throw new FormatException($"'{text}' in '{Text}' names no operand.");
    }

    /// <summary>A register or bit number that is added to an opcode byte, such as <c>An*4</c>.</summary>
    private sealed record Term(int Byte, int Operand, Part Part, RegisterChoice? Choice, int Factor)
    {
        public int Count => Choice?.Count ?? BitNumbers;

        public int NumberIn(Operand operand) =>
            Part switch
            {
                Part.Register => operand.Register - Choice!.First,
                Part.Index => operand.Index - Choice!.First,
                _ => operand.Bit,
            };

        public Operand Choose(Operand operand, int number) =>
            Part switch
            {
                Part.Register => operand with { Register = Choice!.First + (byte)number },
                Part.Index => operand with { Index = Choice!.First + (byte)number },
                _ => operand with { Bit = number },
            };
    }
}
