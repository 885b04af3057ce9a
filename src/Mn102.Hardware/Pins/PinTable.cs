using static Mn102.Hardware.Pins.PinFunction;

namespace Mn102.Hardware.Pins;

/// <summary>The port multiplexer (manual chapter 11). Few package pin numbers survive, so pins go by name.</summary>
internal static class PinTable
{
    /// <summary>RST shares this pin's input buffer (p.275).</summary>
    public const string ResetPin = "P53";

    /// <summary>Ports from here on have pins on the QFP only, and pull-ups that PCNT2 can force.</summary>
    public const int FirstQfpOnlyPort = 7;

    public static IReadOnlyList<PinDefinition> Pins { get; } =
    [
        new("P00", "P0MD0", Input(RMIN)),
        new("P01", "P0MD1", I2c(SDA1, channel: 1)) { IsOpenDrain = true },
        new("P02", "P0MD2", I2c(SCL1, channel: 1)) { IsOpenDrain = true },
        new("P03", "P0MD3", Analog(ADIN0)),
        new("P04", "P0MD4", Analog(ADIN1)),
        new("P05", "P0MD5", Analog(ADIN2)),
        new("P06", "P0MD6", Analog(ADIN3)),
        new("P07", "P0MD7", Analog(ADIN4)),
        new("P10", "P1MD0", Analog(ADIN5)),
        new("P11", "P1MD2", Analog(ADIN6)),
        new("P12", "P1MD4", Analog(ADIN7)),
        new("P13", "P1MD6", Output(WDOUT), Analog(ADIN8)),
        new("P14", "P1MD8", Output(STOP), Analog(ADIN9)),
        new("P15", "P1MD10", Pwm(PWM0), Analog(ADIN10)),
        new("P16", "P1MD12", Pwm(PWM1), Analog(ADIN11)),
        new("P17", "P1MD14", Pwm(PWM2)),
        new("P20", "P2MD0", Pwm(PWM3)),
        new("P21", "P2MD2", Pwm(PWM4)),
        new("P22", "P2MD4", Pwm(PWM5)),
        new("P23", "P2MD6", Pwm(PWM6)),
        new("P24", "P2MD8", Serial(SBT1, port: 1), Input(TM4IC)),
        new("P25", "P2MD10", SerialBothWays(SBI1, SBD1, port: 1), Timer(TM4IOB)),
        new("P26", "P2MD12", Serial(SBO1, port: 1), Timer(TM4IOA)),
        new("P27", "P2MD14", Timer(TM0IO)),
        new("P30", "P3MD2", Analog(CLH)) { OtherModeField = "P3MD3" },
        new("P31", "P3MD1", Analog(CVBS0)),
        new("P32", "P3MD2", Analog(CVBS1)),
        new("P33", "P3MD2", Analog(CLL)) { OtherModeField = "P3MD3" },
        new("P34", "P3MD4", Analog(VREF)),
        new("P35", "P3MD5", Analog(R) with { DigitalBy = "RGBC" }),
        new("P36", "P3MD6", Analog(G) with { DigitalBy = "RGBC" }),
        new("P37", "P3MD7", Analog(B) with { DigitalBy = "RGBC" }),
        // For P40, p.260 draws RGBC, but that figure serves four pins.
        new("P40", "P4MD0", Analog(YM) with { DigitalBy = "YCNT" }),
        new("P41", "P4MD1", Timer(TM1IO)),
        new("P42", "P4MD2", Timer(TM5IOA)),
        new("P43", "P4MD3", Timer(TM5IOB)),
        new("P44", "P4MD4", Input(TM5IC)),
        new("P45", "P4MD5", Analog(OSDXO)),
        new("P46", "P4MD5", Analog(OSDXI)),
        new("P47", "P4MD7", Input(HSYNC)),
        new("P50", "P5MD0", Output(SYSCLK)),
        new("P51", "P5MD1", Output(YS)),
        new("P52", "P5MD2", Input(IRQ4)),
        new(ResetPin),
        new("P54", "P5MD4", Input(VSYNC)),
        new("P55", "P5MD5", Serial(SBO0, port: 0)),
        new("P56", "P5MD6", SerialBothWays(SBI0, SBD0, port: 0)),
        new("P57", "P5MD7", Serial(SBT0, port: 0)),
        new("P60", "P6MD0", I2c(SDA0, channel: 0)) { IsOpenDrain = true },
        new("P61", "P6MD1", I2c(SCL0, channel: 0)) { IsOpenDrain = true },
        new("P70"),
        new("P71"),
        new("P72"),
        new("P73"),
        new("P74"),
        new("P75"),
        new("P76"),
        new("P77"),
        new("P80"),
        new("P81"),
        new("P82"),
        new("P83"),
        new("P84"),
        new("P85"),
        new("P86"),
        new("P87"),
    ];

    /// <summary>
    /// The digital inputs. Where a figure's legend is silent the input stays connected, which cannot break working
    /// firmware.
    /// </summary>
    public static IReadOnlyList<InputRoute> Inputs { get; } =
    [
        new(IRQ0, "P00"),
        new(IRQ1, "P10", Mode: 0),
        new(IRQ2, "P11", Mode: 0),
        new(IRQ3, "P12", Mode: 0),
        new(IRQ4, "P52", Mode: 1),
        new(IRQ5, "P54"),
        new(RMIN, "P00"),
        new(HSYNC, "P47"),
        new(VSYNC, "P54", Mode: 1),
        new(HI0, "P43"),
        new(HI1, "P44", Mode: 1),
        new(VI0, "P52", Mode: 1),
        new(TM0IO, "P27"),
        new(TM1IO, "P41"),
        new(TM4IOA, "P26"),
        new(TM4IOB, "P25"),
        new(TM4IC, "P24", Mode: 2),
        new(TM5IOA, "P42"),
        new(TM5IOB, "P43"),
        new(TM5IC, "P44", Mode: 1),
        new(SBI0, "P56"),
        new(SBO0, "P55"),
        new(SBT0, "P57"),
        new(SBI1, "P25"),
        new(SBO1, "P26"),
        new(SBT1, "P24"),
        new(SDA0, "P60", EnabledBy: "I2CSEL0"),
        new(SCL0, "P61", EnabledBy: "I2CSEL0"),
        new(SDA1, "P01", EnabledBy: "I2CSEL1"),
        new(SCL1, "P02", EnabledBy: "I2CSEL1"),
    ];

    /// <summary>The port pin for its own name or that of one of its functions, in either letter case.</summary>
    public static string? Find(string name)
    {
        foreach (var pin in Pins)
        {
            if (pin.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return pin.Name;
        }

        bool Matches(PinFunction? function) => name.Equals(function?.ToString(), StringComparison.OrdinalIgnoreCase);
        return Pins.FirstOrDefault(pin => pin.Modes.Any(mode => Matches(mode.Function) || Matches(mode.Output)))?.Name
            ?? Inputs.FirstOrDefault(route => Matches(route.Function))?.Pin
            ?? (name.Equals("RST", StringComparison.OrdinalIgnoreCase) ? ResetPin : null);
    }

    private static PinMode Input(PinFunction function) => new(function, DriveRule.Port);

    private static PinMode Output(PinFunction function) => new(function, DriveRule.Output);

    private static PinMode Analog(PinFunction function) => new(function, DriveRule.Analog);

    private static PinMode Timer(PinFunction function) => new(function, DriveRule.Timer);

    private static PinMode Pwm(PinFunction function) => new(function, DriveRule.PullsLow);

    private static PinMode I2c(PinFunction function, int channel) =>
        new(function, DriveRule.PullsLow) { EnabledBy = $"I2CSEL{channel}" };

    private static PinMode Serial(PinFunction function, int port) =>
        Output(function) with
        {
            OpenDrainBy = $"ODASCI{port}",
        };

    private static PinMode SerialBothWays(PinFunction input, PinFunction output, int port) =>
        Serial(input, port) with
        {
            Output = output,
            EnabledBy = $"SIFSEL{port}",
        };
}
