namespace Mn102.Hardware.Instructions;

/// <summary>A name in a form that stands for one of several registers, such as Dn or A23.</summary>
internal sealed record RegisterChoice(string Name, CpuRegister First, int Count)
{
    public static RegisterChoice Parse(string name) =>
        name switch
        {
            "A01" => new(name, CpuRegister.A0, 2),
            "A23" => new(name, CpuRegister.A2, 2),
            _ => new(name, name[0] == 'D' ? CpuRegister.D0 : CpuRegister.A0, 4),
        };

    public bool Includes(CpuRegister register) => register >= First && register - First < Count;
}

/// <summary>A number held in the bytes after the opcode, such as imm8 or abs24.</summary>
internal sealed record ValueField(string Name, int Bits, bool IsSigned)
{
    public int Bytes => Bits / 8;

    public int Min => IsSigned ? -(1 << (Bits - 1)) : 0;

    public int Max => (1 << (IsSigned ? Bits - 1 : Bits)) - 1;

    public static ValueField Parse(string name, bool isSigned)
    {
        var bits = name switch
        {
            [.., '8'] => 8,
            [.., '1', '6'] => 16,
            _ => 24,
        };
        return new ValueField(name, bits, isSigned);
    }

    public int Read(ReadOnlySpan<byte> bytes)
    {
        var value = 0;
        for (var i = 0; i < Bytes; i++)
            value |= bytes[i] << (8 * i);
        return IsSigned ? value << (32 - Bits) >> (32 - Bits) : value;
    }

    public void Write(Span<byte> bytes, int value)
    {
        for (var i = 0; i < Bytes; i++)
            bytes[i] = (byte)(value >> (8 * i));
    }
}

/// <summary>One operand of a form, as the syntax column writes it.</summary>
internal sealed record OperandPattern(
    OperandKind Kind,
    RegisterChoice? Register = null,
    RegisterChoice? Index = null,
    ValueField? Field = null,
    bool HasBit = false
)
{
    public const string BitName = "bp";

    public static OperandPattern Parse(string text, bool signedImmediate) =>
        text switch
        {
            "PSW" => new(OperandKind.Psw),
            "MDR" => new(OperandKind.Mdr),
            ['i', ..] => new(OperandKind.Immediate, Field: ValueField.Parse(text, signedImmediate)),
            ['l', ..] => new(OperandKind.Label, Field: ValueField.Parse(text, isSigned: true)),
            ['(', ..] => ParseMemory(text),
            _ => new(OperandKind.Register, RegisterChoice.Parse(text)),
        };

    private static OperandPattern ParseMemory(string text)
    {
        var pattern = new OperandPattern(OperandKind.Memory, HasBit: text.EndsWith(BitName, StringComparison.Ordinal));
        foreach (var part in text[1..text.IndexOf(')')].Split(','))
        {
            pattern = part[0] switch
            {
                'A' => pattern with { Register = RegisterChoice.Parse(part) },
                'D' => pattern with { Index = RegisterChoice.Parse(part) },
                _ => pattern with { Field = ValueField.Parse(part, isSigned: part[0] == 'd') },
            };
        }

        return pattern;
    }
}
