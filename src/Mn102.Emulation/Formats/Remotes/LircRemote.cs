using System.Globalization;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Formats.Remotes;

/// <summary>One remote of a lircd.conf. A setting that is not given is 0.</summary>
internal sealed class LircRemote(FilePosition position)
{
    public FilePosition Position => position;

    public Dictionary<string, List<LircWord>> Settings { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<LircKey> Keys { get; } = [];

    public string Name => Settings.GetValueOrDefault("name") is [var word, ..] ? word.Text : "remote";

    public IEnumerable<string> Flags =>
        from word in Settings.GetValueOrDefault("flags") ?? []
        from flag in word.Text.Split('|', StringSplitOptions.RemoveEmptyEntries)
        select flag.ToUpperInvariant();

    public ulong Number(string setting, ulong max = ulong.MaxValue) => Word(setting, 0)?.Number(max) ?? 0;

    public double Time(string setting, int index = 0) => Word(setting, index)?.Time() ?? 0;

    public (double Mark, double Space) Pair(string setting) => (Time(setting, 0), Time(setting, 1));

    private LircWord? Word(string setting, int index) => Settings.GetValueOrDefault(setting)?.ElementAtOrDefault(index);
}

/// <summary>Its numbers are times if it is raw, and otherwise codes that are sent one after another.</summary>
internal sealed record LircKey(string Name, bool IsRaw, List<LircWord> Numbers, FilePosition Position);

internal sealed record LircWord(string Text, FilePosition Position)
{
    /// <summary>Written as in C: with 0x it is hexadecimal, and with a leading 0 octal.</summary>
    public ulong Number(ulong max)
    {
        var number = Text switch
        {
            ['0', 'x' or 'X', .. var digits] => Parse(digits, NumberStyles.AllowHexSpecifier),
            ['0', _, ..] => Octal(),
            _ => Parse(Text, NumberStyles.None),
        };
        if (number is null)
            throw Position.Error($"'{Text}' is not a number of up to 64 bits");
        return number <= max ? number.Value : throw Position.Error($"{Text} is over the limit of {max}");
    }

    public double Time() => Number(Bursts.MaxMicroseconds);

    private static ulong? Parse(string digits, NumberStyles style) =>
        ulong.TryParse(digits, style, CultureInfo.InvariantCulture, out var number) ? number : null;

    private ulong? Octal()
    {
        const int DigitsIn63Bits = 21;
        var isOctal = Text.All(digit => digit is >= '0' and <= '7');
        return isOctal && Text.TrimStart('0').Length <= DigitsIn63Bits ? Convert.ToUInt64(Text, 8) : null;
    }
}
