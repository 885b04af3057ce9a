using System.Globalization;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Images.Pictures;

namespace Mn102.Toolchain.Patterns;

/// <summary>
/// Colour words for a graphics palette: YM, blue, green and red, from the highest nibble down (manual p.183).
/// </summary>
internal sealed record Palette(IReadOnlyList<int> Words)
{
    private const int MaxEntries = 16;
    private const int RgbMask = 0xFFF;

    /// <summary>From one of a channel's 16 levels to the next, on the scale of 0 to 255.</summary>
    private const int Step = 17;

    /// <summary>From black to white, for tiles whose colours are not known.</summary>
    public static Palette Gray(int colors) =>
        new([.. Enumerable.Range(0, colors).Select(index => index * 15 / (colors - 1) * 0x111)]);

    public static Palette FromBytes(byte[] bytes) => new([.. bytes.Chunk(2).Select(pair => pair[0] | (pair[1] << 8))]);

    /// <summary>"gray", a list of colours, or a file: a PNG with a pixel for each entry, or raw words.</summary>
    public static Palette Parse(string option, string text, int colors)
    {
        var palette = text.ToLowerInvariant() switch
        {
            "gray" or "grey" => Gray(colors),
            var name when Path.GetExtension(name) is ".png" or ".bin" => Load(text),
            _ => ParseList(option, text),
        };
        var count = palette.Words.Count;
        if (count > MaxEntries)
            throw new InputException(option, $"a palette has at most {MaxEntries} entries, and this one has {count}");
        return new Palette([.. palette.Words.Take(colors)]);
    }

    public static bool IsTransparent(Rgba pixel) => pixel.A < 128;

    /// <summary>The nearest colour that the chip can show.</summary>
    public static int WordOf(Rgba pixel) => (Level(pixel.B) << 8) | (Level(pixel.G) << 4) | Level(pixel.R);

    /// <summary>
    /// The entry of that colour, or -1. Entry 0 is the last choice, because it is transparent after reset.
    /// </summary>
    public int IndexOf(int word)
    {
        for (var i = 1; i <= Words.Count; i++)
        {
            if ((Words[i % Words.Count] & RgbMask) == word)
                return i % Words.Count;
        }

        return -1;
    }

    public Rgba ColorOf(int index)
    {
        var word = index < Words.Count ? Words[index] : 0;
        byte Channel(int shift) => (byte)(((word >> shift) & 0xF) * Step);
        return index == 0 ? default : new Rgba(Channel(0), Channel(4), Channel(8));
    }

    public byte[] ToBytes() => [.. Words.SelectMany(word => new[] { (byte)word, (byte)(word >> 8) })];

    public override string ToString() => string.Join(',', Words.Select(word => $"0x{word:X4}"));

    private static int Level(byte channel) => (channel + (Step / 2)) / Step;

    private static Palette Load(string path)
    {
        var bytes = UserFiles.ReadBytes(path);
        if (path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
        {
            var picture = Picture.FromPng(path, bytes);
            var pixels = Enumerable.Range(0, picture.Height).SelectMany(y => picture.Row(y).ToArray());
            return new Palette([.. pixels.Select(WordOf)]);
        }

        if (bytes.Length == 0 || bytes.Length % 2 != 0)
        {
            throw new InputException(
                path,
                $"a palette has two bytes for each colour, and this file has {bytes.Length}"
            );
        }
        return FromBytes(bytes);
    }

    private static Palette ParseList(string option, string text) =>
        new([.. text.Split(',', StringSplitOptions.TrimEntries).Select(color => ParseColor(option, color))]);

    private static int ParseColor(string option, string text)
    {
        static int? Hex(string digits) =>
            int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value)
                ? value
                : null;
        return text switch
        {
            ['#', .. { Length: 6 } digits] when Hex(digits) is { } rgb => WordOf(
                new Rgba((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb)
            ),
            ['0', 'x' or 'X', .. { Length: <= 4 } digits] when Hex(digits) is { } word => word,
            _ => throw new InputException(
                option,
                $"'{text}' is not #RRGGBB, a colour word such as 0x0F00, 'gray', or a .png or .bin file"
            ),
        };
    }
}
