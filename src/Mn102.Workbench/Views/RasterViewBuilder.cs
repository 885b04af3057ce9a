using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Recording;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

/// <summary>
/// Shows one field's length of time, with each event at its position: the ticks from the HSYNC that begins scan line 0
/// of its field. A running machine shows its last whole field. A paused one shows the present field as far as the beam
/// has come, and below that the rest of the field before.
/// </summary>
internal sealed class RasterViewBuilder
{
    private const int MostEventsOfAKind = 2000;
    private const int MostRuns = 2 * MostEventsOfAKind;
    private const int RecordedFields = 3;
    private const long LongestField = 50 * Ticks.PerMillisecond;
    private const long MostLines = 1024;

    private readonly LiveMachine _live;
    private readonly Debuggee _debuggee;
    private readonly long _lineTicks;
    private readonly long _fieldTicks;

    /// <summary>The tick of one HSYNC. All others are a whole number of lines from it.</summary>
    private readonly long _someHsync;

    /// <summary>The VSYNC of the field that the beam is in.</summary>
    private readonly long _fieldStart;

    private readonly long _shownFrom;
    private readonly long _shownTo;

    private RasterViewBuilder(LiveMachine live)
    {
        _live = live;
        _debuggee = live.Debuggee;
        if (_debuggee.Raster is not { HasSync: true } raster)
            throw new DebugException("the board gives no HSYNC and VSYNC");
        _lineTicks = raster.Hsync.Waveform!.Value.Period;
        _someHsync = raster.Hsync.Waveform!.Value.Start;
        _fieldTicks = raster.Vsync.Waveform!.Value.Period;
        if (_fieldTicks > LongestField || _fieldTicks / _lineTicks is < 2 or > MostLines)
            throw new DebugException("the board's HSYNC and VSYNC are not those of a television");

        // Counting back from the next VSYNC also works before the first one.
        _fieldStart = raster.SyncAfter(isField: true, _debuggee.Now) - _fieldTicks;
        _shownTo = live.Playback.IsRunning ? _fieldStart : _debuggee.Now;
        _shownFrom = _shownTo - _fieldTicks;
    }

    public static RasterView Build(LiveMachine live) => new RasterViewBuilder(live).Build();

    private static BoxInfo PictureBox(VisibleArea screen)
    {
        var ticksPerPixel = (double)Ticks.PerSecond / screen.PixelClockHz;
        var firstLine = screen.Top / 2;
        var lines = screen.Height / 2;
        var left = VideoStandard.HsyncWidth + (screen.Left * ticksPerPixel);
        return new BoxInfo(left, firstLine, screen.Width * ticksPerPixel, lines);
    }

    private RasterView Build()
    {
        long? beam = _live.Playback.IsRunning ? null : PositionOf(_shownTo);
        RasterRecorder CreateRecorder() => new(_debuggee, RecordedFields * _fieldTicks);
        var recorder = _live.Recordings.Raster.Record(subject: "", _shownFrom, to: null, CreateRecorder);
        var fetches = Shown(recorder.Fetches);
        var entries = Shown(recorder.Entries);
        var writes = Shown(recorder.Writes);
        var runs = Shown(recorder.Runs.SelectMany(SplitAtBoundaries));
        var totals = new RasterTotals(
            Main: runs.Where(run => run.Interrupt is null).Sum(run => run.End - run.Tick),
            Interrupts: runs.Where(run => run.Interrupt is not null).Sum(run => run.End - run.Tick),
            Dma: fetches.Sum(fetch => fetch.End - fetch.Tick),
            Entries: entries.Count,
            Writes: writes.Count
        );
        return new RasterView(
            _lineTicks,
            _fieldTicks,
            beam,
            PictureBox(_live.Loader.Screen),
            totals,
            [.. runs.Take(MostRuns).Select(Positioned)],
            [.. fetches.Take(MostEventsOfAKind).Select(Positioned)],
            [.. entries.Take(MostEventsOfAKind).Select(Positioned)],
            [.. writes.Take(MostEventsOfAKind).Select(Positioned)]
        );
    }

    private List<T> Shown<T>(IEnumerable<T> events)
        where T : RasterRecorder.ITimed => [.. events.Where(each => each.Tick >= _shownFrom && each.Tick < _shownTo)];

    private long PositionOf(long tick)
    {
        // Scan line 0 begins at the last HSYNC up to the field's VSYNC.
        var vsync = tick >= _fieldStart ? _fieldStart : _fieldStart - _fieldTicks;
        var sinceHsync = (((vsync - _someHsync) % _lineTicks) + _lineTicks) % _lineTicks;
        return tick - (vsync - sinceHsync);
    }

    /// <summary>Makes pieces that each lie in one field, and are either all shown or not shown at all.</summary>
    private IEnumerable<RasterRecorder.CpuRun> SplitAtBoundaries(RasterRecorder.CpuRun run)
    {
        long[] boundaries = [_shownFrom, _fieldStart, _shownTo];
        foreach (var boundary in boundaries)
        {
            if (boundary <= run.Tick || boundary >= run.End)
                continue;
            var piece = run with { End = boundary };
            yield return piece;
            run = run with { Tick = boundary };
        }

        yield return run;
    }

    private RasterRun Positioned(RasterRecorder.CpuRun run) =>
        new(PositionOf(run.Tick), run.End - run.Tick, run.Interrupt);

    private RasterFetch Positioned(RasterRecorder.DmaFetch fetch) =>
        new(
            fetch.Tick,
            PositionOf(fetch.Tick),
            Length: fetch.End - fetch.Tick,
            fetch.Layer.ToString(),
            fetch.Address,
            fetch.Cycles
        );

    private RasterEntry Positioned(RasterRecorder.InterruptTaken entry) =>
        new(entry.Tick, PositionOf(entry.Tick), entry.Interrupt, _debuggee.CodeAddressOf(entry.Pc));

    private RasterWrite Positioned(RasterRecorder.RegisterStore write) =>
        new(
            write.Tick,
            PositionOf(write.Tick),
            _debuggee.RegisterAt(write.Address)!.Name,
            write.Bytes,
            write.Value,
            _debuggee.CodeAddressOf(write.Pc)
        );
}
