using System.Text;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Hardware.Input;
using static Mn102.Tests.Board.RemoteChecks;

namespace Mn102.Tests.Board;

public class ProntoTests
{
    /// <summary>A leader and a closing mark that are sent once, and one pair that repeats.</summary>
    private const string Short = "0000 006D 0002 0001 0156 00AB 0015 05F1 0156 0E4C";

    /// <summary>Panasonic's volume up, 02 20 80 00 20 A0, at 37 kHz: a unit of 432 us is 16 cycles.</summary>
    public static string VolumeUp { get; } =
        "0000 0070 0000 0032 0080 0040 "
        + string.Concat(
            "01000000 00000100 00000001 00000000 00000100 00000101"
                .Replace(" ", "")
                .Select(bit => bit == '1' ? "0010 0030 " : "0010 0010 ")
        )
        + "0010 0ACD";

    [Theory]
    [InlineData($"{Short}\n{{0}}\n", "2")]
    [InlineData("Volume up: {0}", "volume UP")]
    public void The_tv_takes_a_signal_by_its_name_or_number(string format, string name)
    {
        using var folder = new TempFolder();
        var file = folder.Write("codes.txt", format.Replace("{0}", VolumeUp));

        Assert.Contains("VOLUME 21", Command.Run("demo", "--ir", $"{file}:{name}@0.3s", "--for", "0.7s").Out);
    }

    [Theory]
    [InlineData($"{Short}\n{Short}", "1|2")]
    [InlineData($"# my TV\nPower On\n{Short}\n\nOff:\n{Short}\n{Short}", "Power On|Off|3")]
    [InlineData($"A = {Short}\n\"B, too\",\"{Short}\"\nDigit 1\t{Short}\n1080: {Short}", "A|B, too|Digit 1|1080")]
    [InlineData("Wrapped 0000 006d 0002 0001 0156\n  00ab 0015 05f1 0156\n  0e4c\n7\n" + Short, "Wrapped|7")]
    public void A_name_stands_before_or_above_its_signal(string text, string names)
    {
        var file = new RemoteFile("p.txt", text);

        // 0x6D counts of 0.241246 us are a cycle of 26.296 us.
        Assert.Equal(names, string.Join('|', file.Names));
        Assert.All(file.Names.Select(file.Signal), signal =>
        {
            Assert.Equal([8993, 4496, 552, 39995], signal.Frame.InMicroseconds());
            Assert.Equal([8993, 96242], signal.Repeat.InMicroseconds());
        });
    }

    [Fact]
    public void A_signal_with_nothing_to_repeat_is_sent_once_however_long_it_is_held()
    {
        using var folder = new TempFolder();
        var file = folder.Write("p.txt", "0000 006D 0002 0000 0156 00AB 0015 0015");

        Command.Run(["demo", "--ir", $"{file}:1@1ms+90ms", "--for", "0.1s", .. RecordingTo(folder["w.vcd"])]);

        Assert.Equal(2, CountMarks(folder["w.vcd"]));
    }

    [Theory]
    [InlineData("900A 006D 0000 0001 04FB 08F7", "NEC", "04", "08")]
    [InlineData("5000 0073 0000 0001 0005 0035", "RC5", "05", "35")]
    [InlineData("6000 0073 0000 0001 00A7 000C", "RC6", "A7", "0C")]
    public void A_short_form_names_a_format(string pronto, string protocol, string address, string command)
    {
        var flipper = $"name: 1\ntype: parsed\nprotocol: {protocol}\naddress: {address}\ncommand: {command}";
        var expected = new RemoteFile("r.ir", flipper).Signal("1");

        Assert.Equal(expected.Frame, new RemoteFile("p.txt", pronto).Signal("1").Frame);
    }

    [Theory]
    [InlineData("0000 006D 0002 0000 0156 00AB", "p.txt:1: the signal '1' has 6 words, but its header promises 8")]
    [InlineData("7000 006D 0000 0001 0156 00AB", "p.txt:1: the Pronto kind 7000 is not one of")]
    [InlineData("Dear reader", "p.txt: no signal in it")]
    public void A_wrong_signal_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<InputException>(() => new RemoteFile("p.txt", text).Signal("1")).Message
        );

    [Fact]
    public void A_damaged_file_is_read_or_refused() =>
        AssertDamageIsReadOrRefused(Encoding.ASCII.GetBytes($"A: {Short}\n{Short}\n"), text =>
        {
            var file = new RemoteFile("p.txt", text);
            var times = file.Names.SelectMany(name => file.Signal(name).Frame).ToList();
            Assert.All(times, time => Assert.True(time > 0));
        });
}
