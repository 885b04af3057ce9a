using System.Globalization;
using Mn102.Emulation.Settings;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Board.Video;

/// <summary>The byte pairs of a Scenarist (.scc) file, one to a frame, with their parity bits as the file gives them.</summary>
public sealed class CaptionFile
{
    /// <summary>Two nulls with odd parity: what is sent between captions.</summary>
    internal const ushort Idle = 0x8080;

    private const string Header = "Scenarist_SCC";
    private const int LongestQuote = 40;

    private readonly List<long> _frames = [];
    private readonly List<ushort> _pairs = [];

    private CaptionFile(string name) => Name = name;

    internal string Name { get; }

    /// <summary>Null for a file without captions.</summary>
    internal long? FirstFrame => _frames.Count > 0 ? _frames[0] : null;

    /// <summary>Reads a file.</summary>
    /// <exception cref="InputException">It cannot be read, or is not an SCC file.</exception>
    public static CaptionFile Load(string path) => Parse(path, UserFiles.ReadText(path, FileLimits.Data));

    internal static CaptionFile? Load(FileName? file) => file is { Path: var path } ? Load(path) : null;

    internal static CaptionFile Parse(string name, string text)
    {
        var file = new CaptionFile(name);
        var isFirstLine = true;
        (Timecode Time, string Text) previous = default;
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (!words[0].TrimStart('\uFEFF').StartsWith(Header, StringComparison.OrdinalIgnoreCase))
            {
                if (isFirstLine && !(char.IsAsciiDigit(words[0][0]) && words[0].Contains(':')))
                    throw new InputException(name, number, $"not an SCC caption file, which starts with '{Header} V1.0'");

                var time = ReadTimecode(name, number, words[0]);
                if (time.Label < previous.Time.Label)
                    throw new InputException(name, number, $"{words[0]} is earlier than {previous.Text} above it; put the lines in order");
                file.AddLine(number, time, words.AsSpan(1));
                previous = (time, words[0]);
            }

            isFirstLine = false;
        }

        return isFirstLine ? throw new InputException(name, $"is empty, and an SCC caption file starts with '{Header} V1.0'") : file;
    }

    /// <summary>The first byte is the high one.</summary>
    internal ushort? PairAt(long frame) => _frames.BinarySearch(frame) is >= 0 and var index ? _pairs[index] : null;

    private static string Shortened(string word) => word.Length > LongestQuote ? word[..LongestQuote] + "..." : word;

    private static Timecode ReadTimecode(string name, int line, string word)
    {
        try
        {
            return Timecode.Parse(Shortened(word));
        }
        catch (FormatException error)
        {
            throw new InputException(name, line, error.Message);
        }
    }

    /// <summary>A line that is due while the one before is still being sent waits for it, as in an encoder.</summary>
    private void AddLine(int line, Timecode time, ReadOnlySpan<string> words)
    {
        var frame = Math.Max(time.Frame, _frames.Count > 0 ? _frames[^1] + 1 : 0);
        foreach (var word in words)
        {
            if (word.Length != 4 || !ushort.TryParse(word, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var pair))
                throw new InputException(Name, line, $"'{Shortened(word)}' is not a byte pair; write four hex digits, like 9420");
            _frames.Add(frame++);
            _pairs.Add(pair);
        }
    }
}
