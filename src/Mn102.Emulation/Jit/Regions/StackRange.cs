namespace Mn102.Emulation.Jit.Regions;

/// <summary>
/// Bytes around A3, as even offsets from it. One check that they are all plain RAM serves every access to them that
/// follows.
/// </summary>
internal readonly record struct StackRange(int Low, int High)
{
    /// <summary>The most bytes that one check can cover.</summary>
    public const int MostRoom = 254;

    /// <summary>No range passes its check this near either end of the address space, so none can wrap around.</summary>
    public const int EdgeZone = 1024;

    public const int LeastBytes = 4;

    /// <summary>How far a range may lie from A3, and how far A3 may move while one is known.</summary>
    public const int Reach = EdgeZone / 4;

    public bool IsEmpty => Low == High;

    public int Bytes => High - Low;

    public bool CanBeChecked => Bytes <= MostRoom && Low >= -Reach && High <= Reach;

    /// <summary>Widened downwards if need be, because a stack may start at the very top of RAM.</summary>
    public static StackRange Around(int offset, int bytes)
    {
        var high = (offset + bytes + 1) & ~1;
        return new StackRange(Math.Min(offset & ~1, high - LeastBytes), high);
    }

    public bool Contains(StackRange other) => other.IsEmpty || (Low <= other.Low && other.High <= High);

    public StackRange Shifted(int by) => IsEmpty ? this : new StackRange(Low + by, High + by);

    /// <summary>The smallest range that holds both.</summary>
    public StackRange With(StackRange other)
    {
        if (IsEmpty)
            return other;
        if (other.IsEmpty)
            return this;
        return new StackRange(Math.Min(Low, other.Low), Math.Max(High, other.High));
    }
}
