using Mn102.Emulation.Board.Parts;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

internal static class StatusViewBuilder
{
    public static StatusView Build(LiveMachine live)
    {
        var debuggee = live.Debuggee;
        var machine = debuggee.Machine;
        var playback = live.Playback;
        return new StatusView(
            Generation: live.Loader.Generation,
            Stops: playback.Stops,
            IsRunning: playback.IsRunning,
            Reasons: playback.Reasons,
            Speed: playback.Speed,
            MeasuredSpeed: playback.MeasuredSpeed,
            Now: debuggee.Now,
            Start: debuggee.Timeline.Start,
            End: debuggee.Timeline.End,
            Place: debuggee.CodeAddressOf(debuggee.Pc),
            IsAsleep: machine.Control.IsAsleep,
            ScanLine: debuggee.Raster is { HasSync: true } raster ? raster.Line : null,
            Leds: [.. machine.Parts.OfType<Led>().Select(led => new LedInfo(led.Name, led.IsLit))],
            Levels: [.. machine.Parts.OfType<RcFilter>().Select(filter => new FilterInfo(filter.Name, filter.Volts))],
            HiddenLayers: (int)live.HiddenLayers,
            Warnings: machine.Log.Entries.Count(entry => !entry.Kind.IsNote) + live.Loader.Warnings.Count,
            ConsoleLines: live.Console.LineCount,
            ScreenText: machine.ScreenText
        );
    }
}
