using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Emulation.Chip;
using Mn102.Workbench.Live;
using Mn102.Workbench.Recording;

namespace Mn102.Workbench.Views;

/// <summary>
/// Pins over a stretch of time, with a letter for each column: 0, 1, z, x for a change, or ? where nothing is known.
/// </summary>
internal static class LogicView
{
    private const int MostPins = 12,
        MostColumns = 4096,
        ShortestSpan = 12,
        MostWords = 400;

    public static object Of(JsonFields fields, Station station)
    {
        var session = station.Session;
        var debuggee = station.Session.Debuggee;
        var names = fields.Texts("pins");
        if (names.Count > MostPins)
            throw new DebugException($"the analyser has {MostPins} channels");
        var pins = names.Select(session.PinOf).Distinct().ToList();
        var span = fields.Number("span", ShortestSpan, (int)PinRecorder.KeptTicks);
        var columns = fields.Number("columns", 1, MostColumns);
        long? fixedEnd =
            fields.Number("end") is { } wanted && wanted < debuggee.Now
                ? Math.Max(wanted, debuggee.Timeline.Start)
                : null;
        var end = fixedEnd ?? debuggee.Now;
        var from = end - span;

        // A window of the past is recorded for itself, so that the limit on shapes never cuts into it.
        var recorder = station.Tapes.Pins.Of(
            $"{string.Join(' ', pins)} {(fixedEnd is null ? null : from)}",
            from,
            fixedEnd,
            () => new PinRecorder(pins, debuggee.Machine.Scheduler)
        );
        return new
        {
            from,
            end,
            Channels = pins.Select(pin => new
            {
                Pin = pin.Name,
                Levels = Levels(recorder.Shapes[pin], from, span, columns),
                Clock = recorder.Shapes[pin].FindLast(shape => shape.From <= end).Signal is { IsSteady: false } clock
                    ? new { clock.Period, High = clock.Pulse == Drive.High ? clock.Width : clock.Period - clock.Width }
                    : null,
                Words = station
                    .Traffic.Buses.Where(bus => bus.Sda == pin.Name)
                    .SelectMany(bus => bus.Words.UpTo(end, MostWords))
                    .Where(word => word.Tick >= from)
                    .Select(word => new { word.Tick, Text = word.Value }),
            }),
        };
    }

    private static string Levels(List<PinRecorder.Shape> shapes, long from, long span, int columns)
    {
        var letters = new char[columns];
        var index = 0;
        for (var column = 0; column < columns; column++)
        {
            // A column holds the changes after its first tick, up to and including its last.
            long first = from + (span * column / columns),
                last = from + (span * (column + 1) / columns);
            while (index + 1 < shapes.Count && shapes[index + 1].From <= first)
                index++;
            letters[column] =
                shapes[index].From > first ? '?'
                : Changes(shapes, index, first, last) ? 'x'
                : shapes[index].Signal!.Value.At(first) switch
                {
                    Drive.High => '1',
                    Drive.Low => '0',
                    _ => 'z',
                };
        }

        return new string(letters);
    }

    private static bool Changes(List<PinRecorder.Shape> shapes, int index, long first, long last)
    {
        var level = shapes[index].Signal?.At(first);
        for (; index < shapes.Count && shapes[index].From <= last; index++)
        {
            var start = Math.Max(shapes[index].From, first);
            var end = index + 1 < shapes.Count ? Math.Min(shapes[index + 1].From - 1, last) : last;
            if (shapes[index].Signal is not { } signal || signal.At(start) != level || signal.NextChange(start) <= end)
                return true;
        }

        return false;
    }
}
