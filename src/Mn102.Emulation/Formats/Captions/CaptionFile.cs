using System.Numerics;
using Mn102.Emulation.Formats.Captions;
using Mn102.Emulation.Settings;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// The byte pairs of a Scenarist (.scc) file, one to a frame, with their parity bits as the file gives them.
/// </summary>
public sealed class CaptionFile
{
    /// <summary>Two nulls with odd parity: what is sent between captions.</summary>
    internal const ushort Idle = 0x8080;

    internal CaptionFile(string name, long[] frames, ushort[] pairs)
    {
        Name = name;
        Frames = frames;
        Pairs = pairs;
    }

    internal string Name { get; }

    /// <summary>The frame of each pair, in rising order.</summary>
    internal long[] Frames { get; }

    /// <summary>The first byte is the high one.</summary>
    internal ushort[] Pairs { get; }

    internal InputWarning[] ReadingWarnings { get; init; } = [];

    internal InputWarning? ParityWarning { get; init; }

    internal InputWarning[] Warnings => ParityWarning is null ? ReadingWarnings : [.. ReadingWarnings, ParityWarning];

    /// <summary>Null for a file without captions.</summary>
    internal long? FirstFrame => Frames.Length > 0 ? Frames[0] : null;

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputException">It cannot be read, or is not an SCC file.</exception>
    public static CaptionFile Load(string path) => Parse(path, UserFiles.ReadText(path, FileLimits.Data));

    internal static CaptionFile? Load(FileName? file) => file is { Path: var path } ? Load(path) : null;

    internal static CaptionFile Parse(string name, string text) => SccReader.Read(name, text);

    /// <summary>The same captions with odd parity in every byte.</summary>
    internal CaptionFile WithParity()
    {
        var pairs = Array.ConvertAll(Pairs, pair => (ushort)((WithOddParity(pair >> 8) << 8) | WithOddParity(pair)));
        return new CaptionFile(Name, Frames, pairs) { ReadingWarnings = ReadingWarnings };
    }

    internal ushort? PairAt(long frame)
    {
        var index = Array.BinarySearch(Frames, frame);
        return index >= 0 ? Pairs[index] : null;
    }

    private static int WithOddParity(int value)
    {
        var code = value & 0x7F;
        return BitOperations.PopCount((uint)code) % 2 == 0 ? code | 0x80 : code;
    }
}
