using Mn102.Emulation.Chip;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>Decodes the OSD's registers, and the routing of its pins, into <see cref="OsdSettings"/>.</summary>
internal sealed class OsdRegisters(RegisterBus registers, PortMultiplexer ports, RunLog log)
{
    private readonly Register _osd1 = registers.Claim("OSD1"), _osd2 = registers.Claim("OSD2"), _osd3 = registers.Claim("OSD3");
    private readonly Field _fontEnd = registers.Claim("CROMEND")["CROMEND"], _pllOff = registers.Claim("PCNT0")["PLLPOFF"];
    private readonly Register _background = registers.Claim("COLB");

    /// <summary>In the order of <see cref="Ink"/>.</summary>
    private readonly Register[] _inks =
        [.. Enumerable.Range(0, 16).Select(index => $"CPT{index:X}").Concat(["FRAME", "BBSHD", "WBSHD"]).Select(registers.Claim)];

    public bool UsesExternalClock => _osd1["OSCSEL"].IsSet;

    public OsdSettings Read()
    {
        if (_osd3["CANH"].IsSet) log.RelyOn(OsdAssumptions.FieldDelay);
        if (_osd1["RGBC"].IsSet || _osd1["YCNT"].IsSet) log.RelyOn(OsdAssumptions.DigitalOutput);
        var (fontBase, fontStep) = log.Assume(OsdAssumptions.PatternEnd);
        return new OsdSettings
        {
            Inks = ReadInks(),
            DotClockHz = DotClockHz(),
            FontEnd = fontBase + ((_fontEnd.Value + 1) * fontStep),
            ShowsText = _osd2["COUT"].IsSet,
            IsCaptionMode = _osd3["CAPM"].IsSet,
            Blinks = _osd3["BLINK"].IsSet,
            UnderlineBlinks = _osd3["UNDF"].IsSet,
            FixedPatternLines = _osd3["BFLD"].IsSet ? _osd3["EONL"].Value : null,
            DelaysUpperField = _osd3["CANH"].IsSet,
            Output = ReadOutputStage(),
        };
    }

    /// <summary>Table 7-9 of the manual. After reset, colours 0 and F are both invisible.</summary>
    private OsdDot[] ReadInks()
    {
        log.RelyOn(OsdAssumptions.Keying);
        var ysFromPalette = _osd1["YSPLT"].IsSet;
        var below = _osd2["COLB"].IsSet ? Opaque(_background, ysFromPalette) : default;
        OsdDot[] inks = [.. _inks.Select(register => Opaque(register, ysFromPalette)), below];

        if (!_osd2["TRPT"].IsSet) inks[(int)Ink.FirstEntry] = below;
        if (!_osd2["TRPTF"].IsSet)
        {
            var halfToneOnly = new OsdDot((ushort)(inks[(int)Ink.LastEntry].HalfTone << OsdDot.HalfToneShift), Ys: false);
            inks[(int)Ink.LastEntry] = _osd2["PRYM"].IsSet && !ysFromPalette ? halfToneOnly : below;
        }

        return inks;
    }

    private static OsdDot Opaque(Register color, bool ysFromPalette)
    {
        const int TopHalfToneBit = 8;
        var halfTone = color["YM"].Value;
        var bits = (halfTone << OsdDot.HalfToneShift) | (color["B"].Value << OsdDot.BlueShift)
            | (color["G"].Value << OsdDot.GreenShift) | (color["R"].Value << OsdDot.RedShift);
        return new OsdDot((ushort)bits, Ys: !ysFromPalette || (halfTone & TopHalfToneBit) != 0);
    }

    private int DotClockHz()
    {
        if (!UsesExternalClock) return _pllOff.IsSet ? 0 : log.Assume(OsdAssumptions.DotClocksMHz)[_osd2["VCLK"].Value] * 1_000_000;
        log.RelyOn(OsdAssumptions.ExternalDotClock);
        return ports.IsRouted(PinFunction.OSDXI) ? ports.Pins.OsdOscillatorHz : 0;
    }

    public OutputStage ReadOutputStage()
    {
        const int HalfToneBits = OsdDot.Full << OsdDot.HalfToneShift, RgbBits = 0xFFFF ^ HalfToneBits;
        int IfRouted(PinFunction pin, int shift) => ports.IsRouted(pin) ? OsdDot.Full << shift : 0;

        return new OutputStage(
            RoutedBits: IfRouted(PinFunction.R, OsdDot.RedShift) | IfRouted(PinFunction.G, OsdDot.GreenShift)
                | IfRouted(PinFunction.B, OsdDot.BlueShift) | IfRouted(PinFunction.YM, OsdDot.HalfToneShift),
            DigitalBits: (_osd1["RGBC"].IsSet ? RgbBits : 0) | (_osd1["YCNT"].IsSet ? HalfToneBits : 0),
            IsYsRouted: ports.IsRouted(PinFunction.YS),
            IsYsInverted: _osd1["YSPOL"].IsSet);
    }
}
