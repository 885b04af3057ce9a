using Mn102.Emulation.Bus;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>Tells the user why a decoder that is meant to work cannot.</summary>
internal sealed class CaptionChecks(
    ChipServices chip,
    PortMultiplexer ports,
    DecoderRegisters registers,
    PinFunction input,
    Field logicOff,
    Field converterOn
)
{
    /// <summary>The only value of FCCNT that the manual allows (p.237).</summary>
    private const int CaptionFormat = 0x0008;

    /// <summary>The middle of line 21's last bit, in samples.</summary>
    private const int LastBit = 0x2D5;

    private readonly RunLog _log = chip.Log;

    public void Check()
    {
        if (!converterOn.IsSet)
            CheckWithoutConverter();
        else if (logicOff.IsSet)
            WarnOfStoppedLogic();
        else
            CheckRunning();
    }

    private void CheckWithoutConverter()
    {
        var isSetUp = !logicOff.IsSet && registers.Format.Value == CaptionFormat;
        if (!isSetUp)
            return;
        _log.Warn(
            CaptionWarnings.Power,
            converterOn.Bits.Name,
            $"the decoder for {input} is set up but its converter is off; "
                + $"set {converterOn}, or stop the decoder with {logicOff}"
        );
    }

    private void WarnOfStoppedLogic() =>
        _log.Warn(
            CaptionWarnings.Power,
            logicOff.Bits.Name,
            $"the converter for {input} is on but its decoder is stopped; clear {logicOff}, or {converterOn} too"
        );

    private void CheckRunning()
    {
        ports.WarnUnlessRouted(input, "its caption decoder sees no video");
        ports.WarnUnlessRouted(PinFunction.CLH, "a real chip could not clamp the video");
        if (chip.Scheduler.Clock.TicksPerCycle == Ticks.PerSlowCycle)
        {
            _log.Warn(
                CaptionWarnings.InSlow,
                $"the decoder for {input} is on in SLOW mode; select NORMAL in CPUM, or switch it off"
            );
        }

        CheckRegisters();
    }

    private void CheckRegisters()
    {
        var format = registers.Format;
        var line = registers.InterruptLine;
        var dataEnd = registers.DataWindow.End;
        var captionLine = CaptionAssumptions.CaptionLine.Value;
        if (format.Value != CaptionFormat)
            Warn(format, $"is 0x{format.Value:X4} while decoding; write 0x{CaptionFormat:X4}");
        if (dataEnd.Value < LastBit)
            Warn(dataEnd, $"is 0x{dataEnd.Value:X}, before the last data bit; make it at least 0x{LastBit:X}");
        if (line.Value <= captionLine)
        {
            Warn(
                line,
                $"asks for the interrupt on line {line.Value}, before the data is in; "
                    + $"make VBIIRQ more than {captionLine}"
            );
        }

        CheckWindow(registers.LevelWindow);
        CheckWindow(registers.PhaseWindow);
        CheckWindow(registers.DataWindow);

        var (opens, closes) = registers.HsyncWindow;
        if (opens.Value >= closes.Value)
            Warn(opens, $"is not below {closes.Register}, so no HSYNC is believed; make it about 0.9 of a line");
    }

    private void CheckWindow((Field Start, Field End) window)
    {
        if (window.Start.Value > window.End.Value)
            Warn(window.Start, $"is past {window.End.Register}, so the window never opens; make it smaller");
    }

    private void Warn(Field field, string fault) =>
        _log.Warn(CaptionWarnings.Setup, field.Register.Name, $"{field.Register} {fault}");
}
