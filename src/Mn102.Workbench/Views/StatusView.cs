using Mn102.Emulation.Board.Parts;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Views;

/// <summary>What every page is told without asking.</summary>
internal static class StatusView
{
    public static object Of(Station station)
    {
        var debuggee = station.Session.Debuggee;
        var transport = station.Transport;
        var parts = station.Session.Debuggee.Machine.Parts;
        return new
        {
            station.Loader.Generation,
            transport.Stops,
            transport.IsRunning,
            transport.Reasons,
            transport.Speed,
            transport.MeasuredSpeed,
            debuggee.Now,
            debuggee.Timeline.Start,
            debuggee.Timeline.End,
            Place = Place.Of(debuggee.Pc, debuggee),
            debuggee.Machine.Control.IsAsleep,
            ScanLine = debuggee.Raster is { HasSync: true } raster ? raster.Line : (int?)null,
            Leds = parts.OfType<Led>().Select(led => new { led.Name, led.IsLit }),
            Levels = parts.OfType<RcFilter>().Select(filter => new { filter.Name, filter.Volts }),
            station.HiddenLayers,
            Warnings = debuggee.Machine.Log.Entries.Count(entry => !entry.Kind.IsNote) + station.Loader.Warnings.Count,
            ConsoleLines = station.Prompt.Count,
            debuggee.Machine.ScreenText,
        };
    }
}
