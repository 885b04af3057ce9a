using Mn102.Hardware.Registers;

namespace Mn102.Tests.Chip;

/// <summary>Every register of the map, through the bus.</summary>
public class RegisterMapBusTests
{
    /// <summary>These send what is written and read what was received; SerialTests covers both.</summary>
    private static readonly string[] SerialBuffers = ["SC0TRB", "SC1TRB"];

    public static TheoryData<string> Blocks =>
        [.. RegisterMap.Default.Registers.Select(register => register.Block).Distinct()];

    [Theory, MemberData(nameof(Blocks))]
    public void Every_register_has_its_reset_value_and_takes_just_its_writable_bits(string block) =>
        Assert.All(RegisterMap.Default.Registers.Where(register => register.Block == block), CheckRegister);

    private static void CheckRegister(RegisterDefinition register)
    {
        // The OSD's registers can be reached only while it is on.
        var bench = new Bench().Apply(register.Block == "osd" ? "PCNT0(OSDPOFF) PCNT2(OSDREGE)" : "");
        var reset = bench.Read(register.Name);
        if (register.Reset is { } expectedReset)
            Assert.Equal((register.Name, expectedReset & register.Readable), (register.Name, reset));

        foreach (var value in ValuesToWrite(register))
        {
            bench.Machine.Device.Write(register.Address, register.Bytes, value);
            var actual = bench.Read(register.Name);
            var stored = (value & register.Writable) | (reset & ~register.Writable);
            if (!SerialBuffers.Contains(register.Name))
                Assert.Equal((register.Name, value, stored & register.Readable), (register.Name, value, actual));
        }
    }

    /// <summary>Each bit alone and then all of them, with a 0 after each.</summary>
    private static IEnumerable<int> ValuesToWrite(RegisterDefinition register)
    {
        for (var bit = 0; bit < register.Bits; bit++)
        {
            yield return 1 << bit;
            yield return 0;
        }

        // Starting a sweep would move the ADC's channel field.
        var leftOut = register.Name == "ANCTR" ? register["ANEN"].Mask : 0;
        yield return ((1 << register.Bits) - 1) & ~leftOut;
        yield return 0;
    }
}
