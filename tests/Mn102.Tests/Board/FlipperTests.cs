using System.Text;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Time;
using static Mn102.Tests.Board.RemoteChecks;

namespace Mn102.Tests.Board;

public class FlipperTests
{
    private const string Sample = """
        Filetype: IR signals file
        Version: 1
        #
        name: Vol: up
        type: raw
        frequency: 38000
        data: 9000 4500 560
        data: 1690 560
        #
        name: Other
        type: parsed
        protocol: RC7
        address: 00 00 00 00
        command: 0C 00 00 00
        #
        name: Wide
        type: parsed
        protocol: NECext
        address: 34 12 00 00
        command: 08 F7 00 00
        """;

    [Fact]
    public void Raw_data_may_span_lines() =>
        Assert.Equal(
            [9000, 4500, 560, 1690, 560],
            new RemoteFile("r.ir", Sample).Signal("vol: up").Frame[..^1].InMicroseconds()
        );

    [Fact]
    public void An_extended_nec_code_has_a_16_bit_address() =>
        Assert.Equal(
            IrFormats.Nec([0x34, 0x12, 0x08, 0xF7]).Frame,
            new RemoteFile("r.ir", Sample).Signal("Wide").Frame
        );

    /// <summary>
    /// The times are those of each format's published description, and the bits are in the order they are sent.
    /// </summary>
    // csharpier-ignore
    [Theory]
    [InlineData(
        "Samsung32",
        0x0E,
        0x0C,
        "4500 4500",
        "560 560",
        "560 1690",
        "01110000 01110000 00110000 11001111",
        560,
        1
    )]
    [InlineData("RCA", 0x0F, 0x54, "4000 4000", "500 1000", "500 2000", "1111 00101010 0000 11010101", 500, 1)]
    [InlineData(
        "Pioneer",
        0xAA,
        0x1C,
        "8500 4225",
        "500 500",
        "500 1500",
        "01010101 10101010 00111000 11000111",
        500,
        2
    )]
    [InlineData(
        "NEC42",
        0x1001,
        0x03,
        "9000 4500",
        "560 560",
        "560 1690",
        "1000000000001 0111111111110 11000000 00111111",
        560,
        1
    )]
    [InlineData(
        "NEC42ext",
        0x2000001,
        0x8001,
        "9000 4500",
        "560 560",
        "560 1690",
        "10000000000000000000000001 1000000000000001",
        560,
        1
    )]
    [InlineData("SIRC", 0x01, 0x15, "2400 600", "600 600", "1200 600", "1010100 10000", 0, 3)]
    [InlineData("SIRC15", 0xA4, 0x15, "2400 600", "600 600", "1200 600", "1010100 00100101", 0, 3)]
    [InlineData("SIRC20", 0x1C5A, 0x7F, "2400 600", "600 600", "1200 600", "1111111 0101101000111", 0, 3)]
    public void A_parsed_signal_has_its_formats_times(
        string protocol,
        int address,
        int command,
        string leader,
        string zero,
        string one,
        string bits,
        int closingMark,
        int frames
    )
    {
        var pairs = bits.Replace(" ", "").Select(bit => bit == '1' ? one : zero).Prepend(leader);
        List<int> expected = [.. string.Join(' ', pairs).Split(' ').Select(int.Parse)];
        if (closingMark > 0)
            expected.Add(closingMark);
        else
            expected.RemoveAt(expected.Count - 1);

        var sent = new RemoteFile("r.ir", Parsed(protocol, address, command)).Signal("Key").Frame;

        Assert.Equal(frames * (expected.Count + 1), sent.Length);
        foreach (var (microseconds, ticks) in expected.Zip(sent))
            Assert.InRange((double)ticks / Ticks.PerMicrosecond, 0.99 * microseconds, 1.01 * microseconds);
    }

    [Theory]
    [InlineData("RC5", 5, 0x35, "ir_rc5", "Togglebit: 0", "Togglebit: 1", "Address: 5 ", "Command: 53 ")]
    [InlineData(
        "RC5X",
        0,
        0x10,
        "ir_rc5:protocol=extended",
        "Togglebit: 0",
        "Togglebit: 1",
        "Address: 0 ",
        "Command: 80 "
    )]
    [InlineData("RC6", 0xA7, 0x0C, "ir_rc6:polarity=active-low", "Toggle: 0", "Toggle: 1", "Address: A7", "Data: 0C")]
    public void Sigrok_reads_philips_formats_and_each_press_flips_the_toggle_bit(
        string protocol,
        int address,
        int command,
        string decoder,
        params string[] fields
    )
    {
        using var folder = new TempFolder();
        var file = folder.Write("r.ir", Parsed(protocol, address, command));
        var vcd = folder["w.vcd"];
        string[] presses = ["--ir", $"{file}:Key@1ms", "--ir", $"{file}:Key@40ms", "--ir", $"{file}:Key@80ms"];
        Command.Run(["run", folder.Write("idle.s", "1: bra 1b"), .. presses, "--for", "120ms", .. RecordingTo(vcd)]);

        string[] input = ["-I", "vcd:downsample=1000", "-i", vcd];
        var decoded = OutsideProgram.Output("sigrok-cli", [.. input, "-P", $"{decoder}:ir=P00"]);

        Assert.All(fields, field => Assert.Contains(field, decoded));
    }

    [Fact]
    public void A_samsung_file_is_sent_to_the_pin()
    {
        using var folder = new TempFolder();
        var press = Repository.Fault("samsung32.ir") + ":Power@1ms";

        var result = Command.Run(["demo", "--ir", press, "--for", "100ms", .. RecordingTo(folder["w.vcd"])]);

        // A leader, 32 bits and a closing mark.
        Assert.Equal(0, result.ExitCode);
        Assert.Equal(34, CountMarks(folder["w.vcd"]));
    }

    [Theory]
    [InlineData("r.ir:Other@1ms", "r.ir:12: the protocol 'RC7'")]
    [InlineData("r.ir:Wid@1ms", "did you mean 'Wide'?")]
    [InlineData("r.ir:Wide", "is not written FILE:NAME@TIME")]
    [InlineData("r.ir:Wide@soon", "--ir: 'soon' is not a duration")]
    [InlineData("none.ir:Wide@1ms", "no such file")]
    public void A_wrong_signal_gets_one_line(string option, string message)
    {
        using var folder = new TempFolder();
        folder.Write("r.ir", Sample);

        Command.Run("demo", "--for", "1ms", "--ir", folder[option]).AssertRefused(message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused() =>
        AssertDamageIsReadOrRefused(Encoding.UTF8.GetBytes(Sample), text =>
        {
            var file = new RemoteFile("r.ir", text);
            long[] times = [.. file.Signal("Wide").Frame, .. file.Signal("Vol: up").Frame];
            Assert.All(times, time => Assert.True(time > 0));
        });

    private static string Parsed(string protocol, int address, int command)
    {
        static string Bytes(int number) => BitConverter.ToString(BitConverter.GetBytes(number)).Replace('-', ' ');
        return $"name: Key\ntype: parsed\nprotocol: {protocol}\naddress: {Bytes(address)}\ncommand: {Bytes(command)}\n";
    }
}
