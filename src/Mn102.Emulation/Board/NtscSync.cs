using Mn102.Emulation.Chip;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board;

/// <summary>The set's separated sync for interlaced NTSC, both signals active low.</summary>
internal sealed record NtscSync(string Hsync, string Vsync)
{
    /// <summary>4.7 us.</summary>
    public const long HsyncWidth = 677;

    /// <summary>The three lines of broad pulses.</summary>
    public const long VsyncWidth = 3 * Ticks.PerNtscLine;

    /// <summary>The start of the first line; the chip leaves reset with both syncs inactive.</summary>
    public const long FirstHsync = Ticks.PerNtscLine / 2;

    /// <summary>
    /// Field 1 begins nearly a field after reset, so that firmware can get ready for it. Like a real separator's, VSYNC lags
    /// its HSYNC a little; in field 2 it comes in mid-line.
    /// </summary>
    public const long FirstVsync = FirstHsync + (258 * Ticks.PerNtscLine) + Ticks.PerMicrosecond;

    public void Attach(PinSet pins)
    {
        pins[Hsync].Connect().Set(new Signal(Drive.High, Drive.Low, FirstHsync, HsyncWidth, Ticks.PerNtscLine));
        pins[Vsync].Connect().Set(new Signal(Drive.High, Drive.Low, FirstVsync, VsyncWidth, Ticks.PerNtscField));
    }
}
