namespace Mn102.Emulation.Formats.Remotes;

/// <summary>What a remote sends for one key, without the carrier.</summary>
/// <param name="Frame">Ticks of light, darkness, light and so on. The last is the pause before any repeat.</param>
/// <param name="Repeat">What follows, again and again, while the key is held. It is empty if nothing does.</param>
internal sealed record IrSignal(long[] Frame, long[] Repeat)
{
    /// <summary>For a format with a toggle bit, what every second press sends.</summary>
    public IrSignal? Toggled { get; init; }

    /// <summary>A frame that is sent whole for as long as the key is held, and at least so many times.</summary>
    public static IrSignal Repeating(long[] frame, int leastFrames = 1) =>
        new([.. Enumerable.Repeat(frame, leastFrames).SelectMany(times => times)], frame);

    /// <summary>
    /// The ticks up to the end of the last light. Each repeat that begins while the key is down is sent whole.
    /// </summary>
    public long LengthWhenHeld(long ticks)
    {
        var first = Frame.Sum();
        var period = Repeat.Sum();
        if (ticks <= first || period == 0)
            return first - Frame[^1];
        var repeats = (ticks - first + period - 1) / period;
        return first + (repeats * period) - Repeat[^1];
    }
}
