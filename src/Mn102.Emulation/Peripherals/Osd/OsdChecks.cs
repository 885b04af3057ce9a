using Mn102.Emulation.Bus;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>Tells the user why the set-up gives no picture, or would give a wrong one on a real chip.</summary>
internal sealed class OsdChecks(ChipServices chip, PortMultiplexer ports, OsdRegisters registers)
{
    private static readonly PinFunction[] NeededOutputs = [PinFunction.R, PinFunction.G, PinFunction.B, PinFunction.YS];

    private static readonly Assumption[] AlwaysUsed =
    [
        OsdAssumptions.PatternEnd,
        OsdAssumptions.Polarities,
        OsdAssumptions.EndFlags,
        OsdAssumptions.RowRules,
        OsdAssumptions.TextOffset,
        OsdAssumptions.Sequencing,
        OsdAssumptions.Keying,
        OsdAssumptions.FieldCounterLimit,
    ];

    private readonly RunLog _log = chip.Log;
    private readonly Field _translucency = chip.Registers.Claim("OSD2")["PRYM"];
    private readonly Field _ysFromPalette = chip.Registers.Claim("OSD1")["YSPLT"];
    private readonly Field _otherStartField = chip.Registers.Claim("EVOD")["EOSEL"];

    /// <summary>At the end of each field that was displayed.</summary>
    public void CheckField(OsdSettings settings, BeamPosition beam)
    {
        NoteAssumptions(settings);
        CheckPins();
        CheckTiming(beam);
        CheckModes(settings);
    }

    public void ExplainMissingVsync()
    {
        if (!ports.IsRouted(PinFunction.VSYNC))
        {
            ports.WarnUnlessRouted(PinFunction.VSYNC, "the display never starts");
            return;
        }

        _log.Warn(
            OsdWarnings.NoSync,
            "VSYNC",
            $"OSD1.OSD is set but no VSYNC has come to start the display; the board must supply it on P54"
        );
    }

    private void CheckPins()
    {
        foreach (var pin in NeededOutputs)
            ports.WarnUnlessRouted(pin, "the TV does not get that signal");
        if (_translucency.IsSet)
            ports.WarnUnlessRouted(PinFunction.YM, "nothing looks translucent");
        if (registers.UsesExternalClock)
            ports.WarnUnlessRouted(PinFunction.OSDXI, "the OSD has no dot clock");
    }

    private void CheckTiming(BeamPosition beam)
    {
        if (chip.Scheduler.Clock.TicksPerCycle == Ticks.PerSlowCycle)
        {
            _log.Warn(
                OsdWarnings.InSlow,
                $"the display is on in SLOW mode, where its DMA is too slow for the beam; select NORMAL in CPUM first"
            );
        }

        if (beam.TicksBetweenSyncs == 0)
        {
            _log.Warn(
                OsdWarnings.NoSync,
                "HSYNC",
                $"the display is on but no HSYNC arrives; the board must supply it on P47"
            );
        }
        else if (beam.SyncWidth > beam.TicksBetweenSyncs)
        {
            _log.Warn(
                OsdWarnings.NoSync,
                "HPOL",
                $"HSYNC is active for most of each line, which leaves no room to draw; invert OSD1.HPOL"
            );
        }
    }

    private void CheckModes(OsdSettings settings)
    {
        if (_ysFromPalette.IsSet && (settings.Keys.First || settings.Keys.Last))
        {
            _log.Warn(
                OsdWarnings.Keying,
                $"{_ysFromPalette} is set while colour 0 or F is keyed out; set OSD2.TRPT and OSD2.TRPTF too"
            );
        }

        if (_otherStartField.IsSet && !settings.DelaysUpperField)
        {
            _log.Warn(
                OsdWarnings.StartField,
                $"{_otherStartField} alone swaps the lines of every pattern; set OSD3.CANH with it"
            );
        }
    }

    private void NoteAssumptions(OsdSettings settings)
    {
        void RelyOn(Assumption assumption, bool when)
        {
            if (when)
                _log.RelyOn(assumption);
        }

        foreach (var assumption in AlwaysUsed)
            _log.RelyOn(assumption);
        _log.RelyOn(registers.UsesExternalClock ? OsdAssumptions.ExternalDotClock : OsdAssumptions.DotClocksMHz);
        RelyOn(OsdAssumptions.FieldDelay, when: settings.DelaysUpperField);
        RelyOn(OsdAssumptions.DigitalOutput, when: settings.Output.DigitalBits != 0);
        RelyOn(OsdAssumptions.CursorShape, when: settings.Shows(Layer.Cursor));
        RelyOn(OsdAssumptions.Planes, when: settings.ShowsGraphics || settings.Shows(Layer.Cursor));
        RelyOn(OsdAssumptions.TileFlag, when: settings.ShowsGraphics);
        RelyOn(OsdAssumptions.GraphicsOnTop, when: settings.ShowsGraphics && settings.ShowsText);
        RelyOn(OsdAssumptions.ShutterBits, when: settings.Shutters.IsAnyOn);
        RelyOn(OsdAssumptions.ShutterControl, when: settings.Shutters.IsAnyOn);
        RelyOn(OsdAssumptions.ShutterStep, when: settings.Shutters.IsAnyOn);
    }
}
