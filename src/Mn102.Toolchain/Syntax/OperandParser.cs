using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>An operand as written. A bare value has the kind Immediate, whether it is one or a branch target.</summary>
internal readonly record struct WrittenOperand(Operand Shape, SourceLocation Location, Expression? Value = null)
{
    public bool HasBit { get; init; }

    /// <summary>The width that a suffix such as <c>:16</c> asks for, or 0.</summary>
    public int ForcedBits { get; init; }

    public bool Matches(OperandPattern pattern) =>
        (pattern.Kind == OperandKind.Label ? OperandKind.Immediate : pattern.Kind) == Shape.Kind
        && (pattern.Register?.Includes(Shape.Register) ?? Shape.Register == CpuRegister.None)
        && (pattern.Index?.Includes(Shape.Index) ?? Shape.Index == CpuRegister.None)
        && (pattern.Field is null) == (Value is null)
        && (ForcedBits == 0 || ForcedBits == pattern.Field!.Bits)
        && pattern.HasBit == HasBit;
}

/// <summary>Reads the operands of an instruction, before it is known which of its forms they fit.</summary>
internal sealed class OperandParser(Scanner scanner, ExpressionParser expressions)
{
    public void ParseAll(List<WrittenOperand> operands)
    {
        if (scanner.AtEnd)
            return;
        do operands.Add(Parse());
        while (scanner.Accept(","));
    }

    private WrittenOperand Parse()
    {
        var location = scanner.Location;
        if (scanner.Accept("("))
            return ParseMemory(location);
        if (TryRegister() is { } register)
            return new WrittenOperand(register, location);

        var value = expressions.Parse();
        return new WrittenOperand(new Operand(OperandKind.Immediate), location, value) { ForcedBits = ParseSuffix() };
    }

    /// <summary>(An), (Di,An), (displacement,An) or (address), and then perhaps a bit number.</summary>
    private WrittenOperand ParseMemory(SourceLocation location)
    {
        var first = TryRegister();
        var value = first is null ? expressions.Parse() : null;
        var forcedBits = value is null ? 0 : ParseSuffix();
        Operand? second = null;
        if (scanner.Accept(","))
            second = TryRegister() ?? throw scanner.Expected("an address register");
        if (first is { Kind: not OperandKind.Register } || second is { Kind: not OperandKind.Register })
            throw new SourceException(location, "PSW and MDR cannot be part of an address");
        scanner.Expect(")");

        var hasBit = !scanner.AtEnd && scanner.Next != ',';
        if (hasBit && Array.Exists(Operator.Binary, candidate => candidate.Mark[0] == scanner.Next))
        {
            throw new SourceException(
                location,
                "an operand that starts with '(' is a memory access; start a calculation with 0+ instead"
            );
        }

        // The base register is written last. A register in front of it is the index.
        var baseRegister = (second ?? first)?.Register ?? CpuRegister.None;
        var index = first is not null && second is not null ? first.Value.Register : CpuRegister.None;
        var bit = hasBit ? (int)expressions.ParseKnown("the bit number", 0, 7) : 0;
        var shape = new Operand(OperandKind.Memory, baseRegister, index, Bit: bit);
        return new WrittenOperand(shape, location, value) { HasBit = hasBit, ForcedBits = forcedBits };
    }

    private int ParseSuffix()
    {
        if (!scanner.Accept(":"))
            return 0;
        var location = scanner.Location;
        return scanner.ReadWord() switch
        {
            "8" => 8,
            "16" => 16,
            "24" => 24,
            _ => throw new SourceException(location, "a size is written :8, :16 or :24"),
        };
    }

    private Operand? TryRegister()
    {
        var position = scanner.Position;
        Operand? register = scanner.ReadWord() switch
        {
            ['d' or 'D', >= '0' and <= '3' and var n] => new(OperandKind.Register, CpuRegister.D0 + (byte)(n - '0')),
            ['a' or 'A', >= '0' and <= '3' and var n] => new(OperandKind.Register, CpuRegister.A0 + (byte)(n - '0')),
            ['p' or 'P', 's' or 'S', 'w' or 'W'] => new(OperandKind.Psw),
            ['m' or 'M', 'd' or 'D', 'r' or 'R'] => new(OperandKind.Mdr),
            _ => null,
        };
        if (register is null)
            scanner.Position = position;
        return register;
    }
}
