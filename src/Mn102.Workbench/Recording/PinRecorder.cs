using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Notes each new formula of some pins, and not their edges, so that a 12 MHz clock costs no more than a steady level.
/// </summary>
internal sealed class PinRecorder : IDisposable
{
    public const long KeptTicks = 2 * Ticks.PerSecond;
    private const int KeptShapes = 50_000;

    private readonly List<(Pin Pin, Action Note)> _listeners = [];

    public PinRecorder(IEnumerable<Pin> pins, Scheduler scheduler)
    {
        foreach (var pin in pins)
        {
            var shapes = Shapes[pin] = [];
            void Note() => Add(shapes, new Shape(scheduler.Now, pin.IsSteady ? Steady(pin.Level) : pin.Waveform));
            _listeners.Add((pin, Note));
            pin.Reshaped += _listeners[^1].Note;
            Note();
        }
    }

    public Dictionary<Pin, List<Shape>> Shapes { get; } = [];

    public void Dispose() => _listeners.ForEach(each => each.Pin.Reshaped -= each.Note);

    private static Signal Steady(PinLevel level) =>
        level == PinLevel.Floating ? Signal.Steady(Drive.None) : Signal.Steady(level == PinLevel.High);

    private static void Add(List<Shape> shapes, Shape shape)
    {
        // One that lasted no time was never on the pin.
        if (shapes.Count > 0 && shapes[^1].From == shape.From)
            shapes.RemoveAt(shapes.Count - 1);
        if (shapes.Count > 0 && shapes[^1].Signal == shape.Signal)
            return;
        shapes.Add(shape);
        var half = shapes.Count / 2;
        if (half >= KeptShapes || shapes[half].From < shape.From - KeptTicks)
            shapes.RemoveRange(0, half);
    }

    /// <summary>
    /// High, Low, or None for floating. The signal is null while several periodic drives meet on the pin.
    /// </summary>
    internal readonly record struct Shape(long From, Signal? Signal);
}
