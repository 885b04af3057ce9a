using System.Buffers;
using System.Globalization;
using Mn102.Emulation.Settings;
using Mn102.Files;

namespace Mn102.Emulation.Formats.Remotes;

/// <summary>
/// Reads Pronto hex, in which a signal is a list of four-digit words: its kind, the carrier's period, the number of
/// mark and space pairs that are sent once, the number that are repeated, and then those pairs in carrier cycles.
/// There is no file format, only lists that people paste. So a signal's name may stand in front of it or on the line
/// above, and a line that holds too few words is continued by the next.
/// </summary>
internal static class ProntoReader
{
    private const int HeaderWords = 4;
    private const double MicrosecondsPerCount = 0.241246;

    // The kinds of signal. The first two list times, and the others give the numbers of a known format.
    private const int Learned = 0x0000;
    private const int Unmodulated = 0x0100;
    private const int Rc5 = 0x5000;
    private const int Rc6 = 0x6000;
    private const int Nec = 0x900A;

    private static readonly char[] Separators = [' ', '\t', '\u00A0', ',', ';', ':', '=', '"'];
    private static readonly SearchValues<char> SeparatorSearch = SearchValues.Create(Separators);

    public static List<NamedSignal> Read(string path, string text)
    {
        List<Code> codes = [];
        string? nameAbove = null;
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            if (line.TrimStart() is ['#', ..] or ['/', '/', ..])
                continue;
            var (name, words) = Split(line);
            if (name.Length == 0 && codes is [.., { IsComplete: false } open])
            {
                open.Words.AddRange(words);
            }
            else if (words.Count < HeaderWords)
            {
                nameAbove = line.Trim().Trim(Separators);
            }
            else
            {
                var ordinal = (codes.Count + 1).ToString(CultureInfo.InvariantCulture);
                if (name.Length == 0)
                    name = nameAbove ?? ordinal;
                codes.Add(new Code(name, words, new FilePosition(path, number)));
                nameAbove = null;
            }
        }

        return codes.ConvertAll(code => new NamedSignal(code.Name, () => Signal(code)));
    }

    /// <summary>The words at the end of the line, and whatever stands in front of them.</summary>
    private static (string Name, List<int> Words) Split(string line)
    {
        List<int> words = [];
        var rest = line.AsSpan().TrimEnd(Separators);
        while (!rest.IsEmpty)
        {
            var start = rest.LastIndexOfAny(SeparatorSearch) + 1;
            if (WordOf(rest[start..]) is not { } word)
                break;
            words.Add(word);
            rest = rest[..start].TrimEnd(Separators);

            // What stands before a colon or an equals sign is a name, even if it is 1080.
            if (line.AsSpan(rest.Length..start).ContainsAny(':', '='))
                break;
        }

        words.Reverse();
        return (rest.TrimStart(Separators).ToString(), words);
    }

    private static int? WordOf(ReadOnlySpan<char> text)
    {
        var digits = text is ['0', 'x' or 'X', ..] ? text[2..] : text;
        var isNumber = int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var word);
        return isNumber && digits.Length == 4 ? word : null;
    }

    private static IrSignal Signal(Code code)
    {
        var words = code.Words;
        if (code.Kind is not (Learned or Unmodulated or Rc5 or Rc6 or Nec))
            throw code.Position.Error($"the Pronto kind {code.Kind:X4} is not one of 0000, 0100, 5000, 6000 and 900A");
        if (words.Count != code.FullLength)
        {
            throw code.Position.Error(
                $"the signal '{code.Name}' has {words.Count} words, but its header promises {code.FullLength}"
            );
        }
        Bursts.CheckCount(words.Count - HeaderWords, code.Position);
        if (words.Count == HeaderWords || code.CarrierPeriod == 0)
            throw code.Position.Error($"the signal '{code.Name}' has no data");

        var first = (uint)words[HeaderWords];
        var second = (uint)words[HeaderWords + 1];
        return code.Kind switch
        {
            Rc5 => IrFormats.Rc5(first, second),
            Rc6 => IrFormats.Rc6(first, second),
            Nec => IrFormats.Nec([(byte)(first >> 8), (byte)first, (byte)(second >> 8), (byte)second]),
            _ => Timed(code),
        };
    }

    private static IrSignal Timed(Code code)
    {
        var cycle = code.CarrierPeriod * MicrosecondsPerCount;
        var times = code.Words.Skip(HeaderWords).Select(cycles => cycles * cycle).ToList();
        var once = Bursts.Of(times.Take(2 * code.PairsSentOnce)).ToTicks();
        var repeat = Bursts.Of(times.Skip(2 * code.PairsSentOnce)).ToTicks();
        if (once.Length + repeat.Length == 0)
            throw code.Position.Error($"the signal '{code.Name}' has no data");
        return new IrSignal(once.Length > 0 ? once : repeat, repeat);
    }

    private sealed record Code(string Name, List<int> Words, FilePosition Position)
    {
        public int Kind => Words[0];

        public int CarrierPeriod => Words[1];

        public int PairsSentOnce => Words[2];

        public int PairsRepeated => Words[3];

        public int FullLength => HeaderWords + (2 * (PairsSentOnce + PairsRepeated));

        public bool IsComplete => Words.Count >= FullLength;
    }
}
