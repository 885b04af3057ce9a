using System.Globalization;
using Mn102.Emulation.Settings;
using Mn102.Files;
using static Mn102.Emulation.Formats.Remotes.IrFormats;

namespace Mn102.Emulation.Formats.Remotes;

/// <summary>Reads a Flipper Zero <c>.ir</c> file: lines of "key: value", in which each name begins a signal.</summary>
internal static class FlipperReader
{
    /// <summary>How the Flipper packs each format's bits into its two numbers, the address and the command.</summary>
    private static readonly OrderedDictionary<string, Func<uint, uint, IrSignal>> Protocols = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["Kaseikyo"] = UnpackKaseikyo,
        ["NEC"] = (address, command) => Nec([.. WithComplement(address, 8), .. WithComplement(command, 8)]),
        ["NECext"] = (address, command) => Nec([.. LowFirst(address, 16), .. LowFirst(command, 16)]),
        ["NEC42"] = (address, command) => Nec([.. WithComplement(address, 13), .. WithComplement(command, 8)]),
        ["NEC42ext"] = (address, command) => Nec([.. LowFirst(address, 26), .. LowFirst(command, 16)]),
        ["Pioneer"] = (address, command) => Pioneer((byte)address, (byte)command),
        ["RC5"] = Rc5,
        ["RC5X"] = (address, command) => Rc5(address, command | 0x40),
        ["RC6"] = Rc6,
        ["RCA"] = (address, command) => Rca([.. LowFirst(address, 4), .. LowFirst(command, 8)]),
        ["Samsung32"] = (address, command) => Samsung32((byte)address, (byte)command),
        ["SIRC"] = (address, command) => Sirc(address, 5, command),
        ["SIRC15"] = (address, command) => Sirc(address, 8, command),
        ["SIRC20"] = (address, command) => Sirc(address, 13, command),
    };

    public static bool Recognises(string text) => TextDecoder.NonBlankLines(text).Any(line => IsTypeLine(line.Text));

    public static List<NamedSignal> Read(string path, string text)
    {
        List<SignalLines> entries = [];
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            if (line.TrimStart().StartsWith('#'))
                continue;
            var position = new FilePosition(path, number);
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
                throw position.Error("not a line of a Flipper .ir file, which have the form 'key: value'");
            if (key.Equals("name", StringComparison.OrdinalIgnoreCase))
                entries.Add(new SignalLines(value, position));
            else if (entries is [.., var entry])
                entry.Lines.Add(new KeyLine(key, value, position));
        }

        return entries.ConvertAll(entry => new NamedSignal(entry.Name, () => Signal(entry)));
    }

    private static bool IsTypeLine(string line) =>
        line.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, _]
        && key.ToLowerInvariant() is "filetype" or "type";

    private static IrSignal Signal(SignalLines entry)
    {
        var (_, type, position) = entry["type"];
        return type.ToLowerInvariant() switch
        {
            "raw" => Raw(entry),
            "parsed" => Parsed(entry),
            _ => throw position.Error($"the type '{type}' is neither raw nor parsed"),
        };
    }

    private static IrSignal Raw(SignalLines entry)
    {
        List<double> times = [];
        foreach (var (_, value, position) in entry.All("data"))
        {
            foreach (var word in value.Split((char[]?)null, Bursts.MaxTimes + 1, StringSplitOptions.RemoveEmptyEntries))
            {
                Bursts.CheckCount(times.Count + 1, position);
                var isNumber = int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var time);
                if (!isNumber || time > Bursts.MaxMicroseconds)
                    throw position.Error($"'{word}' is not a time of up to {Bursts.MaxMicroseconds} microseconds");
                times.Add(time);
            }
        }

        var frame = Bursts.Of(times);
        if (frame.IsEmpty)
            throw entry.Position.Error($"the signal '{entry.Name}' has no data");
        return IrSignal.Repeating(frame.ToTicks());
    }

    private static IrSignal Parsed(SignalLines entry)
    {
        var (_, protocol, position) = entry["protocol"];
        var unpack = Protocols.GetValueOrDefault(protocol)
            ?? throw position.Error(
                $"the protocol '{protocol}' is not one of {string.Join(", ", Protocols.Keys)}; "
                    + "capture the signal as raw"
            );
        return unpack(Number(entry["address"]), Number(entry["command"]));
    }

    private static IEnumerable<bool> WithComplement(uint value, int bits) =>
        LowFirst(value, bits).Concat(LowFirst(~value, bits));

    /// <summary>
    /// The frame is a 16-bit vendor code, three bytes, and the XOR of those three. The Flipper's address holds two
    /// genre codes in bits 7:0, the vendor in bits 23:8, and an ID in bits 25:24. Its command has 10 bits.
    /// </summary>
    private static IrSignal UnpackKaseikyo(uint address, uint command)
    {
        var vendor = (address >> 8) & 0xFFFF;
        var parity = (vendor ^ (vendor >> 4) ^ (vendor >> 8) ^ (vendor >> 12)) & 0xF;
        byte[] body =
        [
            (byte)((address & 0xF0) | parity),
            (byte)((command << 4) | (address & 0xF)),
            (byte)(((address >> 24) << 6) | ((command >> 4) & 0x3F)),
        ];
        return Kaseikyo([(byte)vendor, (byte)(vendor >> 8), .. body, (byte)(body[0] ^ body[1] ^ body[2])]);
    }

    /// <summary>The low byte comes first. Files that were typed by hand leave out the zeros at the end.</summary>
    private static uint Number(KeyLine line)
    {
        var words = line.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var digits = string.Concat(words);
        var isBytes =
            digits.Length == 2 * sizeof(uint)
            || (words.Length is > 0 and < sizeof(uint) && words.All(word => word.Length == 2));
        if (!isBytes || !digits.All(char.IsAsciiHexDigit))
            throw line.Position.Error($"'{line.Value}' is not four bytes in hexadecimal");
        return Convert.FromHexString(digits).Reverse().Aggregate(0u, (number, next) => (number << 8) | next);
    }

    private sealed record KeyLine(string Key, string Value, FilePosition Position);

    /// <summary>The lines from one signal's name to the next.</summary>
    private sealed record SignalLines(string Name, FilePosition Position)
    {
        public List<KeyLine> Lines { get; } = [];

        public KeyLine this[string key] =>
            All(key).FirstOrDefault() ?? throw Position.Error($"the signal '{Name}' has no '{key}'");

        public IEnumerable<KeyLine> All(string key) =>
            Lines.Where(line => line.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
    }
}
