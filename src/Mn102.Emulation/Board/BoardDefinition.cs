using Mn102.Emulation.Chip;

namespace Mn102.Emulation.Board;

/// <summary>Something soldered next to the chip. It sees pins, never registers.</summary>
internal interface IBoardPart
{
    void Attach(PinSet pins);
}

/// <summary>What the chip's pins are connected to.</summary>
public sealed class BoardDefinition
{
    private BoardDefinition(params IBoardPart[] parts) => Parts = parts;

    /// <summary>An NTSC television showing colour bars. It is this project's design, not a copy of any set.</summary>
    public static BoardDefinition ReferenceTv { get; } = new(
        new NtscSync(Hsync: "P47", Vsync: "P54"),
        new OsdOscillator(Hertz: 12_000_000),
        new PullUps("P60", "P61", "P01", "P02"), // both I2C buses
        new PullUps("P00"), // IR receiver
        new PullUps("P03"), // key ladder
        new PullUps("P15"), // volume PWM
        new PullUps("P53")); // reset

    /// <summary>Nothing is connected.</summary>
    public static BoardDefinition None { get; } = new();

    internal IReadOnlyList<IBoardPart> Parts { get; }

    /// <summary>Whether there is a programme behind the OSD.</summary>
    internal bool HasVideo => Parts.Any(part => part is NtscSync);
}
