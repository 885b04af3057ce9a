using Mn102.Emulation.Chip;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>Tells the user why a picture is missing or would be wrong on a real chip.</summary>
internal sealed class OsdChecks(ChipServices chip, PortMultiplexer ports, OsdRegisters registers, TextCodes codes)
{
    // The legal positions (manual p.189, 190).
    private const int LowestX = 0x0C, HighestRight = 1024, LowestTop = 0x03, HighestBottom = 0x3F0;
    private const long ClearanceBeforeHsync = Ticks.PerMicrosecond * 8 / 10;

    private static readonly PinFunction[] NeededOutputs = [PinFunction.R, PinFunction.G, PinFunction.B, PinFunction.YS];

    private static readonly Assumption[] AlwaysUsed =
        [OsdAssumptions.Polarities, OsdAssumptions.RowRules, OsdAssumptions.TextOffset, OsdAssumptions.Sequencing,
            OsdAssumptions.FieldCounterLimit];

    private readonly RunLog _log = chip.Log;
    private readonly Field _translucency = chip.Registers.Claim("OSD2")["PRYM"];

    private readonly (Field Switch, string Feature)[] _notEmulated =
    [
        (chip.Registers.Claim("OSD2")["GOUT"], "the graphics layer"),
        (chip.Registers.Claim("OSD2")["SOUT"], "the cursor"),
        (chip.Registers.Claim("VSHT0")["VSON0"], "a shutter"),
        (chip.Registers.Claim("VSHT1")["VSON1"], "a shutter"),
        (chip.Registers.Claim("HSHT0")["HSON0"], "a shutter"),
        (chip.Registers.Claim("HSHT1")["HSON1"], "a shutter"),
    ];

    /// <summary>At the start of each field that is displayed.</summary>
    public void CheckField(long syncWidth, long lineLength)
    {
        foreach (var assumption in AlwaysUsed) _log.RelyOn(assumption);
        foreach (var pin in NeededOutputs) ports.WarnUnlessRouted(pin, "the TV does not get that signal");
        if (_translucency.IsSet) ports.WarnUnlessRouted(PinFunction.YM, "nothing looks translucent");
        if (registers.UsesExternalClock) ports.WarnUnlessRouted(PinFunction.OSDXI, "the OSD has no dot clock");
        if (chip.Scheduler.Clock.TicksPerCycle == Ticks.PerSlowCycle)
        {
            _log.Warn(WarningKind.OsdInSlow,
                $"the display is on in SLOW mode, where its DMA is too slow for the beam; select NORMAL in CPUM first");
        }

        if (lineLength == 0)
        {
            _log.Warn(WarningKind.OsdNoSync, "HSYNC", $"the display is on but no HSYNC arrives; the board must supply it on P47");
        }
        else if (syncWidth > lineLength)
        {
            _log.Warn(WarningKind.OsdNoSync, "HPOL",
                $"HSYNC is active for most of each line, which leaves no room to draw; invert OSD1.HPOL");
        }

        foreach (var (field, feature) in _notEmulated)
        {
            if (field.IsSet) _log.Warn(WarningKind.NotEmulated, feature, $"{field} turns on {feature}, which the emulator does not draw");
        }
    }

    public void ExplainMissingVsync()
    {
        if (ports.IsRouted(PinFunction.VSYNC))
        {
            _log.Warn(WarningKind.OsdNoSync, "VSYNC",
                $"OSD1.OSD is set but no VSYNC has come to start the display; the board must supply it on P54");
        }
        else
        {
            ports.WarnUnlessRouted(PinFunction.VSYNC, "the display never starts");
        }
    }

    public void CheckTextRow(OsdRow row, OsdSettings settings, long lineLength)
    {
        if (!settings.ShowsText || settings.DotClockHz == 0) return;
        var place = row.Placement;
        var (cells, highestCharacter) = codes.Survey(row, settings.IsCaptionMode, _log);
        var right = place.X + (cells * TextCodes.CellWidth * place.DotWidth);
        var highestRight = Math.Min(HighestRight, settings.DotsIn(lineLength - ClearanceBeforeHsync));
        if (place.X < LowestX || right > highestRight)
        {
            _log.Warn(WarningKind.OsdPosition, "horizontal",
                $"the text row at 0x{row.Address:X4} spans dot clocks {place.X} to {right}; "
                + $"keep it within {LowestX} to {highestRight}, or it may flicker");
        }

        if (highestCharacter is { } code && !MemoryMap.Rom.Contains(settings.GlyphAddress(code)))
        {
            _log.Warn(WarningKind.UnmappedAccess, "font",
                $"character 0x{code:X} would be at 0x{settings.GlyphAddress(code):X6}, below ROM; point CROMEND at the end of the font");
        }

        CheckVertical(row, settings);
    }

    /// <summary>At the end of a field, for a row that was fetched but never started.</summary>
    public void CheckMissedRow(OsdRow row, OsdSettings settings, int lines)
    {
        if (!settings.ShowsText) return;
        CheckVertical(row, settings);
        if (row.Placement.Top < LowestTop || row.Placement.Top > lines) return;
        _log.Warn(WarningKind.OsdPosition, "order",
            $"the text row at 0x{row.Address:X4} is not below the row before it, and is never drawn; move it down, or end with LAST");
    }

    private void CheckVertical(OsdRow row, OsdSettings settings)
    {
        var place = row.Placement;

        // The manual counts the height in lines of the frame here, although positions count lines of a field.
        var bottom = place.Top + (2 * place.ScanLines(TextCodes.CellHeight(settings.IsCaptionMode)));
        if (place.Top < LowestTop || bottom > HighestBottom)
        {
            _log.Warn(WarningKind.OsdPosition, "vertical",
                $"the text row at 0x{row.Address:X4} starts on scan line {place.Top}; keep it within lines {LowestTop} to {HighestBottom}");
        }
    }
}
