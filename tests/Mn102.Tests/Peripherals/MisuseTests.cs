using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>One case for each rule of the sheets. Each gives its own warning or note, and no other warning.</summary>
public class MisuseTests
{
    private const string Baud = "FE10=26 FE20=40 FE20=80 FFFA=A0 ",
        Bus = "FF90=0200 FFF0=06 7E46=0032 ",
        Remote = "7EA4=0050 7EA2=003E ";
    private const string PullUps = "u: { type: pull-up, pins: [P01, P02] }, ",
        Slave = PullUps + "s: { type: i2c-device, address: 0x50, sda: P01, scl: P02 }";
    private const string Bits =
        "r: { type: pulses, pin: P00, idle: high, start: 1ms, times: [432us, 432us], repeat: 20 }";

    [Theory]
    [InlineData("timer-source-changed", "FE20=40 FE20=81")]
    [InlineData("timer-start", "FE20=C0")]
    [InlineData("timer-start", "FE80=0003 FE80=C003")]
    [InlineData("register-width", "FE80=03")]
    [InlineData("timer-mode-changed", "FE80=0003 FE80=400B")]
    [InlineData("timer-reserved-source", "FE80=0006 FE80=4006")]
    [InlineData("timer-capture-write", "FE80=0083 FE88=0001")]
    [InlineData("timer-direction", "FE80=0483 FE80=4483 FE80=C483")]
    [InlineData("timer-direction", "FFF4=2000 FFE2=40 FE80=0403 FE80=4403 FE80=C403")]
    [InlineData("timer-buffers-not-loaded", "FE80=0043 FE86=0000 FE80=4043 FE80=C043")]
    [InlineData("timer-compare-range", "FE80=0013 FE84=0004 FE88=0004 FE80=4013 FE80=C013")]
    [InlineData("timer-clock-too-fast", "FE20=43 FE20=83", "c: { type: clock, pin: P27, frequency: 8MHz }")]
    [InlineData(
        "timer-clock-too-fast",
        "FE80=0002 FE80=4002 FE80=C002",
        "c: { type: clock, pin: P25, frequency: 8MHz }"
    )]
    [InlineData(
        "timer-clock-asynchronous",
        "FE80=0002 FE80=4002 FE80=C002",
        "c: { type: clock, pin: P25, frequency: 32768Hz }"
    )]
    [InlineData("timer-test-register", "FE8E=0001")]
    [InlineData("pin-not-routed", "FE80=0023 FE80=4023 FE80=C023")]
    [InlineData("byte-write", "7E70=10")]
    [InlineData("block-off", "FFB1=20 FFF2=0400 FF92=0002")]
    [InlineData("serial-parity", "FD80=0091")]
    [InlineData("serial-clock", "FD80=4082")]
    [InlineData("serial-clock", "FD80=8982")]
    [InlineData("serial-clock-pin", "FFFA=80 FD80=4880")]
    [InlineData("serial-clock-pin", "FFE2=10 FD88=4880")]
    [InlineData("serial-rate", Baud + "FE10=00 FD80=8081 FD82=55")]
    [InlineData("serial-rate", "FD80=4880", "c: { type: clock, pin: P57, frequency: 16MHz }")]
    [InlineData("serial-timer-stopped", "FFFA=20 FD80=8081 FD82=55")]
    [InlineData("serial-character-dropped", Baud + "FD80=8081 FD82=55 FD82=56")]
    [InlineData("serial-character-dropped", Baud + "FD80=0081 FD82=55")]
    [InlineData("serial-changed-while-busy", Baud + "FD80=8081 FD82=55 FD80=8089")]
    [InlineData("serial-i2c-push-pull", Baud + "FD80=CBD1 FD80=DBD1")]
    [InlineData("serial-i2c-sequence", Baud + "FF90=1000 FD80=CBD1 FD80=DBD1 FD82=FF")]
    [InlineData("serial-i2c-sequence", Baud + "FF90=1000 FD80=8BD1 FD80=9BD1 FD80=8BD1 wait read-FD83")]
    [InlineData("pin-not-routed", Baud + "FFFA=00 FD80=8081 FD82=55")]
    [InlineData("adc-clock", "FFF0=08 FF00=0080")]
    [InlineData("adc-channel", "FF00=0C88")]
    [InlineData("adc-channel", "FF00=2189")]
    [InlineData("adc-disturbed", "FF00=0088 FF00=0188")]
    [InlineData("adc-disturbed", "FF00=2049 FE11=10 FE21=40 FE21=80")]
    [InlineData("adc-disturbed", "FC81=01 FF00=0088 FC00=8008")]
    [InlineData("adc-pin-output", "FFE0=08 FF00=0088")]
    [InlineData("adc-pin-not-analog", "FF00=0088")]
    [InlineData("adc-impedance", "FFF0=08 FF00=0088", "v: { type: voltage, pin: P03, volts: 1V, ohms: 8000 }")]
    [InlineData("i2c-no-channel", "7E40=05A0")]
    [InlineData("i2c-no-channel", "7E44=0024 7E40=0000")]
    [InlineData("pin-not-routed", "FF90=0200 7E44=0024 7E40=0000", PullUps)]
    [InlineData("pin-not-routed", "FF90=0200 FFF0=02 7E40=05A0", PullUps)]
    [InlineData("no-pull-up", Bus + "FFB0=02 7E40=05A0")]
    [InlineData("i2c-rate", Bus + "7E46=0031 7E40=05A0", PullUps)]
    [InlineData("i2c-bus-free-time", Bus + "7E40=05A0 wait 7E40=0300 7E40=05A0", PullUps)]
    [InlineData("read-only-write", "7E42=0000")]
    [InlineData("i2c-command", Bus + "7E40=05A0 7E44=0000 7E40=0110", PullUps)]
    [InlineData("i2c-command", Bus + "7E40=0700", PullUps)]
    [InlineData("i2c-command", Bus + "7E40=05A1 wait 7E40=0000 wait 7E40=0300", Slave)]
    [InlineData("i2c-changed-while-busy", Bus + "7E40=05A0 wait 7E46=0040", PullUps)]
    [InlineData("i2c-changed-while-busy", Bus + "7E40=05A0 wait FF90=0000", PullUps)]
    [InlineData("block-off", Bus + "FF92=0004 7E40=05A0", PullUps)]
    [InlineData("remote-divider", "7EA2=003E", Bits)]
    [InlineData("remote-divider-read", Remote + "read-7EA4")]
    [InlineData("remote-timing", Remote + "7EA4=0004", Bits)]
    [InlineData("remote-leader-overlap", Remote + "7EA2=00BE 7EAC=0007", Bits)]
    [InlineData("remote-overrun", Remote + "read-7EAA", Bits)]
    [InlineData("block-off", "FF90=0004 7EA4=0050")]
    [InlineData("h-counter-interval", "7EB0=0006")]
    [InlineData(
        "h-counter-race",
        "FFFA=04 7EB0=0004",
        "v: { type: clock, pin: P52, frequency: 1kHz }, h: { type: clock, pin: P43, frequency: 10kHz, start: 100ns }"
    )]
    [InlineData("pin-not-routed", "read-7EB6")]
    [InlineData("register-width", "FD02=0008")]
    [InlineData("rom-correction-live", "FD02=09 FCF0=0001 FD00=1000")]
    [InlineData("rom-correction-live", "FD02=08 FD00=000D FCF0=0001")]
    [InlineData("rom-correction-address", "FCF0=0001")]
    [InlineData("rom-correction-address", "FD02=09 FD06=09 FCF0=0003")]
    public void Misuse_is_warned_of(string code, string steps, string parts = "")
    {
        var bench = Normal(parts);
        foreach (var step in steps.Split(' '))
        {
            if (step == "wait")
                bench.Wait(5000);
            else if (step.StartsWith("read-", StringComparison.Ordinal))
                bench.Machine.Host.Read(Convert.ToInt32(step[5..], 16), 1);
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
        var bench = Normal(Bits);
        bench.Run("20ms");

        Assert.Empty(bench.Warnings);
    }
}
