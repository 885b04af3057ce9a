using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>Parses with GNU's precedence, which is not C's, and works out at once whatever is already known.</summary>
internal sealed class ExpressionParser(Scanner scanner, AssemblyUnit unit)
{
    private const int MaxNesting = 200;

    private int _nesting;

    public Expression Parse() => ParseBinary(tighterThan: 0);

    /// <summary>A value that decides a size or an opcode, and so cannot wait for the linker.</summary>
    public long ParseKnown(string what, long min, long max)
    {
        var location = scanner.Location;
        if (Parse() is not Number { Value: var value })
            throw new SourceException(location, $"{what} must be a constant defined above this line");
        return value >= min && value <= max
            ? value
            : throw new SourceException(location, $"{what} must be from {min} to {max}, not {value}");
    }

    private Expression ParseBinary(int tighterThan)
    {
        var left = ParseUnary();
        while (true)
        {
            var (position, location) = (scanner.Position, scanner.Location);
            var found = Array.Find(Operator.Binary, candidate => scanner.Accept(candidate.Mark));
            if (found is null || found.Precedence <= tighterThan)
            {
                scanner.Position = position;
                return left;
            }

            left = Calculation.Of(found, left, ParseBinary(found.Precedence), location);
        }
    }

    private Expression ParseUnary()
    {
        var location = scanner.Location;
        if (++_nesting > MaxNesting) throw new SourceException(location, $"the expression is nested more than {MaxNesting} deep");
        var value =
            scanner.Accept("-") ? Calculation.Of(Operator.Subtract, new Number(0), ParseUnary(), location)
            : scanner.Accept("~") ? Calculation.Of(Operator.Xor, new Number(-1), ParseUnary(), location)
            : scanner.Accept("!") ? Calculation.Of(Operator.Not, new Number(0), ParseUnary(), location)
            : scanner.Accept("+") ? ParseUnary()
            : ParsePrimary(location);
        _nesting--;
        return value;
    }

    private Expression ParsePrimary(SourceLocation location)
    {
        if (scanner.Accept("'")) return new Number(scanner.ReadCharacter());
        if (scanner.Accept("("))
        {
            var inner = Parse();
            scanner.Expect(")");
            return inner;
        }

        var word = scanner.ReadWord();
        if (word.Length == 0) throw scanner.Expected("a number or a name");
        if (word == ".") return unit.Section.Here;
        if (!char.IsAsciiDigit(word[0])) return unit.Symbols.Refer(word, location);
        if (word[^1] is 'b' or 'f' && word[..^1].All(char.IsAsciiDigit))
            return unit.Symbols.ReferToNumeric(word[..^1], word[^1] == 'f', location);
        return NumberLiteral.Parse(word) is { } number
            ? new Number(number)
            : throw new SourceException(location, $"'{word}' is not a number; write decimal, 0x1F, 0b101 or octal 017");
    }
}
