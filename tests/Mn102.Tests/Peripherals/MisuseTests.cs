using System.Text.RegularExpressions;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>
/// One case for each rule of use. Each gives its own warning or note, and no other warning. A case is a list of writes,
/// among which "wait" lets time pass and "read-NAME" reads a register.
/// </summary>
public partial class MisuseTests
{
    private const string BaudTimer = "TM0BR=26 TM0MD(LD) TM0MD(EN) P5MD=A0 ";
    private const string I2cChannel1 = "PCNT0(I2CSEL1) P0MD=06 I2CCLK=0032 ";
    private const string Remote = "RMTC=0050 RMIR(FILTRE POLSEL LEADERE TRAILRE DAT8E) ";
    private const string PullUps = "u: { type: pull-up, pins: [P01, P02] }, ";
    private const string Slave = PullUps + "s: { type: i2c-device, address: 0x50, sda: P01, scl: P02 }";
    private const string IrPulses =
        "r: { type: pulses, pin: P00, idle: high, start: 1ms, times: [432us, 432us], repeat: 20 }";

    [Theory]
    [InlineData("timer-source-changed", "TM0MD(LD) TM0MD(EN S=1)")]
    [InlineData("timer-start", "TM0MD(EN LD)")]
    [InlineData("timer-start", "TM4MD(S=3) TM4MD(EN NLD S=3)")]
    [InlineData("register-width", "TM4MD=03")]
    [InlineData("timer-mode-changed", "TM4MD(S=3) TM4MD(NLD ASEL S=3)")]
    [InlineData("timer-reserved-source", "TM4MD(S=6) TM4MD(NLD S=6)")]
    [InlineData("timer-capture-write", "TM4MD(MD=2 S=3) TM4CB=0001")]
    [InlineData("timer-direction", "TM4MD(UD=1 MD=2 S=3) TM4MD(NLD UD=1 MD=2 S=3) TM4MD(EN NLD UD=1 MD=2 S=3)")]
    [InlineData(
        "timer-direction",
        "P2MD(P2MD12=2) P2DIR=40 TM4MD(UD=1 S=3) TM4MD(NLD UD=1 S=3) TM4MD(EN NLD UD=1 S=3)"
    )]
    [InlineData("timer-buffers-not-loaded", "TM4MD(MD=1 S=3) TM4CAX=0000 TM4MD(NLD MD=1 S=3) TM4MD(EN NLD MD=1 S=3)")]
    [InlineData("timer-compare-range", "TM4MD(LP S=3) TM4CA=0004 TM4CB=0004 TM4MD(NLD LP S=3) TM4MD(EN NLD LP S=3)")]
    [InlineData("timer-clock-too-fast", "TM0MD(LD S=3) TM0MD(EN S=3)", "c: { type: clock, pin: P27, frequency: 8MHz }")]
    [InlineData(
        "timer-clock-too-fast",
        "TM4MD(S=2) TM4MD(NLD S=2) TM4MD(EN NLD S=2)",
        "c: { type: clock, pin: P25, frequency: 8MHz }"
    )]
    [InlineData(
        "timer-clock-asynchronous",
        "TM4MD(S=2) TM4MD(NLD S=2) TM4MD(EN NLD S=2)",
        "c: { type: clock, pin: P25, frequency: 32768Hz }"
    )]
    [InlineData("timer-test-register", "FE8E=0001")]
    [InlineData("pin-not-routed", "TM4MD(ECLR S=3) TM4MD(NLD ECLR S=3) TM4MD(EN NLD ECLR S=3)")]
    [InlineData("byte-write", "PWM0=10")]
    [InlineData("block-off", "P1PUP=20 P1MD(P1MD10=1) PCNT2(PWMOFF)")]
    [InlineData("serial-parity", "SC0CTR(LN PTY=1 S=1)")]
    [InlineData("serial-clock", "SC0CTR(REN LN S=2)")]
    [InlineData("serial-clock", "SC0CTR(TEN PTL ICM LN S=2)")]
    [InlineData("serial-clock-pin", "P5MD=80 SC0CTR(REN PTL LN)")]
    [InlineData("serial-clock-pin", "P2DIR=10 SC1CTR(REN PTL LN)")]
    [InlineData("serial-rate", BaudTimer + "TM0BR=00 SC0CTR(TEN LN S=1) SC0TRB=55")]
    [InlineData("serial-rate", "SC0CTR(REN PTL LN)", "c: { type: clock, pin: P57, frequency: 16MHz }")]
    [InlineData("serial-timer-stopped", "P5MD=20 SC0CTR(TEN LN S=1) SC0TRB=55")]
    [InlineData("serial-character-dropped", BaudTimer + "SC0CTR(TEN LN S=1) SC0TRB=55 SC0TRB=56")]
    [InlineData("serial-character-dropped", BaudTimer + "SC0CTR(LN S=1) SC0TRB=55")]
    [InlineData("serial-changed-while-busy", BaudTimer + "SC0CTR(TEN LN S=1) SC0TRB=55 SC0CTR(TEN LN SB S=1)")]
    [InlineData(
        "serial-i2c-push-pull",
        BaudTimer + "SC0CTR(TEN REN PTL OD ICM LN PTY=5 S=1) SC0CTR(TEN REN I2CS PTL OD ICM LN PTY=5 S=1)"
    )]
    [InlineData(
        "serial-i2c-sequence",
        BaudTimer
            + "PCNT0(ODASCI0) SC0CTR(TEN REN PTL OD ICM LN PTY=5 S=1) SC0CTR(TEN REN I2CS PTL OD ICM LN PTY=5 S=1) "
            + "SC0TRB=FF"
    )]
    [InlineData(
        "serial-i2c-sequence",
        BaudTimer
            + "PCNT0(ODASCI0) SC0CTR(TEN PTL OD ICM LN PTY=5 S=1) SC0CTR(TEN I2CS PTL OD ICM LN PTY=5 S=1) "
            + "SC0CTR(TEN PTL OD ICM LN PTY=5 S=1) wait read-SC0STR"
    )]
    [InlineData("pin-not-routed", BaudTimer + "P5MD=00 SC0CTR(TEN LN S=1) SC0TRB=55")]
    [InlineData("adc-clock", "P0MD=08 ANCTR(ANEN)")]
    [InlineData("adc-channel", "ANCTR(AN1CH=12 ANEN ANCK=2)")]
    [InlineData("adc-channel", "ANCTR(ANNCH=2 AN1CH=1 ANEN ANCK=2 ANMD=1)")]
    [InlineData("adc-disturbed", "ANCTR(ANEN ANCK=2) ANCTR(AN1CH=1 ANEN ANCK=2)")]
    [InlineData("adc-disturbed", "ANCTR(ANNCH=2 ANTC ANCK=2 ANMD=1) TM1BR=10 TM1MD(LD) TM1MD(EN)")]
    [InlineData("adc-disturbed", "ANICH(IE) ANCTR(ANEN ANCK=2) CPUM(NWDEN STOP)")]
    [InlineData("adc-pin-output", "P0DIR=08 ANCTR(ANEN ANCK=2)")]
    [InlineData("adc-pin-not-analog", "ANCTR(ANEN ANCK=2)")]
    [InlineData("adc-impedance", "P0MD=08 ANCTR(ANEN ANCK=2)", "v: { type: voltage, pin: P03, volts: 1V, ohms: 8000 }")]
    [InlineData("i2c-no-channel", "I2CDTRM(STA ACK DT=0xA0)")]
    [InlineData("i2c-no-channel", "I2CMYAD=0024 I2CDTRM=0000")]
    [InlineData("pin-not-routed", "PCNT0(I2CSEL1) I2CMYAD=0024 I2CDTRM=0000", PullUps)]
    [InlineData("pin-not-routed", "PCNT0(I2CSEL1) P0MD=02 I2CDTRM(STA ACK DT=0xA0)", PullUps)]
    [InlineData("no-pull-up", I2cChannel1 + "P0PUP=02 I2CDTRM(STA ACK DT=0xA0)")]
    [InlineData("i2c-rate", I2cChannel1 + "I2CCLK=0031 I2CDTRM(STA ACK DT=0xA0)", PullUps)]
    [InlineData(
        "i2c-bus-free-time",
        I2cChannel1 + "I2CDTRM(STA ACK DT=0xA0) wait I2CDTRM(STP ACK) I2CDTRM(STA ACK DT=0xA0)",
        PullUps
    )]
    [InlineData("read-only-write", "I2CDREC=0000")]
    [InlineData("i2c-command", I2cChannel1 + "I2CDTRM(STA ACK DT=0xA0) I2CMYAD=0000 I2CDTRM(ACK DT=0x10)", PullUps)]
    [InlineData("i2c-command", I2cChannel1 + "I2CDTRM(STA STP ACK)", PullUps)]
    [InlineData("i2c-command", I2cChannel1 + "I2CDTRM(STA ACK DT=0xA1) wait I2CDTRM=0000 wait I2CDTRM(STP ACK)", Slave)]
    [InlineData("i2c-changed-while-busy", I2cChannel1 + "I2CDTRM(STA ACK DT=0xA0) wait I2CCLK=0040", PullUps)]
    [InlineData("i2c-changed-while-busy", I2cChannel1 + "I2CDTRM(STA ACK DT=0xA0) wait PCNT0=0000", PullUps)]
    [InlineData("block-off", I2cChannel1 + "PCNT2(I2COFF) I2CDTRM(STA ACK DT=0xA0)", PullUps)]
    [InlineData("remote-divider", "RMIR(FILTRE POLSEL LEADERE TRAILRE DAT8E)", IrPulses)]
    [InlineData("remote-divider-read", Remote + "read-RMTC")]
    [InlineData("remote-timing", Remote + "RMTC=0004", IrPulses)]
    [InlineData(
        "remote-leader-overlap",
        Remote + "RMIR(MODAUTO FILTRE POLSEL LEADERE TRAILRE DAT8E) RMLD(LD=7)",
        IrPulses
    )]
    [InlineData("remote-overrun", Remote + "read-RMTR", IrPulses)]
    [InlineData("block-off", "PCNT0(RMCOFF) RMTC=0050")]
    [InlineData("h-counter-interval", "HCCNT0(SELR=6)")]
    [InlineData(
        "h-counter-race",
        "P5MD=04 HCCNT0(SELR=4)",
        "v: { type: clock, pin: P52, frequency: 1kHz }, h: { type: clock, pin: P43, frequency: 10kHz, start: 100ns }"
    )]
    [InlineData("pin-not-routed", "read-HCD1")]
    [InlineData("register-width", "AMCHIH0=0008")]
    [InlineData("rom-correction-live", "AMCHIH0=09 ROMCEN(ROMCEN0) AMCHIL0=1000")]
    [InlineData("rom-correction-live", "AMCHIH0=08 AMCHIL0=000D ROMCEN(ROMCEN0)")]
    [InlineData("rom-correction-address", "ROMCEN(ROMCEN0)")]
    [InlineData("rom-correction-address", "AMCHIH0=09 AMCHIH1=09 ROMCEN(ROMCEN1 ROMCEN0)")]
    public void Misuse_is_warned_of(string code, string steps, string parts = "")
    {
        var bench = Normal(parts);
        foreach (var step in WaitOrRead().Split(steps))
        {
            if (step == "wait")
                bench.Wait(5000);
            else if (step.StartsWith("read-", StringComparison.Ordinal))
                bench.Machine.Device.Read(RegisterNames.AddressOf(step["read-".Length..]), 1);
            else
                bench.Apply(step);
        }

        bench.Run("20ms");
        Assert.Contains(code, bench.Warnings.Concat(bench.Notes));
        Assert.Empty(bench.Warnings.Except([code]));
    }

    [Fact]
    public void Firmware_that_leaves_the_receiver_alone_may_use_its_pin()
    {
        var bench = Normal(IrPulses);
        bench.Run("20ms");

        Assert.Empty(bench.Warnings);
    }

    [GeneratedRegex(@"(wait|read-\w+)")]
    private static partial Regex WaitOrRead();
}
