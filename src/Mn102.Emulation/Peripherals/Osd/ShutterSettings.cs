namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>One shutter. It covers what lies before its position (above, or to the left), or else the rest.</summary>
internal readonly record struct ShutterEdge(bool IsOn, bool CoversBefore, int Position)
{
    public bool Covers(int position) => position < Position == CoversBefore;
}

/// <summary>What the shutters do to the area that they cover.</summary>
[Flags]
internal enum ShutterEffects : byte
{
    None = 0,
    HideCharacters = 1,
    HideTextBackground = 2,
    HideGraphics = 4,
    HideBackground = 8,
    Black = 16,
}

/// <summary>
/// The four shutters (manual p.194-200). The area is what all of those that are on cover, or with SHTRAD what any does.
/// </summary>
internal readonly record struct ShutterSettings(
    ShutterEdge Vertical0,
    ShutterEdge Vertical1,
    ShutterEdge Horizontal0,
    ShutterEdge Horizontal1,
    bool IsUnion,
    ShutterEffects Effects
)
{
    public bool IsAnyOn => Vertical0.IsOn || Vertical1.IsOn || Horizontal0.IsOn || Horizontal1.IsOn;

    /// <summary>The effects on a dot.</summary>
    public ShutterEffects At(int x, int line)
    {
        int on = 0,
            covering = 0;
        void Count(ShutterEdge edge, int position)
        {
            if (edge.IsOn)
            {
                on = on + 1;
                covering = covering + (edge.Covers(position) ? 1 : 0);
            }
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
