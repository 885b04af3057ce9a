using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Hardware;
using Mn102.Hardware.Pins;

namespace Mn102.Tests.Chip;

public class PortTests
{
    [Fact]
    public void Reset_leaves_every_pin_a_port()
    {
        var bench = new Bench();

        // The mode registers from P0MD to P6MD.
        Assert.Equal(new byte[13], bench.Machine.Peek(RegisterNames.AddressOf("P0MD"), 13));
        Assert.Equal((0, 0), (bench.Read("PCNT0"), bench.Read("PCNT2")));
    }

    [Fact]
    public void Only_the_defined_bits_can_be_written()
    {
        var bench = new Bench().Apply("P1MD=FFFF P2MD=FFFF PCNT2=FFFF");

        Assert.Equal((0x7FD5, 0x7F55, 0x01FF), (bench.Read("P1MD"), bench.Read("P2MD"), bench.Read("PCNT2")));
        Assert.Equal([.. Enumerable.Repeat("reserved-pin-mode", 7), "test-bits"], bench.Warnings);
    }

    [Fact]
    public void P1md_0004_makes_p11_adin6()
    {
        var bench = new Bench().Apply("P1PUP=FF P1MD(P1MD2)");

        Assert.Equal([PinFunction.ADIN6], AnalogFunctions(bench));
        Assert.Equal(0xFD, bench.Read("P1IN"));
    }

    [Fact]
    public void Serial_0_can_be_open_drain_and_pulled_up_without_a_warning()
    {
        var bench = new Bench().Apply("PCNT0(ODASCI0) P5PUP=A0 P5MD=A0");
        Assert.All(["P55", "P57"], pin =>
            Assert.Equal((Drive.None, PinLevel.High), (bench.Pin(pin).ChipDrive, bench.Pin(pin).Level))
        );

        Ports(bench).SetOutput(PinFunction.SBO0, Signal.Steady(Drive.Low));
        bench.Drive("P57", Drive.Low);

        Assert.All(["P55", "P57"], pin => Assert.Equal(PinLevel.Low, bench.Pin(pin).Level));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("P3MD=06 PCNT0(ADC1ON ADC0ON)", "CLH CLL CVBS0 CVBS1", 0xF0, 0x0030)]
    [InlineData("P3MD=0A PCNT0(ADC0ON VBI1OFF)", "CLH CLL CVBS0", 0xF4, 0x0012)]
    [InlineData("P3MD=00 PCNT0(VBI1OFF VBI0OFF)", "", 0xFF, 0x0003)]
    public void The_caption_settings_connect_their_pins(string writes, string functions, int portPins, int power)
    {
        var bench = new Bench().Apply("P3PUP=FF " + writes);

        Assert.Equal(functions, string.Join(' ', AnalogFunctions(bench)));
        Assert.Equal((portPins, power), (bench.Read("P3IN"), bench.Read("PCNT0")));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void An_output_drives_its_pin_and_reads_back()
    {
        var bench = new Bench().Apply("P2OUT=80 P2DIR=80");

        Assert.Equal((PinLevel.High, 0x80), (bench.Pin("P27").Level, bench.Read("P2IN")));
    }

    [Fact]
    public void A_pull_up_holds_an_open_input_high_until_the_board_pulls_it_low()
    {
        var bench = new Bench().Apply("P2DIR=00 P2PUP=80");

        Assert.Equal(0x80, bench.Read("P2IN"));
        Assert.Equal(0x00, bench.Drive("P27", Drive.Low).Read("P2IN"));
    }

    [Fact]
    public void The_i2c_pins_are_open_drain_even_as_ports()
    {
        var bench = new Bench().Drive("P60", Drive.Low).Drive("P61", Drive.PullUp).Apply("P6OUT=03 P6DIR=03");

        Assert.Equal(0x02, bench.Read("P6IN"));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Each_of_the_66_pins_has_its_own_bit()
    {
        var bench = new Bench().Apply("PCNT2(P7P8CNT)");
        for (var port = 0; port <= 8; port++)
            bench.Write($"P{port}PUP", 0xFF);

        Assert.Equal(66, PinTable.Pins.Count);
        Assert.All(PinTable.Pins, pin =>
        {
            bench.Write($"P{pin.Port}DIR", 1 << pin.Bit);
            Assert.Equal([pin], PinTable.Pins.Where(other => bench.Pin(other.Name).Level == PinLevel.Low));
            var allPins = pin.Port == 6 ? 0x03 : 0xFF;
            Assert.Equal(allPins & ~(1 << pin.Bit), bench.Read($"P{pin.Port}IN"));
            bench.Write($"P{pin.Port}DIR", 0);
        });
    }

    [Theory]
    [InlineData("TM0IO", "P27", "P2MD(P2MD14)", "None None")]
    [InlineData("TM0IO", "P27", "P2MD(P2MD14) P2DIR=80", "Low High")]
    [InlineData("TM0IO", "P27", "P2DIR=80", "Low Low")]
    [InlineData("TM4IOA", "P26", "P2MD(P2MD12=2) P2DIR=40", "Low High")]
    [InlineData("PWM0", "P15", "P1MD(P1MD10=1)", "Low None")]
    [InlineData("PWM6", "P23", "P2MD(P2MD6) P2OUT=08 P2DIR=08", "Low None")]
    [InlineData("SBO1", "P26", "P2MD(P2MD12=1)", "Low High")]
    [InlineData("SBO1", "P26", "P2MD(P2MD12=1) PCNT0(ODASCI1)", "Low None")]
    [InlineData("SBO0", "P56", "P5MD=40", "None None")]
    [InlineData("SBD0", "P56", "P5MD=40 PCNT0(SIFSEL0)", "Low High")]
    [InlineData("SDA0", "P60", "P6MD=01", "None None")]
    [InlineData("SDA0", "P60", "P6MD=01 PCNT0(I2CSEL0)", "Low None")]
    [InlineData("SCL1", "P02", "P0MD=04 PCNT0(I2CSEL1)", "Low None")]
    [InlineData("R", "P35", "P3MD=20", "None None")]
    [InlineData("R", "P35", "P3MD=20 PCNT0(OSDPOFF) PCNT2(OSDREGE) OSD1(RGBC)", "Low High")]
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

        Assert.Equal((0xFF, 0xFF), (bench.Read("P7IN"), bench.Read("P8IN")));
        Assert.Equal(0x0F, bench.Apply("P7PUP=0F PCNT2(P7P8CNT)").Read("P7IN"));
        Assert.Throws<ArgumentException>(() => bench.Pin("P70"));
    }

    [Theory]
    [InlineData("P2PUP=80 P2DIR=80", "pull-up-on-output")]
    [InlineData("P1PUP=20 P1MD(P1MD10=1)", null)]
    [InlineData("P0MD=08 P0DIR=08", "analog-pin-output")]
    [InlineData("P5DIR=08", "reset-pin-low")]
    [InlineData("P1MD=01", "register-width")]
    [InlineData("P3MD=0000", "register-width")]
    [InlineData("PCNT0=01", "register-width")]
    [InlineData("P0OUT=0000", null)]
    [InlineData("P0IN=01", "read-only-write")]
    [InlineData("PCNT0(OSDPOFF) PCNT2(OSDREGE) OSD1(OSCSEL=1) P4DIR=20", "oscillator-pin-as-port")]
    public void Misuse_is_warned_of(string writes, string? warning) =>
        Assert.Equal(warning, new Bench().Apply(writes).Warnings.SingleOrDefault());

    [Fact]
    public void An_access_of_the_wrong_width_is_carried_out() =>
        Assert.Equal(0x1205, new Bench().Apply("P1MD=1200 P1MD=05").Read("P1MD"));

    [Fact]
    public void Opposite_drives_and_floating_inputs_are_warned_of_by_pin()
    {
        var bench = new Bench().Drive("P27", Drive.High).Apply("P2DIR=80 P2PUP=7C");

        Assert.Equal(0x7C, bench.Read("P2IN"));
        Assert.Equal(["pin-contention", "floating-pin"], bench.Warnings);
        Assert.Contains("nothing drives P20, P21,", bench.Machine.Warnings[1].Message);
    }

    [Theory]
    [InlineData("tbz (P2IN)7,idle", false)]
    [InlineData("tbz (P2IN)6,idle", true)]
    [InlineData("movbu (P2IN),d0; btst 0x80,d0", false)]
    [InlineData("movbu (P2IN),d0; and 0xC0,d0", true)]
    [InlineData("movbu (P2IN),d0; and 0x80,d1", true)]
    public void A_floating_pin_matters_only_if_the_code_looks_at_it(string code, bool warns) =>
        Assert.Equal(warns, new Bench(code).Drive("P27", Drive.High).RunTo("idle").Warnings.Contains("floating-pin"));

    [Fact]
    public void A_mistake_counts_when_it_is_made_and_not_at_every_later_write()
    {
        var bench = new Bench().Apply("P2PUP=80 P2DIR=80 PCNT0=0000 P2OUT=01 P2DIR=00 P2DIR=80");

        Assert.Equal(2, bench.Machine.Warnings.Single().Count);
    }

    [Fact]
    public void The_guesses_about_pins_are_listed_when_they_matter()
    {
        string[] guesses = ["forced-pull-ups", "open-drain-ports"];
        var bench = new Bench().Apply("P2DIR=01");
        Assert.Empty(bench.Machine.Inferred.Intersect(guesses));

        bench.Apply("P6DIR=01").Read("P7IN");
        Assert.Equal(guesses, bench.Machine.Inferred.Intersect(guesses));
    }

    [Fact]
    public void The_reference_board_sends_ntsc_sync()
    {
        var bench = new Bench(options: new MachineOptions());
        List<long> Falls(string name)
        {
            List<long> falls = [];
            var pin = bench.Pin(name);
            var watcher = pin.Watch(() =>
            {
                if (pin.Level == PinLevel.Low)
                    falls.Add(bench.Now);
            });
            watcher.IsOn = true;

            return falls;
        }

        var lines = Falls("P47");
        var fields = Falls("P54");
        bench.Run("1001ms");

        Assert.Equal((15_750, 60), (lines.Count, fields.Count));
        var linesPerField = fields.Zip(fields.Skip(1), (from, to) => lines.Count(line => line > from && line < to));
        Assert.Equal([262, 263, 262], linesPerField.Take(3));
    }

    private static PortMultiplexer Ports(Bench bench) => ((Microcontroller)bench.Machine.Device).Ports;

    private static IEnumerable<PinFunction> AnalogFunctions(Bench bench) =>
        PinTable
            .Pins.SelectMany(pin => pin.Modes)
            .Where(mode => mode.Rule == DriveRule.Analog)
            .Select(mode => mode.Function!.Value)
            .Where(Ports(bench).IsRouted)
            .Order();
}
