using Mn102.Hardware.Registers;

namespace Mn102.Tests.Chip;

/// <summary>Every register of the map, through the bus.</summary>
public class RegisterMapBusTests
{
    /// <summary>These send what is written and read what was received; SerialTests covers both.</summary>
    private static readonly string[] TwoFaced = ["SC0TRB", "SC1TRB"];

    public static TheoryData<string> Blocks =>
        [.. RegisterMap.Default.Registers.Select(register => register.Block).Distinct()];

    [Theory, MemberData(nameof(Blocks))]
    public void Every_register_has_its_reset_value_and_takes_just_its_writable_bits(string block) =>
        Assert.All(RegisterMap.Default.Registers.Where(register => register.Block == block), register =>
        {
            // The OSD's registers can be reached only while it is on.
            var bench = new Bench().Apply(block == "osd" ? "FF90=0080 FF92=0001" : "");
            int Read() => register.Bits == 8 ? bench.Read8(register.Address) : bench.Read16(register.Address);
            var reset = Read();
            if (register.Reset is { } expected)
                Assert.Equal((register.Name, expected & register.Readable), (register.Name, reset));

            // Starting a sweep would move the ADC's channel field.
            var all = register.Name == "ANCTR" ? 0xFF7F : (1 << register.Bits) - 1;
            foreach (
                var value in (int[])
                    [.. Enumerable.Range(0, register.Bits).SelectMany(bit => (int[])[1 << bit, 0]), all, 0]
            )
            {
                if (register.Bits == 8)
                    bench.Machine.Host.Write(register.Address, 1, value);
                else
                    bench.Machine.Host.Write(register.Address, 2, value);
                var wanted = ((value & register.Writable) | (reset & ~register.Writable)) & register.Readable;
                var compared = TwoFaced.Contains(register.Name) ? 0 : -1;
                Assert.Equal((register.Name, value, wanted & compared), (register.Name, value, Read() & compared));
            }
        });
}
