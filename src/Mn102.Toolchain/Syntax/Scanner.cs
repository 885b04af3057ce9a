using System.Text;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>Reads the words, marks and literals of one statement. Blanks between them are skipped.</summary>
internal sealed class Scanner(Statement statement)
{
    private readonly string _text = statement.Text;

    /// <summary>Set it back to an earlier value to read again from there.</summary>
    public int Position { get; set; }

    /// <summary>The next character that is not a blank; NUL at the end.</summary>
    public char Next
    {
        get
        {
            while (Position < _text.Length && char.IsWhiteSpace(_text[Position])) Position++;
            return Here;
        }
    }

    public bool AtEnd => Next == '\0' && Position == _text.Length;

    /// <summary>Where the next word or mark starts.</summary>
    public SourceLocation Location
    {
        get
        {
            _ = Next;
            return statement.Start with { Column = statement.Start.Column + Position };
        }
    }

    private char Here => Position < _text.Length ? _text[Position] : '\0';

    public SourceException Expected(string what) =>
        new(Location, $"expected {what}, found {(AtEnd ? "the end of the statement" : $"'{Next}'")}");

    public bool Accept(string mark)
    {
        if (Next != mark[0] || !_text.AsSpan(Position).StartsWith(mark)) return false;
        Position += mark.Length;
        return true;
    }

    public void Expect(string mark)
    {
        if (!Accept(mark)) throw Expected($"'{mark}'");
    }

    /// <summary>A name or a number as written; empty if neither is next.</summary>
    public string ReadWord()
    {
        _ = Next;
        var start = Position;
        while (char.IsAsciiLetterOrDigit(Here) || Here is '_' or '.' or '$') Position++;
        return _text[start..Position];
    }

    public string ReadName() => !char.IsAsciiDigit(Next) && ReadWord() is { Length: > 0 } name ? name : throw Expected("a name");

    /// <summary>A quoted string with C's escapes, as UTF-8.</summary>
    public byte[] ReadString()
    {
        var start = Location;
        if (!Accept("\"")) throw Expected("a string in double quotes");
        List<byte> bytes = [];
        while (Here != '"')
        {
            if (Position >= _text.Length) throw new SourceException(start, "this string has no closing quote");
            if (Here == '\\')
            {
                bytes.Add((byte)ReadEscape());
                continue;
            }

            var length = char.IsSurrogatePair(_text, Position) ? 2 : 1;
            bytes.AddRange(Encoding.UTF8.GetBytes(_text, Position, length));
            Position += length;
        }

        Position++;
        return [.. bytes];
    }

    /// <summary>The rest of <c>'A'</c> or <c>'A</c>, after the opening quote.</summary>
    public int ReadCharacter()
    {
        if (Position >= _text.Length) throw Expected("a character");
        var value = Here == '\\' ? ReadEscape() : _text[Position++];
        if (Here == '\'') Position++;
        return value;
    }

    private int ReadEscape()
    {
        if (++Position >= _text.Length) throw Expected("a character after the backslash");
        if (Here is >= '0' and <= '7') return ReadDigits(radix: 8, atMost: 3);

        return _text[Position++] switch
        {
            'x' => ReadDigits(radix: 16, atMost: 2),
            'b' => '\b',
            'f' => '\f',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\v',
            var other => other,
        };
    }

    private int ReadDigits(int radix, int atMost)
    {
        var value = 0;
        for (var count = 0; count < atMost && NumberLiteral.Digit(Here) < radix; count++)
            value = (value * radix) + NumberLiteral.Digit(_text[Position++]);
        return value;
    }
}
