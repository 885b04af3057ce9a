using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Hardware;
using Mn102.Hardware.Pins;

namespace Mn102.Tests.Chip;

public class PortTests
{
    private const int Pcnt0 = 0xFF90,
        Pcnt2 = 0xFF92;

    [Fact]
    public void Reset_leaves_every_pin_a_port()
    {
        var bench = new Bench();

        Assert.Equal(new byte[13], bench.Machine.Peek(0xFFF0, 13));
        Assert.Equal((0, 0), (bench.Read16(Pcnt0), bench.Read16(Pcnt2)));
    }

    [Fact]
    public void Only_the_defined_bits_can_be_written()
    {
        var bench = new Bench().Apply("FFF2=FFFF FFF4=FFFF FF92=FFFF");

        Assert.Equal((0x7FD5, 0x7F55, 0x01FF), (bench.Read16(0xFFF2), bench.Read16(0xFFF4), bench.Read16(Pcnt2)));
        Assert.Equal([.. Enumerable.Repeat("reserved-pin-mode", 7), "test-bits"], bench.Warnings);
    }

    [Fact]
    public void P1md_0004_makes_p11_adin6()
    {
        var bench = new Bench().Apply("FFB1=FF FFF2=0004");

        Assert.Equal([PinFunction.ADIN6], AnalogFunctions(bench));
        Assert.Equal(0xFD, bench.Read8(0xFFD1));
    }

    [Fact]
    public void Serial_0_can_be_open_drain_and_pulled_up_without_a_warning()
    {
        var bench = new Bench().Apply("FF90=1000 FFB5=A0 FFFA=A0");
        Assert.All(["P55", "P57"], pin =>
            Assert.Equal((Drive.None, PinLevel.High), (bench.Pin(pin).ChipDrive, bench.Pin(pin).Level))
        );

        Ports(bench).SetOutput(PinFunction.SBO0, Signal.Steady(Drive.Low));
        bench.Drive("P57", Drive.Low);

        Assert.All(["P55", "P57"], pin => Assert.Equal(PinLevel.Low, bench.Pin(pin).Level));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("FFF6=06 FF90=0030", "CLH CLL CVBS0 CVBS1", 0xF0, 0x0030)]
    [InlineData("FFF6=0A FF90=0012", "CLH CLL CVBS0", 0xF4, 0x0012)]
    [InlineData("FFF6=00 FF90=0003", "", 0xFF, 0x0003)]
    public void The_caption_settings_connect_their_pins(string writes, string functions, int portPins, int power)
    {
        var bench = new Bench().Apply("FFB3=FF " + writes);

        Assert.Equal(functions, string.Join(' ', AnalogFunctions(bench)));
        Assert.Equal((portPins, power), (bench.Read8(0xFFD3), bench.Read16(Pcnt0)));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void An_output_drives_its_pin_and_reads_back()
    {
        var bench = new Bench().Apply("FFC2=80 FFE2=80");

        Assert.Equal((PinLevel.High, 0x80), (bench.Pin("P27").Level, bench.Read8(0xFFD2)));
    }

    [Fact]
    public void A_pull_up_holds_an_open_input_high_until_the_board_pulls_it_low()
    {
        var bench = new Bench().Apply("FFE2=00 FFB2=80");

        Assert.Equal(0x80, bench.Read8(0xFFD2));
        Assert.Equal(0x00, bench.Drive("P27", Drive.Low).Read8(0xFFD2));
    }

    [Fact]
    public void The_i2c_pins_are_open_drain_even_as_ports()
    {
        var bench = new Bench().Drive("P60", Drive.Low).Drive("P61", Drive.PullUp).Apply("FFC6=03 FFE6=03");

        Assert.Equal(0x02, bench.Read8(0xFFD6));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Each_of_the_66_pins_has_its_own_bit()
    {
        int[] offsets = [0, 1, 2, 3, 4, 5, 6, 8, 10];
        var bench = new Bench().Apply("FF92=0100");
        foreach (var offset in offsets)
            bench.Write8(0xFFB0 + offset, 0xFF);

        Assert.Equal(66, PinTable.Pins.Count);
        Assert.All(PinTable.Pins, pin =>
        {
            bench.Write8(0xFFE0 + offsets[pin.Port], 1 << pin.Bit);
            Assert.Equal([pin], PinTable.Pins.Where(other => bench.Pin(other.Name).Level == PinLevel.Low));
            Assert.Equal((pin.Port == 6 ? 0x03 : 0xFF) ^ (1 << pin.Bit), bench.Read8(0xFFD0 + offsets[pin.Port]));
            bench.Write8(0xFFE0 + offsets[pin.Port], 0);
        });
    }

    [Theory]
    [InlineData("TM0IO", "P27", "FFF4=4000", "None None")]
    [InlineData("TM0IO", "P27", "FFF4=4000 FFE2=80", "Low High")]
    [InlineData("TM0IO", "P27", "FFE2=80", "Low Low")]
    [InlineData("TM4IOA", "P26", "FFF4=2000 FFE2=40", "Low High")]
    [InlineData("PWM0", "P15", "FFF2=0400", "Low None")]
    [InlineData("PWM6", "P23", "FFF4=0040 FFC2=08 FFE2=08", "Low None")]
    [InlineData("SBO1", "P26", "FFF4=1000", "Low High")]
    [InlineData("SBO1", "P26", "FFF4=1000 FF90=2000", "Low None")]
    [InlineData("SBO0", "P56", "FFFA=40", "None None")]
    [InlineData("SBD0", "P56", "FFFA=40 FF90=0400", "Low High")]
    [InlineData("SDA0", "P60", "FFFC=01", "None None")]
    [InlineData("SDA0", "P60", "FFFC=01 FF90=0100", "Low None")]
    [InlineData("SCL1", "P02", "FFF0=04 FF90=0200", "Low None")]
    [InlineData("R", "P35", "FFF6=20", "None None")]
    [InlineData("R", "P35", "FFF6=20 FF90=0080 FF92=0001 7F06=0001", "Low High")]
    public void A_function_reaches_its_pin_by_the_rule_of_its_mode(
        string function,
        string pin,
        string writes,
        string whenLowAndHigh
    )
    {
        var bench = new Bench().Apply(writes);
        Drive DriveFor(bool high)
        {
            Ports(bench).SetOutput(Enum.Parse<PinFunction>(function), Signal.Steady(high));
            return bench.Pin(pin).ChipDrive;
        }

        Assert.Equal(whenLowAndHigh, $"{DriveFor(false)} {DriveFor(true)}");
    }

    [Fact]
    public void Ports_7_and_8_are_pulled_up_until_pcnt2_says_otherwise_and_have_no_pins_on_the_85k()
    {
        var bench = new Bench(options: new MachineOptions { Chip = ChipModel.Mn102H85K });

        Assert.Equal((0xFF, 0xFF), (bench.Read8(0xFFD8), bench.Read8(0xFFDA)));
        Assert.Equal(0x0F, bench.Apply("FFB8=0F FF92=0100").Read8(0xFFD8));
        Assert.Throws<ArgumentException>(() => bench.Pin("P70"));
    }

    [Theory]
    [InlineData("FFB2=80 FFE2=80", "pull-up-on-output")]
    [InlineData("FFB1=20 FFF2=0400", null)]
    [InlineData("FFF0=08 FFE0=08", "analog-pin-output")]
    [InlineData("FFE5=08", "reset-pin-low")]
    [InlineData("FFF2=01", "register-width")]
    [InlineData("FFF6=0000", "register-width")]
    [InlineData("FF90=01", "register-width")]
    [InlineData("FFC0=0000", null)]
    [InlineData("FFD0=01", "read-only-write")]
    [InlineData("FF90=0080 FF92=0001 7F06=0100 FFE4=20", "oscillator-pin-as-port")]
    public void Misuse_is_warned_of(string writes, string? warning) =>
        Assert.Equal(warning, new Bench().Apply(writes).Warnings.SingleOrDefault());

    [Fact]
    public void An_access_of_the_wrong_width_is_carried_out() =>
        Assert.Equal(0x1205, new Bench().Apply("FFF2=1200 FFF2=05").Read16(0xFFF2));

    [Fact]
    public void Opposite_drives_and_floating_inputs_are_warned_of_by_pin()
    {
        var bench = new Bench().Drive("P27", Drive.High).Apply("FFE2=80 FFB2=7C");

        Assert.Equal(0x7C, bench.Read8(0xFFD2));
        Assert.Equal(["pin-contention", "floating-pin"], bench.Warnings);
        Assert.Contains("nothing drives P20, P21,", bench.Machine.Warnings[1].Message);
    }

    [Theory]
    [InlineData("tbz (0xFFD2)7,idle", false)]
    [InlineData("tbz (0xFFD2)6,idle", true)]
    [InlineData("movbu (0xFFD2),d0; btst 0x80,d0", false)]
    [InlineData("movbu (0xFFD2),d0; and 0xC0,d0", true)]
    [InlineData("movbu (0xFFD2),d0; and 0x80,d1", true)]
    public void A_floating_pin_matters_only_if_the_code_looks_at_it(string code, bool warns) =>
        Assert.Equal(warns, new Bench(code).Drive("P27", Drive.High).RunTo("idle").Warnings.Contains("floating-pin"));

    [Fact]
    public void A_mistake_counts_when_it_is_made_and_not_at_every_later_write() =>
        Assert.Equal(
            2,
            new Bench().Apply("FFB2=80 FFE2=80 FF90=0000 FFC2=01 FFE2=00 FFE2=80").Machine.Warnings.Single().Count
        );

    [Fact]
    public void The_guesses_about_pins_are_listed_when_they_matter()
    {
        string[] guesses = ["forced-pull-ups", "open-drain-ports"];
        var bench = new Bench().Apply("FFE2=01");
        Assert.Empty(bench.Machine.Inferred.Intersect(guesses));

        bench.Apply("FFE6=01").Read8(0xFFD8);
        Assert.Equal(guesses, bench.Machine.Inferred.Intersect(guesses));
    }

    [Fact]
    public void The_reference_board_sends_ntsc_sync()
    {
        var bench = new Bench(options: new MachineOptions());
        List<long> Falls(string name)
        {
            List<long> falls = [];
            bench.Pin(name).Watch(() => falls.AddRange(bench.Pin(name).Level == PinLevel.Low ? [bench.Now] : [])).IsOn =
                true;
            return falls;
        }

        List<long> lines = Falls("P47"),
            fields = Falls("P54");
        bench.Run("1001ms");

        Assert.Equal((15_750, 60), (lines.Count, fields.Count));
        Assert.Equal(
            [262, 263, 262],
            fields.Zip(fields.Skip(1), (from, to) => lines.Count(line => line > from && line < to)).Take(3)
        );
    }

    private static PortMultiplexer Ports(Bench bench) => ((Microcontroller)bench.Machine.Host).Ports;

    private static IEnumerable<PinFunction> AnalogFunctions(Bench bench) =>
        PinTable
            .Pins.SelectMany(pin => pin.Modes)
            .Where(mode => mode.Rule == DriveRule.Analog)
            .Select(mode => mode.Function!.Value)
            .Where(Ports(bench).IsRouted)
            .Order();
}
