using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Records pins as segments of time, each with one signal: a steady level or a periodic wave. Single edges are not
/// kept, so a 12 MHz clock costs no more than a steady level.
/// </summary>
internal sealed class PinRecorder : IDisposable
{
    public const long KeptTicks = 2 * Ticks.PerSecond;
    private const int KeptSegments = 50_000;

    private readonly List<(Pin Pin, Action Note)> _listeners = [];

    public PinRecorder(IEnumerable<Pin> pins, Scheduler scheduler)
    {
        foreach (var pin in pins)
        {
            List<SignalSegment> segments = [];
            Segments[pin] = segments;
            void Note() => Add(segments, new SignalSegment(scheduler.Now, SignalOf(pin)));
            _listeners.Add((pin, Note));
            pin.DriveChanged += _listeners[^1].Note;
            Note();
        }
    }

    public Dictionary<Pin, List<SignalSegment>> Segments { get; } = [];

    public void Dispose() => _listeners.ForEach(each => each.Pin.DriveChanged -= each.Note);

    private static Signal? SignalOf(Pin pin) => pin.IsSteady ? Steady(pin.Level) : pin.Waveform;

    private static Signal Steady(PinLevel level) =>
        level == PinLevel.Floating ? Signal.Steady(Drive.None) : Signal.Steady(level == PinLevel.High);

    private static void Add(List<SignalSegment> segments, SignalSegment segment)
    {
        // One that lasted no time was never on the pin.
        if (segments.Count > 0 && segments[^1].From == segment.From)
            segments.RemoveAt(segments.Count - 1);
        if (segments.Count > 0 && segments[^1].Signal == segment.Signal)
            return;
        segments.Add(segment);

        // The older half goes at once, which keeps adding cheap.
        var half = segments.Count / 2;
        if (half >= KeptSegments || segments[half].From < segment.From - KeptTicks)
            segments.RemoveRange(0, half);
    }

    /// <summary>
    /// A signal's levels are High, Low, or None for floating. The signal is null while several periodic drives meet on
    /// the pin.
    /// </summary>
    internal readonly record struct SignalSegment(long From, Signal? Signal);
}
