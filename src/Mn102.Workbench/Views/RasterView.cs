using Mn102.Debugging.Errors;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;
using Mn102.Workbench.Live;
using Mn102.Workbench.Recording;

namespace Mn102.Workbench.Views;

/// <summary>
/// One field as the beam scans it. A position counts ticks from the HSYNC that begins scan line 0. A running machine
/// gives its last whole field; a paused one gives this field as far as the beam has come, and the rest from the one
/// before.
/// </summary>
internal static class RasterView
{
    /// <summary>Of each kind.</summary>
    private const int MostEvents = 2000;

    private const long LongestField = 50 * Ticks.PerMillisecond,
        MostLines = 1024;

    public static object Of(Station station)
    {
        var debuggee = station.Session.Debuggee;
        if (debuggee.Raster is not { HasSync: true } raster)
            throw new DebugException("the board gives no HSYNC and VSYNC");
        var lineTicks = raster.Hsync.Waveform!.Value.Period;
        var fieldTicks = raster.Vsync.Waveform!.Value.Period;
        if (fieldTicks > LongestField || fieldTicks / lineTicks is < 2 or > MostLines)
            throw new DebugException("the board's HSYNC and VSYNC are not those of a television");

        // Before the first VSYNC, the field is taken to have begun a period earlier.
        var now = debuggee.Now;
        var isRunning = station.Transport.IsRunning;
        var start = raster.SyncAfter(isField: true, now) - fieldTicks;
        var end = isRunning ? start : now;
        long OriginOf(long vsync) =>
            vsync - ((((vsync - raster.Hsync.Waveform!.Value.Start) % lineTicks) + lineTicks) % lineTicks);
        long Position(long tick) => tick - OriginOf(tick >= start ? start : start - fieldTicks);
        List<T> Within<T>(IEnumerable<T> events)
            where T : RasterRecorder.IEvent =>
            [.. events.Where(each => each.Tick >= end - fieldTicks && each.Tick < end)];

        var recorder = station.Tapes.Raster.Of("", end - fieldTicks, to: null, () =>
            new RasterRecorder(debuggee, 3 * fieldTicks)
        );
        var fetches = Within(recorder.Fetches);
        var entries = Within(recorder.Entries);
        var writes = Within(recorder.Writes);
        var runs = Within(recorder.Runs.SelectMany(run => Cut(run, end - fieldTicks, start, end)));
        var screen = station.Loader.Screen;
        var ticksPerPixel = (double)Ticks.PerSecond / screen.PixelClockHz;
        return new
        {
            lineTicks,
            fieldTicks,
            Beam = isRunning ? (long?)null : Position(now),
            Picture = new
            {
                X = VideoStandard.HsyncWidth + (screen.Left * ticksPerPixel),
                Y = screen.Top / 2,
                Width = screen.Width * ticksPerPixel,
                Height = screen.Height / 2,
            },
            Totals = new
            {
                Main = runs.Where(run => run.Interrupt is null).Sum(run => run.End - run.Tick),
                Interrupts = runs.Where(run => run.Interrupt is not null).Sum(run => run.End - run.Tick),
                Dma = fetches.Sum(fetch => fetch.End - fetch.Tick),
                Entries = entries.Count,
                Writes = writes.Count,
            },
            Runs = runs.Take(2 * MostEvents)
                .Select(run => new
                {
                    At = Position(run.Tick),
                    Length = run.End - run.Tick,
                    run.Interrupt,
                }),
            Fetches = fetches
                .Take(MostEvents)
                .Select(fetch => new
                {
                    fetch.Tick,
                    At = Position(fetch.Tick),
                    Length = fetch.End - fetch.Tick,
                    Layer = fetch.Layer.ToString(),
                    fetch.Address,
                    fetch.Cycles,
                }),
            Entries = entries
                .Take(MostEvents)
                .Select(entry => new
                {
                    entry.Tick,
                    At = Position(entry.Tick),
                    entry.Interrupt,
                    Place = Place.Of(entry.Pc, debuggee),
                }),
            Writes = writes
                .Take(MostEvents)
                .Select(write => new
                {
                    write.Tick,
                    At = Position(write.Tick),
                    Register = debuggee.RegisterAt(write.Address)!.Name,
                    write.Bytes,
                    write.Value,
                    Place = Place.Of(write.Pc, debuggee),
                }),
        };
    }

    /// <summary>So that no piece lies on both sides of any of the ticks, which are in order.</summary>
    private static IEnumerable<RasterRecorder.Run> Cut(RasterRecorder.Run run, params long[] ticks)
    {
        foreach (var tick in ticks)
        {
            if (tick <= run.Tick || tick >= run.End)
                continue;
            yield return run with
            {
                End = tick,
            };
            run = run with { Tick = tick };
        }

        yield return run;
    }
}
