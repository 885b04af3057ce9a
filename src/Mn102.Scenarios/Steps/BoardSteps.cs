using System.ComponentModel;
using System.Globalization;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Setup;
using Mn102.Files;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

[Kind("expect-device", "Expects bytes in an EEPROM or I2C device.")]
internal sealed record ExpectDeviceStep : StateExpectation
{
    [Description("Names the part.")]
    public required string ExpectDevice { get; init; }

    [Description("Gives the first register or address. The default is 0.")]
    public int At { get; init; }

    [Description("Gives the expected bytes in hexadecimal.")]
    public required HexBytes Bytes { get; init; }

    protected override ExpectedCondition Build(StepContext context)
    {
        var part = context.Part<IStorage>(ExpectDevice, "eeprom or i2c-device", Position);
        if ((long)At + Bytes.Bytes.Length > part.Contents.Length)
            throw Position.Error($"'{ExpectDevice}' has only {part.Contents.Length} bytes");
        byte[] Actual() => part.Contents[At..(At + Bytes.Bytes.Length)];
        return new ExpectedCondition(
            () => Actual().SequenceEqual(Bytes.Bytes),
            () => new Failure($"the bytes at 0x{At:X2} in '{ExpectDevice}'", $"{Bytes}", $"{new HexBytes(Actual())}"),
            QuickPoll
        );
    }
}

[Kind("expect-led", "Expects a lamp or relay to be on or off.")]
internal sealed record ExpectLedStep : StateExpectation
{
    [Description("Names the part.")]
    public required string ExpectLed { get; init; }

    [Description("Says whether it must be on: true or false.")]
    public required bool Lit { get; init; }

    protected override ExpectedCondition Build(StepContext context)
    {
        var led = context.Part<Led>(ExpectLed, "led", Position);
        static string Show(bool isLit) => isLit ? "lit" : "dark";
        return new ExpectedCondition(
            () => led.IsLit == Lit,
            () => new Failure($"the led '{ExpectLed}'", Show(Lit), Show(led.IsLit)),
            QuickPoll
        );
    }
}

[Kind("expect-filter", "Expects the voltage behind an RC filter.")]
internal sealed record ExpectFilterStep : StateExpectation
{
    [Description("Names the part.")]
    public required string ExpectFilter { get; init; }

    [Description("Gives the expected voltage.")]
    public required Voltage Volts { get; init; }

    [Description("Sets how far the voltage may be off. The default is 6mV, which is half a step of a PWM.")]
    public Voltage Tolerance { get; init; } = new(0.006);

    protected override ExpectedCondition Build(StepContext context)
    {
        var filter = context.Part<RcFilter>(ExpectFilter, "rc-filter", Position);
        static string Show(double volts) => string.Create(CultureInfo.InvariantCulture, $"{volts:0.###}V");
        return new ExpectedCondition(
            () => Math.Abs(filter.Volts - Volts.Volts) <= Tolerance.Volts,
            () => new Failure($"the voltage of '{ExpectFilter}'", Show(Volts.Volts), Show(filter.Volts)),
            QuickPoll
        );
    }
}

[Kind("expect-warnings", "Expects these warnings, and no others, to have been given since power-on.")]
internal sealed record ExpectWarningsStep : StateExpectation
{
    [Description("Lists the codes of the warnings. Write [] or none to expect no warnings.")]
    public required string[] ExpectWarnings { get; init; }

    protected override ExpectedCondition Build(StepContext context)
    {
        var wanted = ExpectWarnings is ["none"] ? [] : ExpectWarnings;
        var known = DiagnosticCatalog.Warnings.Where(kind => !kind.IsNote).Select(kind => kind.Code);
        if (wanted.Except(known).FirstOrDefault() is { } unknown)
            throw Position.Error($"there is no warning '{unknown}'{Spelling.Hint(unknown, known)}");

        static string Show(IEnumerable<string> codes) =>
            string.Join(", ", codes.Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty("none"));
        string Actual() =>
            Show(from entry in context.Machine.Log.Entries where !entry.Kind.IsNote select entry.Kind.Code);
        return new ExpectedCondition(
            () => Actual() == Show(wanted),
            () => new Failure("the warnings", Show(wanted), Actual()),
            FieldPoll
        );
    }
}
