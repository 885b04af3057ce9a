using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board.Infrared;

/// <summary>What a remote sends for one key, without the carrier.</summary>
/// <param name="Frame">Ticks of light, darkness, light and so on. The last is the pause before any repeat.</param>
/// <param name="Repeat">What follows, again and again, while the key is held.</param>
internal sealed record IrSignal(long[] Frame, long[] Repeat)
{
    private const double KaseikyoUnit = 432, OldPanasonicUnit = 422, NecUnit = 562.5;
    private const double KaseikyoPause = 75_000, OldPanasonicPause = 44_000, NecPeriod = 108_000;

    /// <summary>The codes of a Panasonic TV's remote.</summary>
    public static OrderedDictionary<string, byte> TvKeys { get; } = new(StringComparer.OrdinalIgnoreCase)
    {
        ["power"] = 0x3D,
        ["input"] = 0x05,
        ["menu"] = 0x52,
        ["info"] = 0x39,
        ["mute"] = 0x32,
        ["cc"] = 0x9D,
        ["return"] = 0xD4,
        ["last"] = 0x37,
        ["volume-up"] = 0x20,
        ["volume-down"] = 0x21,
        ["channel-up"] = 0x34,
        ["channel-down"] = 0x35,
        ["up"] = 0x4A,
        ["down"] = 0x4B,
        ["left"] = 0x4E,
        ["right"] = 0x4F,
        ["ok"] = 0x49,
        ["1"] = 0x10,
        ["2"] = 0x11,
        ["3"] = 0x12,
        ["4"] = 0x13,
        ["5"] = 0x14,
        ["6"] = 0x15,
        ["7"] = 0x16,
        ["8"] = 0x17,
        ["9"] = 0x18,
        ["0"] = 0x19,
    };

    /// <summary>The ticks up to the end of the last light. Each repeat that begins while the key is down is sent whole.</summary>
    public long LengthWhenHeld(long ticks)
    {
        var (first, period) = (Frame.Sum(), Repeat.Sum());
        var repeats = ticks <= first ? 0 : (ticks - first + period - 1) / period;
        return first + (repeats * period) - (repeats == 0 ? Frame : Repeat)[^1];
    }

    public static IrSignal TvKey(byte code) => Kaseikyo([0x02, 0x20, 0x80, 0x00, code, (byte)(0x80 ^ code)]);

    /// <summary>The 48-bit Panasonic format and its relatives, which the manual calls HEAMA.</summary>
    public static IrSignal Kaseikyo(byte[] bytes) => Repeating(PulseDistance(KaseikyoUnit, (8, 4), 1, BitsOf(bytes)), KaseikyoPause);

    /// <summary>The 5-/6-bit format of older Panasonic sets.</summary>
    public static IrSignal OldPanasonic(int device, int key)
    {
        const int Bits = 11;
        var code = device | (key << 5);
        var bits = Enumerable.Range(0, 2 * Bits).Select(bit => (((code | (~code << Bits)) >> bit) & 1) != 0);
        return Repeating(PulseDistance(OldPanasonicUnit, (8, 8), 2, bits), OldPanasonicPause);
    }

    public static IrSignal Nec(byte[] bytes)
    {
        static long[] Padded(double[] times) => InTicks([.. times, Math.Max(NecPeriod - times.Sum(), NecUnit * 16)]);
        return new(Padded(PulseDistance(NecUnit, (16, 8), 1, BitsOf(bytes))), Padded(PulseDistance(NecUnit, (16, 4), 1, [])));
    }

    /// <summary>A capture, in microseconds. One that ends in light is given a pause.</summary>
    public static IrSignal Raw(double[] times) =>
        times.Length % 2 == 1 ? Repeating(times, KaseikyoPause) : Repeating(times[..^1], times[^1]);

    private static IrSignal Repeating(double[] times, double pause)
    {
        var frame = InTicks([.. times, pause]);
        return new(frame, frame);
    }

    private static long[] InTicks(double[] microseconds) =>
        Array.ConvertAll(microseconds, time => (long)Math.Round(time * Ticks.PerMicrosecond));

    private static IEnumerable<bool> BitsOf(byte[] bytes) =>
        from value in bytes from bit in Enumerable.Range(0, 8) select ((value >> bit) & 1) != 0;

    /// <summary>A leader, then a mark for each bit with a space as long for 0 and thrice that for 1, then a closing mark.</summary>
    private static double[] PulseDistance(double unit, (int Mark, int Space) leader, int mark, IEnumerable<bool> bits) =>
    [
        leader.Mark * unit, leader.Space * unit,
        .. bits.SelectMany(bit => (double[])[mark * unit, (bit ? 3 : 1) * mark * unit]),
        mark * unit,
    ];
}
