using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>Reads the words and marks of a linker script, over blanks, line ends and comments.</summary>
internal sealed class ScriptScanner(SourceFile file, LineOrigin? origin = null)
{
    private readonly string _text = file.Text;
    private readonly WrittenLine[] _lines =
    [
        .. file.Text.Split('\n').Select((text, index) => new WrittenLine(file, index + 1, text, origin)),
    ];
    private readonly int[] _lineStarts =
    [
        0,
        .. Enumerable.Range(1, file.Text.Length).Where(index => file.Text[index - 1] == '\n'),
    ];
    private readonly PreprocessorLines _directives = new(file.Text);

    public int Position { get; set; }

    /// <summary>NUL at the end.</summary>
    public char Next
    {
        get
        {
            SkipBlanksAndComments();
            return Position < _text.Length ? _text[Position] : '\0';
        }
    }

    public bool AtEnd => Next == '\0' && Position == _text.Length;

    public SourceLocation Location
    {
        get
        {
            SkipBlanksAndComments();
            return At(Position);
        }
    }

    public SourceException Expected(string what) =>
        new(Location, $"expected {what}, found {(AtEnd ? "the end of the script" : $"'{Next}'")}");

    public bool IsNext(string mark) => Next == mark[0] && _text.AsSpan(Position).StartsWith(mark);

    public bool Accept(string mark)
    {
        if (!IsNext(mark))
            return false;
        Position += mark.Length;
        return true;
    }

    public void Expect(string mark)
    {
        if (!Accept(mark))
            throw Expected($"'{mark}'");
    }

    /// <summary>Reads the word only if it is one of the keywords.</summary>
    public bool AcceptWord(params string[] keywords)
    {
        var position = Position;
        if (Next != '"' && keywords.Contains(ReadWord()))
            return true;
        Position = position;
        return false;
    }

    /// <summary>A name, a number or a quoted text; empty if none is next.</summary>
    /// <param name="moreLetters">Those that a file name or a pattern may hold as well.</param>
    public string ReadWord(string moreLetters = "")
    {
        if (Accept("\""))
        {
            var close = _text.IndexOf('"', Position);
            if (close < 0)
                throw new SourceException(At(Position - 1), "this string has no closing quote");
            var quoted = _text[Position..close];
            Position = close + 1;
            return quoted;
        }

        bool IsLetter(char letter) => Scanner.IsWordLetter(letter) || moreLetters.Contains(letter);
        var start = Position;
        while (Position < _text.Length && IsLetter(_text[Position]))
            Position++;

        return _text[start..Position];
    }

    public string ReadName(string moreLetters = "") =>
        ReadWord(moreLetters) is { Length: > 0 } name ? name : throw Expected("a name");

    public T InParentheses<T>(Func<T> read)
    {
        Expect("(");
        var value = read();
        Expect(")");
        return value;
    }

    /// <summary>Skips to just after the mark.</summary>
    public void SkipPast(string mark)
    {
        while (!Accept(mark))
        {
            if (AtEnd)
                throw Expected($"'{mark}'");
            Position++;
        }
    }

    private void SkipBlanksAndComments()
    {
        while (Position < _text.Length)
        {
            if (char.IsWhiteSpace(_text[Position]))
                Position++;
            else if (_text.AsSpan(Position).StartsWith("/*"))
                Position = EndOfComment();
            else if (_text[Position] == '#')
                Position = EndOfHashComment();
            else
                return;
        }
    }

    private int EndOfComment()
    {
        var close = _text.IndexOf("*/", Position + 2, StringComparison.Ordinal);
        if (close < 0)
            throw new SourceException(At(Position), "this comment is never closed with */");
        return close + 2;
    }

    /// <summary>ld takes even <c>#if</c> for a comment, and would then read both branches.</summary>
    private int EndOfHashComment()
    {
        var location = At(Position);
        var rest = location.Line.Text[(location.Column - 1)..];
        return _directives.DirectiveOf(rest) is { } directive
            ? throw new SourceException(location, $"#{directive} needs the C preprocessor; run the script through cpp")
            : Position + rest.Length;
    }

    private SourceLocation At(int position)
    {
        var found = Array.BinarySearch(_lineStarts, position);
        var line = found < 0 ? ~found - 1 : found;
        return new SourceLocation(_lines[line], position - _lineStarts[line] + 1);
    }
}
