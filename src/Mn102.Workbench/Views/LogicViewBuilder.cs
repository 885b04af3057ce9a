using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Recording;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

/// <summary>The logic analyser: pins over a stretch of time, which is divided into the page's columns.</summary>
internal static class LogicViewBuilder
{
    private const int MostPins = 12;
    private const int ShortestSpan = 12;
    private const int MostWords = 400;

    public static LogicView Build(LogicQuery query, LiveMachine live)
    {
        var debuggee = live.Debuggee;
        if (query.Pins.Count > MostPins)
            throw new DebugException($"the analyser has {MostPins} channels");
        var pins = query.Pins.Select(live.Session.PinOf).Distinct().ToList();
        var span = query.Span.Within(ShortestSpan, (int)PinRecorder.KeptTicks);
        var columns = query.Columns;
        long? pastEnd =
            query.End is { } wanted && wanted < debuggee.Now ? Math.Max(wanted, debuggee.Timeline.Start) : null;
        var end = pastEnd ?? debuggee.Now;
        var from = end - span;

        // Each window of the past gets its own recording, so that the limit on segments never cuts into it.
        var subject = $"{string.Join(' ', pins)} {(pastEnd is null ? null : from)}";
        PinRecorder CreateRecorder() => new(pins, debuggee.Machine.Scheduler);
        var recorder = live.Recordings.Pins.Record(subject, from, pastEnd, CreateRecorder);
        LogicChannel ChannelOf(Pin pin)
        {
            var segments = recorder.Segments[pin];
            var levels = Levels(segments, from, span, columns);
            return new LogicChannel(pin.Name, levels, ClockAt(segments, end), [.. Words(live.Traffic, pin, from, end)]);
        }

        return new LogicView(from, end, pins.ConvertAll(ChannelOf));
    }

    private static LogicClock? ClockAt(List<PinRecorder.SignalSegment> segments, long tick)
    {
        if (segments.FindLast(segment => segment.From <= tick).Signal is not { IsSteady: false } signal)
            return null;
        var high = signal.Pulse == Drive.High ? signal.Width : signal.Period - signal.Width;
        return new LogicClock(signal.Period, high);
    }

    private static IEnumerable<LogicWord> Words(TrafficLog traffic, Pin sda, long start, long end) =>
        from bus in traffic.Buses
        where bus.Sda == sda.Name
        from word in bus.Words.UpTo(end, MostWords)
        where word.Tick >= start
        select new LogicWord(word.Tick, word.Value);

    private static string Levels(List<PinRecorder.SignalSegment> segments, long from, long span, int columns)
    {
        var letters = new char[columns];
        var index = 0;
        for (var column = 0; column < columns; column++)
        {
            // A column holds the changes after its first tick, up to and including its last.
            var first = from + (span * column / columns);
            var last = from + (span * (column + 1) / columns);
            while (index + 1 < segments.Count && segments[index + 1].From <= first)
                index++;
            letters[column] = LetterOf(segments, index, first, last);
        }

        return new string(letters);
    }

    private static char LetterOf(List<PinRecorder.SignalSegment> segments, int index, long first, long last)
    {
        if (segments[index].From > first)
            return '?';
        if (HasChange(segments, index, first, last))
            return 'x';
        return segments[index].Signal!.Value.At(first) switch
        {
            Drive.High => '1',
            Drive.Low => '0',
            _ => 'z',
        };
    }

    private static bool HasChange(List<PinRecorder.SignalSegment> segments, int index, long first, long last)
    {
        var level = segments[index].Signal?.At(first);
        for (; index < segments.Count && segments[index].From <= last; index++)
        {
            if (segments[index].Signal is not { } signal)
                return true;
            var start = Math.Max(segments[index].From, first);
            var end = index + 1 < segments.Count ? Math.Min(segments[index + 1].From - 1, last) : last;
            if (signal.At(start) != level || signal.NextChange(start) <= end)
                return true;
        }

        return false;
    }
}
