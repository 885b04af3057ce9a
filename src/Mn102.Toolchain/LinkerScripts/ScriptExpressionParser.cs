using System.Numerics;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>
/// Reads an expression of a linker script into a function of the layout, whose result is a <see cref="ScriptValue"/>.
/// Unlike the assembler's, these expressions have C's precedence, and true is 1.
/// </summary>
internal sealed class ScriptExpressionParser(ScriptScanner scanner)
{
    /// <summary>Bounds the depth of parsing and of evaluation alike.</summary>
    private const int MaxTerms = 500;

    /// <summary>
    /// Numbers, and operations on nothing else. ld works these out as it reads, and then sees one number.
    /// </summary>
    private readonly HashSet<ScriptExpression> _constants = [];
    private int _terms;

    public ScriptExpression Parse()
    {
        _terms = 0;
        return ParseChoice();
    }

    /// <summary>
    /// As in C, or with $ in front for hexadecimal, or with a letter behind for the base or the unit.
    /// </summary>
    private static long? ParseNumber(string word) =>
        word switch
        {
            [.. var digits, 'K' or 'k'] => ParsePrefixed(digits) << 10,
            [.. var digits, 'M' or 'm'] => ParsePrefixed(digits) << 20,
            ['$', ..] or ['0', 'x' or 'X', _, ..] => ParsePrefixed(word),
            [.. var digits, 'H' or 'h' or 'X' or 'x'] => NumberLiteral.Parse(digits, 16),
            [.. var digits, 'D' or 'd'] => NumberLiteral.Parse(digits, 10),
            [.. var digits, 'O' or 'o'] => NumberLiteral.Parse(digits, 8),
            [.. var digits, 'B' or 'b'] => NumberLiteral.Parse(digits, 2),
            _ => ParsePrefixed(word),
        };

    private static long? ParsePrefixed(string word) =>
        NumberLiteral.Parse(word is ['$', .. var digits] ? "0x" + digits : word);

    private static long Log2Ceiling(long value) => (ulong)value <= 1 ? 0 : BitOperations.Log2((ulong)value - 1) + 1;

    /// <summary>
    /// If all operands are constants, makes the operation one too, so that it counts as a written number.
    /// </summary>
    private ScriptExpression Fold(ScriptExpression operation, params ScriptExpression[] operands)
    {
        if (!operands.All(_constants.Contains))
            return operation;
        ScriptExpression constant = layout => layout.Constant(operation(layout).Value);
        _constants.Add(constant);
        return constant;
    }

    /// <summary>A unary operator, which sees only the offset of an address within its section.</summary>
    private ScriptExpression OnOffset(ScriptExpression operand, Func<long, long> operation)
    {
        ScriptValue Apply(ScriptValue value) => value.WithOffset(operation(value.Offset));
        return Fold(layout => Apply(operand(layout)), operand);
    }

    private ScriptExpression ParseChoice()
    {
        var condition = ParseBinary(level: 0);
        if (!scanner.Accept("?"))
            return condition;
        var ifTrue = ParseChoice();
        scanner.Expect(":");
        var ifFalse = ParseChoice();
        return layout => condition(layout).Offset != 0 ? ifTrue(layout) : ifFalse(layout);
    }

    private ScriptExpression ParseBinary(int level)
    {
        var left = ParseUnary();
        while (true)
        {
            var location = scanner.Location;
            var position = scanner.Position;

            // A section's fill value may be followed by /DISCARD/, which is no division.
            var mark = scanner.IsNext(OutputRule.Discard) ? null : Array.Find(ScriptOperators.Marks, scanner.Accept);
            var precedence = ScriptOperators.Precedence(mark);
            if (precedence < level)
            {
                scanner.Position = position;
                return left;
            }

            var right = ParseBinary(precedence + 1);
            left = Fold(ScriptOperators.Combine(left, mark!, right, location), left, right);
        }
    }

    private ScriptExpression ParseUnary()
    {
        var location = scanner.Location;
        _terms++;
        if (_terms > MaxTerms)
            throw new SourceException(location, $"the expression has more than {MaxTerms} terms");
        if (scanner.Accept("-"))
            return OnOffset(ParseUnary(), value => -value);
        if (scanner.Accept("~"))
            return OnOffset(ParseUnary(), value => ~value);
        if (scanner.Accept("!"))
            return OnOffset(ParseUnary(), value => value == 0 ? 1 : 0);
        if (scanner.Accept("+"))
            return ParseUnary();
        if (scanner.Next == '(')
            return scanner.InParentheses(ParseChoice);

        return ParseWord(location);
    }

    /// <summary>A number, a symbol or a call of a built-in function.</summary>
    private ScriptExpression ParseWord(SourceLocation location)
    {
        var isQuoted = scanner.Next == '"';
        var word = scanner.ReadWord();
        if (word.Length == 0)
            throw scanner.Expected("a number or a name");
        if (!isQuoted && (char.IsAsciiDigit(word[0]) || word[0] == '$'))
        {
            if (ParseNumber(word) is { } number)
                return Fold(_ => new(number));
            if (word[0] != '$')
                throw new SourceException(location, $"'{word}' is not a number");
        }

        // A word such as C000h is a number to ld. Here a symbol of that name comes first.
        if (!isQuoted && word is [_, .., 'h' or 'H'] && ParseNumber(word) is { } hexadecimal)
            return layout => layout.HasSymbol(word) ? layout.ValueOf(word, location) : layout.Constant(hexadecimal);

        if (word == "SIZEOF_HEADERS")
            throw UnsupportedWords.Error(word, location);
        return IsCall(word)
            ? scanner.InParentheses(() => ParseCall(word, location))
            : layout => layout.ValueOf(word, location);
    }

    /// <summary>In <c>.stack STACK_START (NOLOAD) :</c> the parenthesis belongs to the section.</summary>
    private bool IsCall(string word)
    {
        var position = scanner.Position;

        // The names of functions are in capitals, and LOG2CEIL is the only one with a digit.
        var isInCapitals = word.All(letter => letter is (>= 'A' and <= 'Z') or '_' or '2');
        var isCall = isInCapitals && scanner.Accept("(") && !scanner.AcceptWord("NOLOAD");
        scanner.Position = position;
        return isCall;
    }

    private ScriptExpression ParseCall(string function, SourceLocation location)
    {
        switch (function)
        {
            case "ALIGN" or "BLOCK":
                var first = ParseChoice();
                if (scanner.Next == ',')
                    return WithSecondArgument(first, ScriptOperators.Align);
                return layout => layout.Address(ScriptOperators.Align(layout.Dot, first(layout).Offset));
            case "NEXT":
                var boundary = ParseChoice();
                return layout => new(ScriptOperators.Align(layout.Dot, boundary(layout).Value), IsAddress: true);
            case "ABSOLUTE":
                var inner = ParseChoice();
                return layout => inner(layout).Absolute;
            case "LOG2CEIL":
                var size = ParseChoice();
                return Fold(layout => new(Log2Ceiling(size(layout).Offset)), size);
            case "MAX":
                return WithSecondArgument(ParseChoice(), (a, b) => (long)Math.Max((ulong)a, (ulong)b));
            case "MIN":
                return WithSecondArgument(ParseChoice(), (a, b) => (long)Math.Min((ulong)a, (ulong)b));
            case "SEGMENT_START":
                var segment = scanner.ReadName("-");
                scanner.Expect(",");
                var usual = ParseChoice();
                return layout => layout.Address(layout.SegmentStart(segment) ?? usual(layout).Offset);
        }

        var name = scanner.ReadWord("-");
        return function switch
        {
            "ORIGIN" => layout => layout.Address(layout.RegionStart(name, location)),
            "LENGTH" => layout => new(layout.RegionLength(name, location)),
            "ADDR" => layout => ScriptValue.StartOf(layout.OutputNamed(name, location)),
            "LOADADDR" => layout => new(layout.OutputNamed(name, location).LoadAddress, IsAddress: true),
            "SIZEOF" => layout => new(layout.OutputNamed(name, location).Size),
            "ALIGNOF" => layout => new(layout.OutputNamed(name, location).Alignment),
            "DEFINED" => layout => new(layout.IsDefined(name) ? 1 : 0),
            _ => throw UnsupportedWords.Error(function, location),
        };
    }

    private ScriptExpression WithSecondArgument(ScriptExpression first, Func<long, long, long> function)
    {
        scanner.Expect(",");
        var second = ParseChoice();
        return layout => ScriptValue.Apply(first(layout), second(layout), function);
    }
}
