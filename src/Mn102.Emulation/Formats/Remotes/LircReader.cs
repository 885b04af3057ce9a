using Mn102.Emulation.Settings;
using Mn102.Files;

namespace Mn102.Emulation.Formats.Remotes;

/// <summary>
/// Reads a lircd.conf. It holds remotes, each with settings and a list of keys. Here they are only sorted into
/// <see cref="LircRemote"/>s, as words; <see cref="LircEncoder"/> gives the words their meaning.
/// </summary>
internal sealed class LircReader
{
    private readonly List<LircRemote> _remotes = [];
    private Block _block = Block.Outside;

    private enum Block
    {
        Outside,
        Remote,
        Codes,
        RawCodes,
    }

    private LircRemote Remote => _remotes[^1];

    public static bool Recognises(string text) =>
        TextDecoder.NonBlankLines(text).Any(line => BeginsRemote(WordsOf(line.Text)));

    public static List<NamedSignal> Read(string path, string text)
    {
        var reader = new LircReader();
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            if (WordsOf(line) is [_, ..] words)
                reader.AddLine(words, new FilePosition(path, number));
        }

        List<NamedSignal> signals = [];
        HashSet<string> earlierNames = [];
        foreach (var remote in reader._remotes)
        {
            foreach (var key in remote.Keys)
            {
                var name = earlierNames.Contains(key.Name) ? $"{remote.Name}:{key.Name}" : key.Name;
                signals.Add(new NamedSignal(name, () => new LircEncoder(remote).Signal(key)));
            }

            earlierNames.UnionWith(remote.Keys.Select(key => key.Name));
        }

        return signals;
    }

    /// <summary>A word that begins with # begins a comment, unless it follows the word "name".</summary>
    private static string[] WordsOf(string line)
    {
        var words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return [.. words.TakeWhile((word, index) => word[0] != '#' || (index == 1 && Is(words[0], "name")))];
    }

    private static bool Is(string word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    private static bool BeginsRemote(string[] words) =>
        words is [var first, var second, ..] && Is(first, "begin") && Is(second, "remote");

    /// <summary>The block that a line such as "begin codes" leads into; null for any other line.</summary>
    private static Block? BlockAfter(string[] words) =>
        string.Join(' ', words.Take(2)).ToLowerInvariant() switch
        {
            "begin codes" => Block.Codes,
            "begin raw_codes" => Block.RawCodes,
            "end codes" or "end raw_codes" => Block.Remote,
            "end remote" => Block.Outside,
            _ => null,
        };

    private void AddLine(string[] words, FilePosition position)
    {
        if (BeginsRemote(words))
        {
            _remotes.Add(new LircRemote(position));
            _block = Block.Remote;
            return;
        }

        // Files that people sent in often have their notes around the remotes.
        if (_block == Block.Outside)
            return;
        if (BlockAfter(words) is { } next)
        {
            _block = next;
            return;
        }

        var values = words[1..].Select(word => new LircWord(word, position)).ToList();
        if (_block == Block.Remote)
            Remote.Settings[words[0]] = values;
        else if (_block == Block.Codes)
            Remote.Keys.Add(new LircKey(words[0], IsRaw: false, values, position));
        else
            AddRawLine(words, position);
    }

    private void AddRawLine(string[] words, FilePosition position)
    {
        var isNamed = Is(words[0], "name") && words.Length > 1;
        if (isNamed)
            Remote.Keys.Add(new LircKey(words[1], IsRaw: true, [], position));
        if (Remote.Keys is not [.., { IsRaw: true } key])
            throw position.Error("raw times need a line 'name KEY' above them");
        key.Numbers.AddRange(words.Skip(isNamed ? 2 : 0).Select(word => new LircWord(word, position)));
    }
}
