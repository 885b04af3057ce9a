using System.Globalization;
using System.Text;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation;

/// <summary>What the character codes of a font stand for, so that the OSD's text layer can be read as text.</summary>
public sealed class CharacterMap
{
    private const int Codes = 1024;

    /// <summary>The characters of CEA-608 that Latin-1 lacks, in the gap that it leaves from 0x7F.</summary>
    private const string BeyondLatin1 = "█™♪‘’“”—℠•┌┐└┘";
    private const int GapStart = 0x7F;

    private readonly Func<int, string?> _textOf;

    private CharacterMap(Func<int, string?> textOf) => _textOf = textOf;

    /// <summary>
    /// Latin-1, with the other closed-caption characters from 0x7F on, as in the built-in firmware's font.
    /// </summary>
    public static CharacterMap Default { get; } = new(DefaultTextOf);

    /// <summary>What it was read from, for a snapshot to carry; null for the default map.</summary>
    internal string? Text { get; private init; }

    /// <summary>The text for a code; a space if the map has none.</summary>
    public string this[int code] => _textOf(code) ?? " ";

    /// <summary>
    /// Reads lines such as <c>41=A</c> and <c>30-39=0123456789</c>; docs/osd.md describes the format.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or is no character map.</exception>
    public static CharacterMap Load(string path)
    {
        var content = TextDecoder.Decode(UserFiles.ReadBytes(path, FileLimits.Table), out var isLegacy);
        if (isLegacy)
            RefuseAllButAscii(path, content);
        return Parse(path, content);
    }

    internal static CharacterMap Parse(string file, string content)
    {
        Dictionary<int, (string Text, int Line)> entries = [];
        foreach (var (number, line) in TextDecoder.NonBlankLines(content))
        {
            if (IsComment(line))
                continue;
            InputException Error(string cause) => new(file, number, cause);

            var (firstCode, texts) = ParseLine(line, Error);
            foreach (var (index, text) in texts.Index())
            {
                var code = firstCode + index;
                if (!entries.TryAdd(code, (text, number)))
                    throw Error($"code {code:X} is already given on line {entries[code].Line}");
            }
        }

        if (entries.Count == 0)
            throw new InputException(file, "has no entries; write lines such as 41=A");
        return new CharacterMap(code => entries.GetValueOrDefault(code).Text) { Text = content };
    }

    private static string? DefaultTextOf(int code) =>
        code switch
        {
            (>= 0x20 and < GapStart) or (> 0xA0 and <= 0xFF) => ((char)code).ToString(),
            >= GapStart when code - GapStart < BeyondLatin1.Length => BeyondLatin1[code - GapStart].ToString(),
            _ => null,
        };

    /// <summary>A map is for a foreign alphabet, so a guess at its code page would most likely be wrong.</summary>
    private static void RefuseAllButAscii(string path, string content)
    {
        foreach (var (number, line) in TextDecoder.NonBlankLines(content))
        {
            if (!IsComment(line) && !Ascii.IsValid(line))
                throw new InputException(path, number, "this line is in an unknown code page; save the file as UTF-8");
        }
    }

    private static (int FirstCode, List<string> Texts) ParseLine(string line, Func<string, InputException> error)
    {
        int CodeOf(string text) =>
            ParseCode(text)
            ?? throw error($"'{text.Trim()}' is not a character code; write it in hex, from 0 to {Codes - 1:X}");

        if (line.Split('=', 2) is not [var codes, var value])
            throw error("expected CODE=TEXT, such as 41=A or 30-39=0123456789");
        var range = Array.ConvertAll(codes.Split('-', 2), CodeOf);
        var texts = range.Length == 1 ? [Unquote(value)] : Characters(Unquote(value));
        var count = range[^1] - range[0] + 1;
        if (count < 1)
            throw error($"the range {codes.Trim()} runs backwards");
        if (texts.Count != count)
            throw error($"the range {codes.Trim()} needs {count} characters, but has {texts.Count}");
        return (range[0], texts);
    }

    private static bool IsComment(string line) => line.TrimStart().StartsWith('#');

    private static int? ParseCode(string text)
    {
        var digits = text.Trim();
        if (digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
            digits = digits[2..];
        var isHex = uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code);
        return isHex && code < Codes ? (int)code : null;
    }

    private static string Unquote(string value) =>
        value.Trim() switch
        {
            "" => " ",
            ['"', .. { Length: > 0 } quoted, '"'] => quoted,
            var plain => plain,
        };

    /// <summary>A letter and its accents count as one.</summary>
    private static List<string> Characters(string text)
    {
        List<string> characters = [];
        var elements = StringInfo.GetTextElementEnumerator(text);
        while (elements.MoveNext())
            characters.Add(elements.GetTextElement());
        return characters;
    }
}
