using System.Text.RegularExpressions;

namespace Mn102.Tests.Board;

/// <summary>Recordings of the pins. sigrok's decoders are the independent reader.</summary>
public sealed class VcdTests : IDisposable
{
    private const string Pwm = """
        .include "mn102.inc"
        mov CPUM_NWDEN,d0; mov d0,(CPUM); mov 0x3F,d0; mov d0,(PWM0); mov 0x400,d0; mov d0,(P1MD); 1: bra 1b
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Sigrok_reads_the_uart()
    {
        const string Decoder = "uart:rx=P55:baudrate=19200:parity=odd:stop_bits=1.5";
        var bytes = Decode(Example("uart-transmit.s"), "12ms", Decoder, "uart=rx-data:rx-parity-err:rx-warnings");

        Assert.Equal(Convert.ToHexString("UART at 19200\r\n"u8), string.Concat(bytes));
    }

    [Fact]
    public void Sigrok_reads_the_i2c_controller()
    {
        var board = _folder.Write(
            "b.yaml",
            """
            parts:
              up: { type: pull-up, pins: [P01, P02] }
              slave: { type: i2c-device, address: 0x7E, sda: P01, scl: P02, contents: 85 33 }
            """
        );

        Assert.Equal(
            ["Start", "Read", "Address read: 7E", "ACK", "Data read: 85", "ACK", "Data read: 33", "NACK", "Stop"],
            Decode(Example("i2c-master.s"), "1ms", "i2c:sda=P01:scl=P02", "i2c=addr-data", "--board", board)
        );
    }

    [Fact]
    public void Sigrok_reads_a_serial_port_as_i2c_master()
    {
        var board = _folder.Write("b.yaml", "parts: { e: { type: eeprom, model: 24c02, sda: P55, scl: P57 } }");

        Assert.Equal(
            ["Start", "Write", "Address write: 50", "ACK", "Data write: 10", "ACK", "Data write: 5A", "ACK", "Stop"],
            Decode(Example("serial-i2c-transmit.s"), "1ms", "i2c:sda=P55:scl=P57", "i2c=addr-data", "--board", board)
        );
    }

    [Fact]
    public void Sigrok_reads_the_pwm()
    {
        var lines = Decode(_folder.Write("pwm.s", Pwm), "3ms", "pwm:data=P15", "pwm");

        Assert.InRange(lines.Length, 12, 20);
        Assert.All(lines, line => Assert.Matches(@"^(75\.00\d*%|74\.99\d*%|341\.3 .s)$", line));
    }

    [Fact]
    public void Sigrok_reads_an_nec_frame_and_its_repeat()
    {
        var remote = _folder.Write(
            "r.ir",
            "name: K\ntype: parsed\nprotocol: NEC\naddress: 04 00 00 00\ncommand: 08 00 00 00"
        );
        const string Annotations = "ir_nec=leader-code:addr:addr-inv:cmd:cmd-inv:repeat-code:warnings";
        string[] options = ["--ir", remote + ":K@1ms+120ms", "--vcd-pins", "RMIN"];

        Assert.Equal(
            ["Leader code", "Address: 0x04", "Address#: 0xFB", "Command: 0x08", "Command#: 0xF7", "Repeat code"],
            Decode(_folder.Write("pwm.s", Pwm), "130ms", "ir_nec:ir=P00", Annotations, options)
        );
    }

    [Theory]
    [InlineData("INT"), InlineData("TERM")]
    public void An_interrupted_run_leaves_a_whole_file(string signal)
    {
        var vcd = _folder["w.vcd"];
        var firmware = _folder.Write("pwm.s", Pwm);
        using var run = new RunningCommand(["run", firmware, "--vcd", vcd, "--vcd-pins", "P15,P47", "--json"]);
        RunningCommand.WaitFor(() => new FileInfo(vcd) is { Exists: true, Length: > 0 });
        run.Signal(signal);
        var result = run.Finish();

        Assert.Equal(130, result.ExitCode);
        var body = File.ReadAllText(vcd).Split("$enddefinitions $end\n")[1];
        Assert.EndsWith("\n", body);
        Assert.DoesNotContain(body[..^1].Split('\n'), line => !Regex.IsMatch(line, @"^(#\d+|[01z][%&])$"));
        Assert.Equal(
            result.Json.GetProperty("seconds").GetDouble(),
            Convert.ToInt64(body.Split('#')[^1].Trim(), 10) / 1e8,
            tolerance: 2e-8
        );
    }

    [Fact]
    public void Recording_changes_nothing_in_the_run()
    {
        string Outcome(params string[] more) =>
            Regex.Replace(
                Command.Run(["demo", "--for", "60ms", "--remote", "menu@1ms", "--json", .. more]).Out,
                "\"hostSeconds\":[^,]+",
                ""
            );

        Assert.Equal(Outcome(), Outcome("--vcd", _folder["all.vcd"]));
        Assert.Equal(
            66,
            File.ReadLines(_folder["all.vcd"]).Count(line => line.StartsWith("$var", StringComparison.Ordinal))
        );
    }

    private static string Example(string name) => Path.Combine(Repository.Root, "firmware", "examples", name);

    private string[] Decode(string firmware, string duration, string decoder, string annotations, params string[] more)
    {
        var vcd = _folder["w.vcd"];
        Assert.Equal(0, Command.Run(["run", firmware, "--for", duration, "--vcd", vcd, .. more]).ExitCode);
        var output = OutsideProgram.Output("sigrok-cli", "-I", "vcd", "-i", vcd, "-P", decoder, "-A", annotations);

        // Each line begins with the decoder's name.
        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(lines, line => line.Split(": ", 2)[1]);
    }
}
