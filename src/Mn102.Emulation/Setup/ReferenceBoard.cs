using Mn102.Emulation.Board;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Settings;
using Mn102.Files;

namespace Mn102.Emulation.Setup;

/// <summary>
/// The built-in board. It stands here as well as in reference-tv.yaml so that an ordinary run loads no YAML parser; a
/// test keeps the two the same.
/// </summary>
internal static class ReferenceBoard
{
    private static readonly PinName Sda0 = new("P60");
    private static readonly PinName Scl0 = new("P61");
    private static readonly PinName Sda1 = new("P01");
    private static readonly PinName Scl1 = new("P02");

    public static string Yaml
    {
        get
        {
            const string Resource = "reference-tv.yaml";
            var stream = typeof(ReferenceBoard).Assembly.GetManifestResourceStream(Resource)!;
            return TextDecoder.Decode(UserFiles.ReadToEnd(Resource, stream));
        }
    }

    public static OrderedDictionary<string, PartSettings> Parts =>
        new()
        {
            ["video"] = new VideoSettings { Power = new("P27") },
            ["osd-oscillator"] = new OsdOscillatorSettings { Frequency = new(12e6) },
            ["pull-ups"] = new PullUpSettings { Pins = [Sda0, Scl0, Sda1, Scl1, new("P53")] },
            ["eeprom"] = new EepromSettings
            {
                Model = "24c16",
                Sda = Sda0,
                Scl = Scl0,
            },
            ["tuner"] = new I2cDeviceSettings
            {
                Address = 0x60,
                Sda = Sda1,
                Scl = Scl1,
                PointerBytes = 0,
                Size = 4,
                Replies = new([0x40]),
            },
            ["video-processor"] = new I2cDeviceSettings
            {
                Address = 0x44,
                Sda = Sda1,
                Scl = Scl1,
            },
            ["sound-processor"] = new I2cDeviceSettings
            {
                Address = 0x40,
                Sda = Sda1,
                Scl = Scl1,
            },
            ["remote"] = new RemoteControlSettings(),
            ["keys"] = new KeyLadderSettings
            {
                Pin = new("P03"),
                Keys = new(StringComparer.OrdinalIgnoreCase)
                {
                    ["power"] = new(0),
                    ["menu"] = new(0.47),
                    ["channel-up"] = new(0.94),
                    ["channel-down"] = new(1.41),
                    ["volume-up"] = new(1.89),
                    ["volume-down"] = new(2.36),
                },
            },
            ["volume"] = new RcFilterSettings { Pin = new("P15") },
            ["relay"] = new LedSettings { Pin = new("P27") },
            ["standby"] = new LedSettings { Pin = new("P41") },
            ["console"] = new UartSettings { FromChip = new("P55"), ToChip = new("P56") },
        };
}
