using System.Globalization;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Toolchain.Patterns;

/// <summary>Reads a font in the Glyph Bitmap Distribution Format. Glyphs are numbered by ENCODING.</summary>
internal sealed class BdfReader
{
    private const int MaxSize = 1024;
    private const int MaxDots = 1 << 24;
    private const int SniffedBytes = 4096;

    private readonly string _file;
    private readonly IEnumerator<(int Number, string Text)> _lines;
    private string[] _words = [];
    private int _line;
    private int _dots;

    private BdfReader(string file, string text)
    {
        _file = file;
        _lines = TextDecoder.NonBlankLines(text).GetEnumerator();
    }

    private string Keyword => _words[0].ToUpperInvariant();

    public static bool Recognizes(string file, byte[] bytes) =>
        file.EndsWith(".bdf", StringComparison.OrdinalIgnoreCase)
        || TextDecoder
            .Decode(bytes.AsSpan(0, Math.Min(bytes.Length, SniffedBytes)))
            .Contains("STARTFONT", StringComparison.Ordinal);

    public static BitmapFont Read(string file, byte[] bytes)
    {
        FileLimits.Check(file, bytes.Length, FileLimits.Data);
        return new BdfReader(file, TextDecoder.Decode(bytes)).ReadFont();
    }

    private BitmapFont ReadFont()
    {
        if (!TryAdvance() || Keyword != "STARTFONT")
            throw new InputException(_file, "not a BDF font: it does not start with STARTFONT");
        Box? bounds = null;
        Dictionary<int, Glyph> glyphs = [];
        while (Advance("ENDFONT") != "ENDFONT")
        {
            switch (Keyword)
            {
                case "FONTBOUNDINGBOX":
                    bounds = ReadBox();
                    break;
                case "STARTCHAR":
                    ReadGlyph(bounds ?? throw Error("expected FONTBOUNDINGBOX before the first glyph"), glyphs);
                    break;
                case "BITMAP" or "ENDCHAR":
                    throw Error($"{Keyword} without STARTCHAR");
                case "SIZE" when _words is [_, _, _, _, not "1"]:
                case "BITS_PER_PIXEL" when _words is [_, not "1"]:
                    throw Error("the font has grey levels; save it with one bit a pixel");
            }
        }

        return bounds is null || glyphs.Count == 0
            ? throw new InputException(_file, "the font has no glyph with an ENCODING")
            : new BitmapFont(_file, bounds.Top, bounds.Height, glyphs);
    }

    private void ReadGlyph(Box box, Dictionary<int, Glyph> glyphs)
    {
        int? encoding = null;
        int? advance = null;
        while (Advance("BITMAP") != "BITMAP")
        {
            switch (Keyword)
            {
                case "ENCODING":
                    encoding = Number(1, -1, int.MaxValue);
                    if (glyphs.ContainsKey(encoding.Value))
                        throw Error($"a second glyph has ENCODING {encoding}");
                    break;
                case "DWIDTH":
                    advance = Number(1, -MaxSize, MaxSize);
                    break;
                case "BBX":
                    box = ReadBox();
                    break;
                case "STARTCHAR" or "ENDCHAR" or "ENDFONT":
                    throw Error($"expected BITMAP before {Keyword}");
            }
        }

        if (encoding is not { } number)
            throw Error("the glyph has no ENCODING");
        var name = $"character 0x{number:X} (line {_line})";
        var dots = ReadBitmap(box);
        if (number >= 0)
            glyphs[number] = new Glyph(name, advance ?? box.Width, dots);
    }

    private List<(int, int)> ReadBitmap(Box box)
    {
        List<(int, int)> dots = [];
        var rows = 0;
        for (; Advance("ENDCHAR") != "ENDCHAR"; rows++)
        {
            if (rows == box.Height)
                throw Error($"expected ENDCHAR, as BBX gives the glyph {box.Height} rows");
            if (_words is not [var row] || !row.All(char.IsAsciiHexDigit) || row.Length * 4 < box.Width)
                throw Error($"expected a row of {box.Width} dots in hexadecimal");
            for (var x = 0; x < box.Width; x++)
            {
                var digit = "0123456789ABCDEF".IndexOf(char.ToUpperInvariant(row[x / 4]));
                if ((digit & (8 >> (x % 4))) != 0)
                    dots.Add((box.Left + x, box.Top + rows));
            }
        }

        _dots += dots.Count;
        if (_dots > MaxDots)
            throw Error($"the glyphs have more than the limit of {MaxDots} dots");
        return rows == box.Height || box.Width == 0
            ? dots
            : throw Error($"the glyph has {rows} rows, but BBX gives it {box.Height}");
    }

    /// <summary>BDF counts upwards from the baseline to the lowest row.</summary>
    private Box ReadBox()
    {
        var width = Number(1, 0, MaxSize);
        var height = Number(2, 0, MaxSize);
        return new Box(width, height, Left: Number(3, -MaxSize, MaxSize), Top: -height - Number(4, -MaxSize, MaxSize));
    }

    private int Number(int index, int min, int max)
    {
        var word = _words.ElementAtOrDefault(index);
        var isNumber = int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value);
        if (!isNumber || value < min || value > max)
            throw Error($"value {index} of {Keyword} must be a whole number from {min} to {max}");
        return value;
    }

    private string Advance(string awaited) => TryAdvance() ? Keyword : throw Error($"the file ends before {awaited}");

    private bool TryAdvance()
    {
        while (_lines.MoveNext())
        {
            _line = _lines.Current.Number;
            _words = _lines.Current.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (Keyword != "COMMENT")
                return true;
        }

        return false;
    }

    private InputException Error(string cause) => new(_file, _line, cause);

    private sealed record Box(int Width, int Height, int Left, int Top);
}
