using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Linking.Scripts;

/// <summary>The expressions of a linker script. Unlike the assembler's, they have C's precedence, and true is 1.</summary>
internal sealed class ScriptExpressionParser(ScriptScanner scanner)
{
    /// <summary>Bounds the depth of parsing and of evaluation alike.</summary>
    private const int MaxTerms = 500;

    private static readonly string[][] Precedence =
        [["||"], ["&&"], ["|"], ["^"], ["&"], ["==", "!="], ["<", ">", "<=", ">="], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]];

    private int _terms;

    public static ScriptExpression Combine(ScriptExpression left, string mark, ScriptExpression right, SourceLocation location)
    {
        var op = Array.Find(Operator.Binary, candidate => candidate.Mark == mark)!;
        return layout =>
        {
            ScriptValue a = left(layout), b = right(layout);
            var value = op.Apply(a.Value, b.Value) ?? layout.Fault(location, "division by zero");
            return op.IsComparison ? new(-value) : new(value, mark == "-" ? a.IsAddress && !b.IsAddress : a.IsAddress || b.IsAddress);
        };
    }

    public ScriptExpression Parse()
    {
        _terms = 0;
        return ParseChoice();
    }

    private static ScriptExpression Align(ScriptExpression value, ScriptExpression boundary) => layout =>
    {
        var start = value(layout);
        return start with { Value = Section.AlignUp(start.Value, Math.Max(1, boundary(layout).Value)) };
    };

    private static long? ParseNumber(string word) => word switch
    {
        [.. var digits, 'K' or 'k'] => NumberLiteral.Parse(digits) << 10,
        [.. var digits, 'M' or 'm'] => NumberLiteral.Parse(digits) << 20,
        [.. var digits, 'H' or 'h'] => NumberLiteral.Parse("0x" + digits),
        _ => NumberLiteral.Parse(word),
    };

    private ScriptExpression ParseChoice()
    {
        var condition = ParseBinary(level: 0);
        if (!scanner.Accept("?")) return condition;
        var ifTrue = ParseChoice();
        scanner.Expect(":");
        var ifFalse = ParseChoice();
        return layout => condition(layout).Value != 0 ? ifTrue(layout) : ifFalse(layout);
    }

    private ScriptExpression ParseBinary(int level)
    {
        var left = ParseUnary();
        while (true)
        {
            var (location, position) = (scanner.Location, scanner.Position);
            var mark = Array.Find(Operator.Binary, candidate => scanner.Accept(candidate.Mark))?.Mark;
            var found = Array.FindIndex(Precedence, marks => marks.Contains(mark));
            if (found < level)
            {
                scanner.Position = position;
                return left;
            }

            left = Combine(left, mark!, ParseBinary(found + 1), location);
        }
    }

    private ScriptExpression ParseUnary()
    {
        var location = scanner.Location;
        if (++_terms > MaxTerms) throw new SourceException(location, $"the expression has more than {MaxTerms} terms");
        if (scanner.Accept("-")) return Combine(_ => new(0), "-", ParseUnary(), location);
        if (scanner.Accept("~")) return Combine(_ => new(-1), "^", ParseUnary(), location);
        if (scanner.Accept("!")) return Combine(_ => new(0), "==", ParseUnary(), location);
        if (scanner.Accept("+")) return ParseUnary();
        if (scanner.Next == '(') return scanner.InParentheses(ParseChoice);

        var word = scanner.ReadWord();
        if (word.Length == 0) throw scanner.Expected("a number or a name");
        if (char.IsAsciiDigit(word[0]))
            return ParseNumber(word) is { } number ? _ => new(number) : throw new SourceException(location, $"'{word}' is not a number");
        if (word == "SIZEOF_HEADERS") throw ScriptParser.Unsupported(word, location);
        return scanner.Next == '(' && word.All(letter => letter is (>= 'A' and <= 'Z') or '_' or '2')
            ? scanner.InParentheses(() => ParseCall(word, location))
            : layout => layout.ValueOf(word, location);
    }

    private ScriptExpression ParseCall(string function, SourceLocation location)
    {
        switch (function)
        {
            case "ALIGN" or "BLOCK":
                var first = ParseChoice();
                return scanner.Accept(",") ? Align(first, ParseChoice()) : Align(layout => layout.ValueOf(".", location), first);
            case "ABSOLUTE":
                var inner = ParseChoice();
                return layout => inner(layout) with { IsAddress = true };
            case "MAX" or "MIN":
                var left = ParseChoice();
                scanner.Expect(",");
                var right = ParseChoice();
                return layout => new[] { left(layout), right(layout) }.MaxBy(value => function == "MAX" ? value.Value : -value.Value);
        }

        var name = scanner.ReadWord("-");
        return function switch
        {
            "ORIGIN" => layout => new(layout.RegionNamed(name, location).Start, IsAddress: true),
            "LENGTH" => layout => new(layout.RegionNamed(name, location).Length),
            "ADDR" => layout => new(layout.OutputNamed(name, location).Address, IsAddress: true),
            "LOADADDR" => layout => new(layout.OutputNamed(name, location).LoadAddress, IsAddress: true),
            "SIZEOF" => layout => new(layout.OutputNamed(name, location).Size),
            "DEFINED" => layout => new(layout.IsDefined(name) ? 1 : 0),
            _ => throw ScriptParser.Unsupported(function, location),
        };
    }
}
