using System.Text;
using Mn102.Emulation.Board.Infrared;
using Mn102.Hardware.Input;

namespace Mn102.Tests.Board;

public class FlipperFileTests
{
    private const string File = """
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
        protocol: RC5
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
        Assert.Equal([9000, 4500, 560, 1690, 560],
            new FlipperFile("r.ir", File).Signal("vol: up").Frame[..^1].Select(ticks => ticks / 144));

    [Fact]
    public void An_extended_nec_code_has_a_16_bit_address() =>
        Assert.Equal(IrSignal.Nec([0x34, 0x12, 0x08, 0xF7]).Frame, new FlipperFile("r.ir", File).Signal("Wide").Frame);

    [Theory]
    [InlineData("r.ir:Other@1ms", "r.ir:12: the protocol 'RC5'")]
    [InlineData("r.ir:Wid@1ms", "did you mean 'Wide'?")]
    [InlineData("r.ir:Wide", "is not written FILE:NAME@TIME")]
    [InlineData("r.ir:Wide@soon", "--ir: 'soon' is not a duration")]
    [InlineData("none.ir:Wide@1ms", "no such file")]
    public void A_wrong_signal_gets_one_line(string option, string message)
    {
        using var folder = new TempFolder();
        folder.Write("r.ir", File);

        Command.Run("demo", "--for", "1ms", "--ir", folder[option]).AssertRefused(message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused()
    {
        var errors = Mutations.Of(Encoding.UTF8.GetBytes(File), 2000).Select(bytes => Record.Exception(() =>
        {
            var file = new FlipperFile("r.ir", TextDecoder.Decode(bytes));
            Assert.All((IrSignal[])[file.Signal("Wide"), file.Signal("Vol: up")], signal =>
                Assert.All(signal.Frame, time => Assert.True(time > 0)));
        })).OfType<Exception>().ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<InputException>(error));
    }
}
