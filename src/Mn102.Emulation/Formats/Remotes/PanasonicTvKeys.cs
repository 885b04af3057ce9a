namespace Mn102.Emulation.Formats.Remotes;

/// <summary>The remote of a Panasonic TV.</summary>
internal static class PanasonicTvKeys
{
    public static OrderedDictionary<string, byte> Codes { get; } =
        new(StringComparer.OrdinalIgnoreCase)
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

    /// <summary>Panasonic's vendor code, two bytes for a TV, the key, and the XOR of the last three.</summary>
    public static IrSignal Signal(byte code) => IrFormats.Kaseikyo([0x02, 0x20, 0x80, 0x00, code, (byte)(0x80 ^ code)]);
}
