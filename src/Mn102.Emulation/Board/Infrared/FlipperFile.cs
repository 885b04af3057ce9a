using System.Buffers.Binary;
using System.Globalization;
using Mn102.Emulation.Settings;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Board.Infrared;

/// <summary>A Flipper Zero <c>.ir</c> file. A signal is read only when asked for, so one in another protocol spoils no other.</summary>
internal sealed class FlipperFile
{
    public const int MaxTimes = 65_536;
    private const int MaxMicroseconds = 60_000_000;

    private readonly string _path;
    private readonly OrderedDictionary<string, Entry> _signals = [];

    public FlipperFile(string path, string text)
    {
        _path = path;
        Entry? entry = null;
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            if (line.TrimStart().StartsWith('#')) continue;
            var place = new Place(path, number);
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
                throw place.Error("not a line of a Flipper .ir file, which have the form 'key: value'");

            // Of two signals with one name the first counts, as on the device.
            if (key.Equals("name", StringComparison.OrdinalIgnoreCase)) _signals.TryAdd(value, entry = new Entry(value, place));
            else if (entry is not null) entry.Lines.Add((key, value, place));
        }

        if (_signals.Count == 0) throw new InputException(path, "no signal in it; is it a Flipper .ir file?");
    }

    public IEnumerable<string> Names => _signals.Keys;

    public static FlipperFile Load(string path) => new(path, UserFiles.ReadText(path, FileLimits.Data));

    public IrSignal Signal(string name)
    {
        var entry = _signals.GetValueOrDefault(name)
            ?? _signals.Values.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(_path, $"has no signal '{name}'{Spelling.HintOrList(name, Names)}");
        var (type, place) = entry["type"];
        return type.ToLowerInvariant() switch
        {
            "raw" => Raw(entry),
            "parsed" => Parsed(entry),
            _ => throw place.Error($"the type '{type}' is neither raw nor parsed"),
        };
    }

    private static IrSignal Raw(Entry entry)
    {
        List<double> times = [];
        foreach (var (value, place) in entry.All("data"))
        {
            foreach (var word in value.Split((char[]?)null, MaxTimes + 1, StringSplitOptions.RemoveEmptyEntries))
            {
                if (times.Count == MaxTimes) throw place.Error($"more than the limit of {MaxTimes} times in one signal");
                if (!int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var time) || time is 0 or > MaxMicroseconds)
                    throw place.Error($"'{word}' is not a time from 1 to {MaxMicroseconds} microseconds");
                times.Add(time);
            }
        }

        return times.Count > 0 ? IrSignal.Raw([.. times]) : throw entry.Place.Error($"the signal '{entry.Name}' has no data");
    }

    private static IrSignal Parsed(Entry entry)
    {
        var (protocol, place) = entry["protocol"];
        uint address = Number(entry["address"]), command = Number(entry["command"]);
        switch (protocol.ToLowerInvariant())
        {
            case "nec":
                return IrSignal.Nec([(byte)address, (byte)~address, (byte)command, (byte)~command]);
            case "necext":
                return IrSignal.Nec([(byte)address, (byte)(address >> 8), (byte)command, (byte)(command >> 8)]);
            case "kaseikyo":
                var vendor = (address >> 8) & 0xFFFF;
                var parity = (vendor ^ (vendor >> 4) ^ (vendor >> 8) ^ (vendor >> 12)) & 0xF;
                byte[] body =
                [
                    (byte)((address & 0xF0) | parity), (byte)((command << 4) | (address & 0xF)),
                    (byte)((address >> 24 << 6) | ((command >> 4) & 0x3F)),
                ];
                return IrSignal.Kaseikyo([(byte)vendor, (byte)(vendor >> 8), .. body, (byte)(body[0] ^ body[1] ^ body[2])]);
            default:
                throw place.Error($"the protocol '{protocol}' is not one of Kaseikyo, NEC and NECext; capture the signal as raw");
        }
    }

    private static uint Number((string Value, Place Place) line)
    {
        var digits = string.Concat(line.Value.Where(letter => !char.IsWhiteSpace(letter)));
        return digits.Length == 2 * sizeof(uint) && digits.All(char.IsAsciiHexDigit)
            ? BinaryPrimitives.ReadUInt32LittleEndian(Convert.FromHexString(digits))
            : throw line.Place.Error($"'{line.Value}' is not four bytes in hexadecimal");
    }

    private sealed record Entry(string Name, Place Place)
    {
        public List<(string Key, string Value, Place Place)> Lines { get; } = [];

        public (string Value, Place Place) this[string key] =>
            All(key).ToList() is [var first, ..] ? first : throw Place.Error($"the signal '{Name}' has no '{key}'");

        public IEnumerable<(string Value, Place Place)> All(string key) =>
            from line in Lines where line.Key.Equals(key, StringComparison.OrdinalIgnoreCase) select (line.Value, line.Place);
    }
}
