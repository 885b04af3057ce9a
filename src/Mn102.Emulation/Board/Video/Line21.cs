using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// The waveform of CEA-608: seven cycles of clock run-in, two zeros, a start bit and two bytes, low bit first.
/// </summary>
internal static class Line21
{
    /// <summary>The level of a 1, in IRE.</summary>
    private const double High = 50;
    private const int BitTicks = (int)Ticks.PerNtscLine / 32;
    private const int RunInCycles = 7;
    private const int DataBits = 16;

    /// <summary>The run-in first reaches half amplitude 10.5 us after the leading edge of sync.</summary>
    private const int FirstRise = 1512;

    private const int RunInStart = FirstRise - (BitTicks / 4);

    /// <summary>The start bit begins two bits after the run-in's last fall.</summary>
    private const int StartBit = FirstRise + (BitTicks * ((2 * RunInCycles) - 1) / 2) + (2 * BitTicks);

    /// <summary>The full length of an S-shaped edge that takes 0.24 us from 10% to 90%.</summary>
    private const int EdgeTicks = 56;

    /// <param name="pair">The first byte is the high one.</param>
    /// <param name="tick">From the leading edge of sync.</param>
    public static double Ire(ushort pair, double tick)
    {
        if (tick < RunInStart)
            return 0;
        if (tick < RunInStart + (RunInCycles * BitTicks))
            return High / 2 * (1 + double.SinPi(2 * (tick - FirstRise) / BitTicks));

        // In the order they are sent: the start bit, the first byte and the second.
        var bits = 1 | ((pair >> 8) << 1) | ((pair & 0xFF) << 9);
        int Bit(int index) => index is >= 0 and <= DataBits ? (bits >> index) & 1 : 0;

        var sinceFirstEdge = tick - StartBit + (EdgeTicks / 2);
        var index = (int)Math.Floor(sinceFirstEdge / BitTicks);
        var progress = Math.Min((sinceFirstEdge - (index * BitTicks)) / EdgeTicks, 1);
        var before = Bit(index - 1);
        var change = Bit(index) - before;

        // The S is the smoothstep curve, 3p^2 - 2p^3.
        return High * (before + (change * progress * progress * (3 - (2 * progress))));
    }
}
