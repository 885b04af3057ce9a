using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>Parses with GNU's precedence, which is not C's, and works out at once whatever is already known.</summary>
internal sealed class ExpressionParser(Scanner scanner, ObjectFile objectFile)
{
    private const int MaxNesting = 200;

    public Expression Parse() => ParseBinary(tighterThan: Precedence.None, nesting: 0);

    /// <summary>A value that decides a size or an opcode, and so cannot wait for the linker.</summary>
    public long ParseKnown(string what, long min = long.MinValue, long max = long.MaxValue)
    {
        var location = scanner.Location;
        if (Parse().Resolve() is not Number { Value: var value })
            throw new SourceException(location, $"{what} must be a constant defined above this line");
        return value >= min && value <= max
            ? value
            : throw new SourceException(location, $"{what} must be from {min} to {max}, not {value}");
    }

    private Expression ParseBinary(Precedence tighterThan, int nesting)
    {
        var left = ParseUnary(nesting + 1);
        while (true)
        {
            var position = scanner.Position;
            var location = scanner.Location;
            if (AcceptOperator() is not { } found || found.Precedence <= tighterThan)
            {
                scanner.Position = position;
                return left;
            }

            left = Calculation.Of(found, left, ParseBinary(found.Precedence, nesting), location);
        }
    }

    private Operator? AcceptOperator()
    {
        if (scanner.Next is '\0' or ',' or ')')
            return null;
        foreach (var candidate in Operator.Binary)
        {
            if (scanner.Accept(candidate.Mark))
                return candidate;
        }

        return null;
    }

    private Expression ParseUnary(int nesting)
    {
        var location = scanner.Location;
        if (nesting > MaxNesting)
            throw new SourceException(location, $"the expression is nested more than {MaxNesting} deep");
        if (scanner.Next is not ('-' or '~' or '!' or '+' or '\'' or '('))
            return ParseWord(location);

        var mark = scanner.Next;
        scanner.Position++;
        if (mark == '\'')
            return new Number(scanner.ReadCharacter());
        if (mark == '(')
        {
            var inner = ParseBinary(tighterThan: Precedence.None, nesting);
            scanner.Expect(")");
            return inner;
        }

        var value = ParseUnary(nesting + 1);
        return mark switch
        {
            '-' => Calculation.Of(Operator.Subtract, Number.Zero, value, location),
            '~' => Calculation.Of(Operator.Xor, new Number(-1), value, location),
            '!' => Calculation.Of(Operator.Not, Number.Zero, value, location),
            _ => value,
        };
    }

    private Expression ParseWord(SourceLocation location)
    {
        var word = scanner.ReadWord();
        if (word.Length == 0)
            throw scanner.Expected("a number or a name");
        if (word is ".")
            return objectFile.Section.Here;
        var isName = !char.IsAsciiDigit(word[0]) && word[^1] != '\'';
        if (isName)
            return objectFile.Symbols.Refer(word, location);
        var isNumericLabel = word[^1] is 'b' or 'f' or '$' && !word[..^1].ContainsAnyExceptInRange('0', '9');
        if (isNumericLabel)
            return objectFile.Symbols.ReferToNumeric(word[..^1], word[^1], location);
        if (NumberLiteral.Parse(word) is { } number)
            return new Number(number);
        throw new SourceException(
            location,
            $"'{word}' is not a number; write decimal, 0x1F, x'1F', 0b101, b'101' or octal 017"
        );
    }
}
