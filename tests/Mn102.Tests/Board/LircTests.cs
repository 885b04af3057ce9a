using System.Globalization;
using System.Text;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Hardware.Input;
using static Mn102.Tests.Board.RemoteChecks;

namespace Mn102.Tests.Board;

/// <summary>LIRC's own irsimsend is the independent encoder.</summary>
public sealed class LircTests : IDisposable
{
    private const string Spaces = "one 560 1690; zero 560 560; header 9000 4500; ptrail 560; ";
    private const string Biphase = "one 444 444; zero 444 444; ";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Spaces + "flags SPACE_ENC; bits 16; pre_data_bits 16; pre_data 0x20DF; gap 40000", "0x10EF")]
    [InlineData(Spaces + "flags SPACE_ENC|CONST_LENGTH; bits 16; repeat 9000 2250; gap 108000", "0x00000000000010EF")]
    [InlineData(Spaces + "flags SPACE_ENC|REPEAT_HEADER; bits 8; repeat 560 1690; gap 30000", "0x5A")]
    [InlineData(
        Spaces
            + "flags SPACE_ENC|REVERSE; bits 12; pre_data_bits 5; pre_data 3; "
            + "post_data_bits 3; post_data 1; gap 30000",
        "0x123"
    )]
    [InlineData(Spaces + "flags SPACE_ENC|NO_HEAD_REP; bits 16; gap 22000", "0xC0E8")]
    [InlineData(
        Spaces + "bits 8; pre_data_bits 8; pre_data 0x81; pre 560 4500; post 560 3000; post_data_bits 4; gap 22000",
        "017"
    )]
    [InlineData(Spaces + "flags SPACE_ENC|NO_FOOT_REP; bits 8; foot 900 3000; plead 300; gap 22000", "200")]
    [InlineData(Spaces + "flags SPACE_ENC; bits 8; repeat_mask 0x0F; gap 22000", "0x96")]
    [InlineData(Spaces + "flags SPACE_ENC; bits 64; gap 22000", "0xF00000000000000F")]
    [InlineData(Spaces + "flags SPACE_ENC; bits 8; gap 22000; toggle_bit_mask 0x30", "0x86")]
    [InlineData(
        "flags SPACE_ENC|CONST_LENGTH; bits 12; header 2400 600; one 1200 600; zero 600 600; gap 45000; min_repeat 2",
        "0xA90"
    )]
    [InlineData("flags SPACE_FIRST; bits 6; header 2400 600; one 1200 500; zero 600 700; gap 45000", "0x2C")]
    [InlineData(
        "flags RC5|CONST_LENGTH; bits 13; one 889 889; zero 889 889; plead 889; gap 113792; toggle_bit_mask 0x800",
        "0x100C"
    )]
    [InlineData(
        "flags SHIFT_ENC; bits 6; pre_data_bits 7; pre_data 0x40; one 900 850; zero 880 870; "
            + "plead 889; gap 90000; toggle_bit 2",
        "9"
    )]
    [InlineData(
        Biphase + "flags RC6; bits 8; header 2667 889; pre_data_bits 13; pre_data 0xEFF; gap 80000; toggle_bit 5",
        "0xF3"
    )]
    [InlineData(
        Biphase
            + "flags RC6|CONST_LENGTH; bits 16; header 2667 889; pre_data_bits 21; pre_data 0x37FF0; gap 105000; "
            + "toggle_bit_mask 0x8000; rc6_mask 0x100000000",
        "0x7BF3"
    )]
    [InlineData(
        "flags RCMM; bits 12; header 417 278; three 167 778; two 167 611; one 167 444; "
            + "zero 167 278; ptrail 167; gap 27000",
        "0x1B4"
    )]
    public void A_held_key_sends_what_lirc_sends(string settings, string code) =>
        AssertAsLirc($"begin remote; name tv; {settings}; begin codes; KEY_1 {code} # Was: 1; end codes; end remote");

    [Fact]
    public void A_raw_key_sends_what_lirc_sends() =>
        AssertAsLirc(
            "begin remote; name tv; flags RAW_CODES|CONST_LENGTH; gap 50000; "
                + "begin raw_codes; name KEY_1; 900 450 300; 200 700; "
                + "name KEY_2; 100; end raw_codes; end remote"
        );

    [Fact]
    public void The_tv_takes_a_key_of_a_lircd_conf()
    {
        var press = Repository.Fault("remote.lircd.conf") + ":KEY_VOLUMEUP@0.3s";

        Assert.Contains("VOLUME 21", Command.Run("demo", "--ir", press, "--for", "0.7s").Out);
    }

    [Fact]
    public void A_second_remote_keeps_its_keys_and_spoils_none_of_the_first()
    {
        var file = Parse(
            $"Recorded by hand; begin remote; name tv; {Spaces} bits 1; begin codes; A 1; end codes; end remote; "
                + "begin remote; name box; flags XMP; begin codes; A 1; B 2; end codes; end remote"
        );

        Assert.Equal(["A", "box:A", "B"], file.Names);
        Assert.Equal(6, file.Signal("A").Frame.Length);
        Assert.Contains("format XMP cannot be sent", Assert.Throws<InputException>(() => file.Signal("B")).Message);
    }

    [Theory]
    [InlineData("bits 16", "1", "r.conf:1: the remote has no times for 'one' and 'zero'")]
    [InlineData("one 1 2; bits 65", "1", "r.conf:3: 65 is over the limit of 64")]
    [InlineData("one 1 2; bits 8", "0xG", "r.conf:5: '0xG' is not a number")]
    public void A_wrong_remote_is_refused_with_its_line(string settings, string code, string message)
    {
        var file = Parse($"begin remote; {settings}; begin codes; A {code}; end codes; end remote");

        Assert.StartsWith(message, Assert.Throws<InputException>(() => file.Signal("A")).Message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused() =>
        AssertDamageIsReadOrRefused(File.ReadAllBytes(Repository.Fault("remote.lircd.conf")), text =>
        {
            var frame = new RemoteFile("r.conf", text).Signal("KEY_VOLUMEUP").Frame;
            Assert.Equal(0, frame.Length % 2);
            Assert.All(frame, time => Assert.True(time > 0));
        });

    private static RemoteFile Parse(string lines) => new("r.conf", lines.Replace(';', '\n'));

    /// <summary>
    /// irsimsend flips the toggle bit before its first press, so it sends what our second press does.
    /// </summary>
    private void AssertAsLirc(string lines)
    {
        _folder.Write("r.conf", Encoding.ASCII.GetBytes(lines.Replace("; ", "\n") + "\n"));

        // irsimsend writes its output into the current folder.
        const string Script = "cd \"$1\" && \"$2\" -c 3 -k KEY_1 r.conf";
        OutsideProgram.Output("sh", "-c", Script, "sh", _folder[""], OutsideProgram.Find("irsimsend"));
        var expected = File.ReadLines(_folder["simsend.out"])
            .Select(line => long.Parse(line.Split(' ')[1], CultureInfo.InvariantCulture));

        var signal = Parse(lines).Signal("KEY_1");
        signal = signal.Toggled ?? signal;
        var sent = signal.Frame.Concat(signal.Repeat).Concat(signal.Repeat);

        var frames = lines.Contains("min_repeat") ? signal.Frame : sent;
        Assert.Equal(string.Join(' ', expected), string.Join(' ', frames.InMicroseconds()));
    }
}
