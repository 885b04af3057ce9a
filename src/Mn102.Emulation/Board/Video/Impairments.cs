namespace Mn102.Emulation.Board.Video;

/// <summary>
/// What is wrong with the composite video. The set's own sync runs on regardless, as a deflection circuit does.
/// </summary>
internal sealed record Impairments
{
    public static Impairments None { get; } = new();

    /// <summary>White noise, in IRE rms.</summary>
    public double Noise { get; init; }

    public int NoiseSeed { get; init; }

    /// <summary>Scales the signal about the blanking level, before noise and offset are added.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>A DC error, in IRE.</summary>
    public double Offset { get; init; }

    /// <summary>Ticks by which line 21 comes late; negative for early.</summary>
    public int CaptionDelay { get; init; }

    /// <summary>One line in this many lacks its sync pulse; 0 for none.</summary>
    public int MissingHsyncEvery { get; init; }

    /// <summary>The stretches of time, in ticks, in which there is nothing but noise.</summary>
    public (long From, long To)[] Losses { get; init; } = [];

    public bool IsLostAt(long tick)
    {
        foreach (var (from, to) in Losses)
        {
            if (tick >= from && tick < to)
                return true;
        }

        return false;
    }
}
