using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Inspection;

/// <summary>
/// Where the set's beam is, by the regular sync on the chip's pins. It does not depend on the OSD being on.
/// </summary>
internal sealed class Raster(Microcontroller chip)
{
    public Pin Hsync { get; } = chip.Ports.PinOf(PinFunction.HSYNC);

    public Pin Vsync { get; } = chip.Ports.PinOf(PinFunction.VSYNC);

    public bool HasSync => Pulses(isField: false) is not null && Pulses(isField: true) is not null;

    /// <summary>The HSYNC pulses since VSYNC began, as the OSD's HCOUNT has it.</summary>
    public int Line => HasSync ? LineAt(Now) : 0;

    public bool LineBeginsNow => HasSync && SyncAfter(isField: false, Now - 1) == Now;

    private long Now => chip.Scheduler.Now;

    public int LineAt(long tick)
    {
        var fieldStart = SyncBefore(isField: true, tick + 1, slack: 0);
        return (int)(Count(isField: false, tick) - Count(isField: false, fieldStart));
    }

    public long SyncAfter(bool isField, long tick) => StartOf(isField, Count(isField, tick));

    /// <summary>The last sync before a tick; -1 if there was none.</summary>
    /// <param name="isField">VSYNC, not HSYNC.</param>
    /// <param name="tick">The tick.</param>
    /// <param name="slack">
    /// One that is this near is taken to be now, as a run stops a little late. By default half a line.
    /// </param>
    public long SyncBefore(bool isField, long tick, long? slack = null)
    {
        slack ??= Pulses(isField: false)!.Value.Period / 2;
        var count = Count(isField, tick - 1 - slack.Value);
        return count > 0 ? StartOf(isField, count - 1) : -1;
    }

    private Signal? Pulses(bool isField) =>
        (isField ? Vsync : Hsync).Waveform is { IsSteady: false } signal ? signal : null;

    private long StartOf(bool isField, long pulse) =>
        Pulses(isField)!.Value.Start + (pulse * Pulses(isField)!.Value.Period);

    /// <summary>The pulses that have begun up to and including a tick.</summary>
    private long Count(bool isField, long tick)
    {
        var signal = Pulses(isField)!.Value;
        return tick >= signal.Start ? ((tick - signal.Start) / signal.Period) + 1 : 0;
    }
}
