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
        return TryRegister() is { } register
            ? new WrittenOperand(register, location)
            : new WrittenOperand(new Operand(OperandKind.Immediate), location, expressions.Parse())
            {
                ForcedBits = ParseSuffix(),
            };
    }

    /// <summary>(An), (Di,An), (displacement,An) or (address), and then perhaps a bit number.</summary>
    private WrittenOperand ParseMemory(SourceLocation location)
    {
        var first = TryRegister();
        var value = first is null ? expressions.Parse() : null;
        var forcedBits = value is null ? 0 : ParseSuffix();
        var second = scanner.Accept(",")
            ? TryRegister() ?? throw scanner.Expected("an address register")
            : (Operand?)null;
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

        var shape = new Operand(
            OperandKind.Memory,
            Register: (second ?? first)?.Register ?? CpuRegister.None,
            Index: second is null ? CpuRegister.None : first?.Register ?? CpuRegister.None,
            Bit: hasBit ? (int)expressions.ParseKnown("the bit number", 0, 7) : 0
        );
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
