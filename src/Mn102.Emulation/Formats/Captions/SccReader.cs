using System.Globalization;
using System.Numerics;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Settings;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Formats.Captions;

/// <summary>
/// Reads a Scenarist (.scc) file. Each line is a timecode and byte pairs. Subtitle editors write the lines of close
/// cues out of order, so they are sorted first. Then each pair gets a frame of its own, as an encoder would give it.
/// </summary>
internal sealed class SccReader
{
    private const string Header = "Scenarist_SCC";
    private const int LongestQuote = 40;
    private const int PairDigits = 4;

    private static readonly string[] CommentMarks = ["//", "#", ";"];

    private readonly string _name;
    private readonly List<Cue> _cues = [];
    private InputWarning? _frameRateWarning;
    private InputWarning? _skippedLineWarning;

    private SccReader(string name) => _name = name;

    public static CaptionFile Read(string name, string text)
    {
        var reader = new SccReader(name);
        var lines = TextDecoder.NonBlankLines(text).Where(line => !IsComment(line.Text)).ToList();
        if (lines.Count == 0)
            throw new InputException(name, $"is empty, and an SCC caption file starts with '{Header} V1.0'");
        if (!IsHeader(lines[0].Text) && !StartsWithTimecode(lines[0].Text))
        {
            throw new InputException(
                name,
                lines[0].Number,
                $"not an SCC caption file, which starts with '{Header} V1.0'"
            );
        }
        foreach (var (number, line) in lines)
            reader.AddLine(new FilePosition(name, number), line);
        return reader.Finish();
    }

    private static bool IsComment(string line) =>
        Array.Exists(CommentMarks, mark => line.TrimStart().StartsWith(mark, StringComparison.Ordinal));

    /// <summary>Files that were joined have a header in the middle, perhaps with its byte-order mark.</summary>
    private static bool IsHeader(string line) =>
        line.Trim().TrimStart('\uFEFF').StartsWith(Header, StringComparison.OrdinalIgnoreCase);

    private static bool StartsWithTimecode(string line) =>
        WordsOf(line) is [var word, ..] && char.IsAsciiDigit(word[0]) && word.AsSpan().ContainsAny(":;");

    private static string[] WordsOf(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static string Shortened(string word) => word.Length > LongestQuote ? word[..LongestQuote] + "..." : word;

    private static IEnumerable<ushort> PairsOf(string word, FilePosition position)
    {
        if (word.Length % PairDigits != 0 || !word.All(char.IsAsciiHexDigit))
            throw position.Error($"'{Shortened(word)}' is not a byte pair; write four hex digits, like 9420");
        return word.Chunk(PairDigits)
            .Select(digits => ushort.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture));
    }

    /// <summary>00 is padding, with or without its parity bit.</summary>
    private static bool LacksParity(byte value) => value != 0 && BitOperations.PopCount(value) % 2 == 0;

    private static int BytesWithoutParity(ushort pair)
    {
        byte[] bytes = [(byte)(pair >> 8), (byte)pair];
        return bytes.Count(LacksParity);
    }

    private void AddLine(FilePosition position, string line)
    {
        if (IsHeader(line))
            return;
        var words = WordsOf(line).TakeWhile(word => !IsComment(word)).ToList();
        if (!char.IsAsciiDigit(words[0][0]))
        {
            _skippedLineWarning ??= new InputWarning(
                position.ToString(),
                "lines like this one, with no timecode, are skipped"
            );
            return;
        }

        var time = ReadTimecode(words[0], position);
        _cues.Add(new Cue(position, time, [.. words.Skip(1).SelectMany(word => PairsOf(word, position))]));
    }

    private Timecode ReadTimecode(string word, FilePosition position)
    {
        try
        {
            var time = Timecode.ParseCarrying(Shortened(word), out var frames);

            // Frame 30 comes from rounding, but a higher one from another frame rate.
            if (frames > Timecode.FramesPerSecond)
            {
                _frameRateWarning ??= new InputWarning(
                    position.ToString(),
                    $"{word} is not for 29.97 frames a second; its frames carry into seconds, so captions may come late"
                );
            }

            return _cues is [.., var previous] ? time.OnTheDayOf(previous.Time) : time;
        }
        catch (FormatException error)
        {
            throw position.Error(error.Message);
        }
    }

    private CaptionFile Finish()
    {
        List<long> frames = [];
        List<ushort> pairs = [];
        foreach (var cue in _cues.OrderBy(cue => cue.Time.Label))
        {
            // A line that is due while the one before is still being sent waits for it.
            var first = Math.Max(cue.Time.Frame, frames is [.., var last] ? last + 1 : 0);
            frames.AddRange(cue.Pairs.Select((_, index) => first + index));
            pairs.AddRange(cue.Pairs);
        }

        return new CaptionFile(_name, [.. frames], [.. pairs])
        {
            ReadingWarnings = [.. new[] { _skippedLineWarning, _frameRateWarning }.OfType<InputWarning>()],
            ParityWarning = ParityWarning(pairs),
        };
    }

    private InputWarning? ParityWarning(List<ushort> pairs)
    {
        if (_cues.Find(cue => cue.Pairs.Any(pair => BytesWithoutParity(pair) > 0)) is not { } first)
            return null;
        return new InputWarning(
            first.Position.ToString(),
            $"{pairs.Sum(BytesWithoutParity)} of the file's {2 * pairs.Count} bytes lack odd parity, "
                + "and will show as blocks or be lost; "
                + "if it was written without parity bits, give --add-parity (in YAML, add-parity: true)"
        );
    }

    private sealed record Cue(FilePosition Position, Timecode Time, ushort[] Pairs);
}
