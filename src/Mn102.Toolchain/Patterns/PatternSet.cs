using Mn102.Hardware.Input;

namespace Mn102.Toolchain.Patterns;

/// <summary>Characters or tiles with consecutive codes. Lower codes than the first are blank.</summary>
internal sealed class PatternSet
{
    public PatternSet(
        string file,
        PatternFormat format,
        int firstCode,
        IReadOnlyList<byte[]> patterns,
        Palette? palette = null
    )
    {
        File = file;
        Format = format;
        FirstCode = firstCode;
        Patterns = patterns;
        Palette = palette;
        CheckCodes(file, format, firstCode, patterns.Count);
    }

    /// <summary>Where they came from.</summary>
    public string File { get; }

    public PatternFormat Format { get; }

    public int FirstCode { get; }

    public IReadOnlyList<byte[]> Patterns { get; }

    /// <summary>Null for characters, which get their colours from VRAM.</summary>
    public Palette? Palette { get; }

    /// <summary>Whether dots that are meant to be seen have colour 0.</summary>
    public bool HasOpaqueColor0 { get; init; }

    /// <summary>How many codes take room in ROM, counting from 0.</summary>
    public int Codes => FirstCode + Patterns.Count;

    public static void CheckCodes(string file, PatternFormat format, int firstCode, int count)
    {
        if (firstCode + count > format.MaxCodes)
        {
            throw new InputException(
                file,
                $"{count} {format.Noun}s from code {firstCode} go past the last code, {format.MaxCodes - 1}"
            );
        }
    }

    public bool Uses(int color) => Patterns.Any(dots => dots.Contains((byte)color));

    /// <summary>As in ROM, where codes count downwards from the end.</summary>
    public byte[] ToBytes()
    {
        var bytes = new byte[Codes * Format.Bytes];
        for (var i = 0; i < Patterns.Count; i++)
            Format.Encode(Patterns[i], bytes.AsSpan((Patterns.Count - 1 - i) * Format.Bytes));
        return bytes;
    }
}
