using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Inspection;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Views;

/// <summary>The requests that only look. Page/protocol.js has the shape of each answer.</summary>
internal static class ViewTable
{
    public static Dictionary<string, Func<JsonFields, object>> For(Station station)
    {
        Debuggee Debuggee() => station.Session.Debuggee;
        return new()
        {
            ["setup"] = _ => SetupView.Of(station),
            ["cpu"] = _ => CpuView.Of(station),
            ["evaluate"] = fields => new { Value = CpuView.Evaluate(fields.RequiredText("text"), Debuggee()) },
            ["console"] = _ => new { station.Prompt.Lines },
            ["source"] = fields => CodeViews.Source(fields, Debuggee()),
            ["disassembly"] = fields => CodeViews.Disassembly(fields, Debuggee()),
            ["locate"] = fields => CodeViews.Locate(fields, Debuggee()),
            ["memory"] = fields => MemoryViews.Bytes(fields, Debuggee()),
            ["variables"] = fields => MemoryViews.Variables(fields, Debuggee()),
            ["lastStore"] = fields => MemoryViews.LastStore(fields, station.Session),
            ["registers"] = fields => RegistersView.Of(fields, station.Session),
            ["warnings"] = _ => WarningsView.Of(station),
            ["vram"] = _ => new VramView(Debuggee()).Describe(),
            ["dot"] = fields => DotView.Of(fields, station),
            ["patterns"] = fields => PatternsView.Of(fields, Debuggee()),
            ["raster"] = _ => RasterView.Of(station),
            ["line21"] = fields => Line21View.Of(fields, station),
            ["logic"] = fields => LogicView.Of(fields, station),
            ["traffic"] = _ => TrafficView.Of(station),
        };
    }

    public static ChipInspector Chip(this Debuggee debuggee) =>
        debuggee.Machine.Chip ?? throw new DebugException("the bare core has no peripherals");
}
