using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>Reads the words, marks and literals of one statement. Blanks between them are skipped.</summary>
internal sealed class Scanner
{
    private Statement _statement;
    private string _text = "";
    private int _end;

    /// <summary>Set it back to an earlier value to read again from there.</summary>
    public int Position { get; set; }

    /// <summary>The next character that is not a blank; NUL at the end.</summary>
    public char Next
    {
        get
        {
            SkipBlanks();
            return Here;
        }
    }

    public bool AtEnd => Next == '\0' && Position == _end;

    /// <summary>Where the next word or mark starts.</summary>
    public SourceLocation Location
    {
        get
        {
            SkipBlanks();
            return new SourceLocation(_statement.Line, Position + 1);
        }
    }

    /// <summary>What has not been read yet.</summary>
    public ReadOnlySpan<char> Rest => _text.AsSpan(Position.._end).Trim();

    private char Here => Position < _end ? _text[Position] : '\0';

    public static bool IsWordLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '$';

    public void Start(Statement statement)
    {
        _statement = statement;
        _text = statement.Code;
        Position = statement.Start;
        _end = statement.End;
    }

    public SourceException Expected(string what) =>
        new(Location, $"expected {what}, found {(AtEnd ? "the end of the statement" : $"'{Next}'")}");

    public bool Accept(string mark)
    {
        if (Next != mark[0] || !_text.AsSpan(Position.._end).StartsWith(mark))
            return false;
        Position += mark.Length;
        return true;
    }

    public void Expect(string mark)
    {
        if (!Accept(mark))
            throw Expected($"'{mark}'");
    }

    public string ReadRest()
    {
        var rest = Rest.ToString();
        Position = _end;
        return rest;
    }

    /// <summary>A name or a number as written; empty if neither is next.</summary>
    public ReadOnlySpan<char> ReadWord()
    {
        SkipBlanks();
        var start = Position;
        while (IsWordLetter(Here))
            Position++;
        // In x'1F' and b'101', the quotes and the digits between them belong to the word.
        var quotedDigits = Here == '\'' ? NumberLiteral.QuotedDigits(_text.AsSpan(0, _end), Position) : 0;
        if (quotedDigits > 0)
            Position += quotedDigits + 2;
        return _text.AsSpan(start..Position);
    }

    public string ReadName() =>
        !char.IsAsciiDigit(Next) && ReadWord() is { Length: > 0 } name ? name.ToString() : throw Expected("a name");

    /// <summary>A quoted string with C's escapes. Strings side by side are joined.</summary>
    public byte[] ReadString()
    {
        List<byte> bytes = [];
        do
        {
            var start = Location;
            if (!Accept("\""))
                throw Expected("a string in double quotes");
            while (Here != '"')
            {
                if (Position >= _end)
                    throw new SourceException(start, "this string has no closing quote");
                if (Here == '\\')
                {
                    bytes.Add((byte)ReadEscape());
                    continue;
                }

                var length = _text.AsSpan(Position.._end).IndexOfAny('"', '\\');
                if (length < 0)
                    length = _end - Position;
                bytes.AddRange(_statement.Line.File.StringEncoding.GetBytes(_text, Position, length));
                Position += length;
            }

            Position++;
        } while (Next == '"');
        return [.. bytes];
    }

    /// <summary>A quoted string as text, with its backslashes kept: a file name or a message.</summary>
    public string ReadQuotedText()
    {
        if (Next != '"')
            throw Expected("a string in double quotes");
        var start = Position + 1;
        var end = StatementSplitter.EndOfQuoted(_text.AsSpan(0, _end), Position);
        if (end < start || _text[end] != '"')
            throw new SourceException(Location, "this string has no closing quote");
        Position = end + 1;
        return _text[start..end];
    }

    /// <summary>The rest of <c>'A'</c> or <c>'A</c>, after the opening quote.</summary>
    public int ReadCharacter()
    {
        if (Position >= _end)
            throw Expected("a character");
        var value = Here == '\\' ? ReadEscape() : _text[Position++];
        if (Here == '\'')
            Position++;
        return value;
    }

    private void SkipBlanks()
    {
        while (Position < _end && char.IsWhiteSpace(_text[Position]))
            Position++;
    }

    private int ReadEscape()
    {
        Position++;
        if (Position >= _end)
            throw Expected("a character after the backslash");

        // GNU takes 8 and 9 for octal digits, and any number of hexadecimal ones.
        if (char.IsAsciiDigit(Here))
            return ReadDigits(radix: 8, digits: 10, atMost: 3);
        return _text[Position++] switch
        {
            'x' or 'X' => ReadDigits(radix: 16, digits: 16, atMost: int.MaxValue),
            'b' => '\b',
            'f' => '\f',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\v',
            var other => other,
        };
    }

    private int ReadDigits(int radix, int digits, int atMost)
    {
        var value = 0;
        for (var count = 0; count < atMost && NumberLiteral.Digit(Here) < digits; count++)
            value = (value * radix) + NumberLiteral.Digit(_text[Position++]);
        return value & 0xFF;
    }
}
