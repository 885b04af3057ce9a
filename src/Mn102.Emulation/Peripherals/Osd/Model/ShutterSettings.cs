using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>One shutter. It covers what lies before its position (above, or to the left), or else the rest.</summary>
internal readonly record struct ShutterEdge(
    [field: SavedAs("IsOn")] bool IsOn,
    [field: SavedAs("CoversBefore")] bool CoversBefore,
    [field: SavedAs("Position")] int Position
)
{
    public bool Covers(int position) => CoversBefore ? position < Position : position >= Position;
}

/// <summary>What the shutters do to the area that they cover.</summary>
[Flags]
internal enum ShutterEffects : byte
{
    [SavedAs("None")]
    None = 0,

    [SavedAs("HideCharacters")]
    HideCharacters = 1,

    [SavedAs("HideTextBackground")]
    HideTextBackground = 2,

    [SavedAs("HideGraphics")]
    HideGraphics = 4,

    [SavedAs("HideBackground")]
    HideBackground = 8,

    [SavedAs("Black")]
    Black = 16,
}

/// <summary>
/// The four shutters (manual p.194-200). A dot is shuttered if every shutter that is on covers it. With SHTRAD, one is
/// enough.
/// </summary>
internal readonly record struct ShutterSettings(
    [field: SavedAs("Vertical0")] ShutterEdge Vertical0,
    [field: SavedAs("Vertical1")] ShutterEdge Vertical1,
    [field: SavedAs("Horizontal0")] ShutterEdge Horizontal0,
    [field: SavedAs("Horizontal1")] ShutterEdge Horizontal1,
    [field: SavedAs("IsUnion")] bool IsUnion,
    [field: SavedAs("Effects")] ShutterEffects Effects
)
{
    public bool IsAnyOn => Vertical0.IsOn || Vertical1.IsOn || Horizontal0.IsOn || Horizontal1.IsOn;

    /// <summary>The effects on a dot.</summary>
    public ShutterEffects At(int x, int line)
    {
        var on = 0;
        var covering = 0;
        void Count(ShutterEdge edge, int position)
        {
            if (!edge.IsOn)
                return;
            on++;
            if (edge.Covers(position))
                covering++;
        }

        Count(Vertical0, line);
        Count(Vertical1, line);
        Count(Horizontal0, x);
        Count(Horizontal1, x);
        return covering > 0 && (IsUnion || covering == on) ? Effects : ShutterEffects.None;
    }

    /// <summary>The first dot after the given one at which the effects can change.</summary>
    public int NextEdge(int x)
    {
        int After(ShutterEdge edge) => edge.IsOn && edge.Position > x ? edge.Position : int.MaxValue;
        return Math.Min(After(Horizontal0), After(Horizontal1));
    }
}
