using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Mn102.Tests.Board;

/// <summary>The parts that reach the host: the EEPROM's file and the serial terminal.</summary>
public sealed class HostLinkTests : IDisposable
{
    /// <summary>
    /// Adds 1 to the EEPROM's byte 0x10 and fills that page with the result. It passes "done" after each round.
    /// </summary>
    private const string Counter = """
        .include "mn102.inc"
        .macro i2c command; mov \command,d0; jsr transfer; .endm
            mov RAM_END,a3; mov 0x100,d0; mov d0,(PCNT0); mov 3,d0; movb d0,(P6MD)
        again:
            i2c 0x5A0; i2c 0x110; i2c 0x5A1; i2c 0x100
            movbu (I2CDREC),d1; add 1,d1; extxbu d1; or 0x100,d1
            i2c 0x5A0; i2c 0x110
            .rept 16; i2c d1; .endr
            mov 0x300,d0; mov d0,(I2CDTRM)
            mov 4000,d0
        1:  add -1,d0; bne 1b
        done: jmp again
        transfer:
            mov d0,(I2CDTRM)
        1:  movbu (I2CICL),d0; btst 0x10,d0; beq 1b
            sub d0,d0; movb d0,(I2CICL); rts
        """;

    private static readonly string Echo = Path.Combine(Repository.Root, "firmware", "examples", "uart-baud-clock.s");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_eeprom_is_kept_between_runs()
    {
        var firmware = _folder.Write("c.s", Counter);
        for (var run = 0; run < 3; run++)
            Assert.Equal(0, Command.Run("run", firmware, "--until", "done", "--eeprom", _folder["e.bin"]).ExitCode);

        // The page has gone from FF through 0 and 1 to 2.
        var expected = Enumerable.Repeat((byte)0xFF, 2048).ToArray();
        expected.AsSpan(0x10..0x20).Fill(2);
        Assert.Equal(expected, File.ReadAllBytes(_folder["e.bin"]));
    }

    [Fact]
    public void A_killed_run_leaves_a_whole_eeprom_with_its_writes()
    {
        var path = _folder.Write("e.bin", new byte[2048]);
        using var run = new RunningCommand(["run", _folder.Write("c.s", Counter), "--eeprom", path]);
        RunningCommand.WaitFor(() => File.ReadAllBytes(path)[0x10] != 0);
        run.Signal("KILL");
        run.Process.WaitForExit();

        var bytes = File.ReadAllBytes(path);
        Assert.Equal(2048, bytes.Length);
        Assert.Single(bytes[0x10..0x20].Distinct());
    }

    [Fact]
    public void An_eeprom_file_of_another_size_is_refused_and_kept()
    {
        Command
            .Run("demo", "--for", "1ms", "--eeprom", _folder.Write("e.bin", "precious"))
            .AssertRefused("e.bin: has 8 bytes", "24c16 holds 2048");

        Assert.Equal("precious", File.ReadAllText(_folder["e.bin"]));
    }

    [Theory]
    [InlineData("--remote: the remote has no key 'volume-upp'; did you mean 'volume-up'?", "--remote", "volume-upp@1s")]
    [InlineData("--remote: the board has no part of type ir-remote", "--remote", "mute@1s", "--board", "none")]
    [InlineData("--eeprom: the board has no part of type eeprom", "--eeprom", "e.bin", "--board", "none")]
    [InlineData("--vcd: the bare core has no pins", "--vcd", "w.vcd", "--chip", "core")]
    [InlineData("--vcd-pins: needs --vcd", "--vcd-pins", "P10")]
    [InlineData("--vcd-pins: there is no pin 'P9'", "--vcd", "w.vcd", "--vcd-pins", "P10,P9")]
    [InlineData("--uart: 'com1' is neither", "--uart", "com1")]
    public void A_wrong_option_gets_one_line(string message, params string[] options) =>
        Command.Run(["demo", "--for", "1ms", .. options]).AssertRefused(message);

    [Fact]
    public void The_terminal_is_standard_input_and_output()
    {
        using var run = new RunningCommand(["run", Echo, "--for", "2s", "--real-time", "--uart", "stdio"]);
        var result = run.Finish("hello\n");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal("hello\n", result.Out);
        Assert.Contains("Time is up", result.Err);
    }

    [Fact]
    public void The_terminal_is_a_port_on_loopback()
    {
        using var run = new RunningCommand(["run", Echo, "--real-time", "--uart", "tcp:0"]);
        var address = IPEndPoint.Parse(
            Regex.Match(run.Process.StandardError.ReadLine()!, @"on (\S+)\.$").Groups[1].Value
        );
        Assert.Equal(IPAddress.Loopback, address.Address);
        using var client = new TcpClient { ReceiveTimeout = 120_000 };
        client.Connect(address);
        client.GetStream().Write([0x00, 0xFF, 0x41]);
        var echo = new byte[3];
        client.GetStream().ReadExactly(echo);

        Assert.Equal([0x00, 0xFF, 0x41], echo);
    }

    [Fact]
    public void A_busy_port_gets_one_line()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();

        Command
            .Run("run", Echo, "--uart", $"tcp:{((IPEndPoint)listener.LocalEndpoint).Port}")
            .AssertRefused("127.0.0.1", "cannot listen");
    }

    [Fact]
    public void A_terminal_that_leads_nowhere_is_in_the_report()
    {
        var board = _folder.Write("b.yaml", "parts: { t: { type: uart, from-chip: P55, parity: odd } }");
        var firmware = Path.Combine(Repository.Root, "firmware", "examples", "uart-transmit.s");
        string[] run = ["run", firmware, "--for", "12ms", "--board", board];

        Assert.Equal(
            "UART at 19200\r\n",
            Command.Run([.. run, "--json"]).Json.GetProperty("serial").GetProperty("t").GetString()
        );
        Assert.EndsWith("t: UART at 19200\n", Command.Run(run).Out);
    }

    [Fact]
    public void Output_is_the_same_under_a_french_locale()
    {
        var scenario = _folder.Write(
            "s.yaml",
            $$"""
            firmware: '{{Echo}}'
            board:
              parts:
                v: { type: voltage, pin: P03, volts: 1.65V }
                c: { type: clock, pin: P10, frequency: 1.5kHz }
            steps:
              - wait: 1.5ms
              - expect-pin: P10
                period: 0.5ms
                duty: 12.5%
            """
        );
        string Outcome(string locale)
        {
            (string, string)[] environment = [("LANG", locale), ("LC_ALL", locale)];
            using var test = new RunningCommand(["test", scenario], environment);
            using var run = new RunningCommand(["run", Echo, "--for", "1.5ms", "--vcd", _folder["w.vcd"]], environment);
            return $"{test.Finish().Out}{run.Finish().Out}{File.ReadAllText(_folder["w.vcd"])}";
        }

        var plain = Outcome("C");
        Assert.Contains("actual:   period 666.667us, duty 50%", plain);
        Assert.Equal(plain, Outcome("fr_FR.UTF-8"));

        // A program that uses the library has its own culture.
        var french = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        french.NumberFormat.NumberDecimalSeparator = ",";
        french.NumberFormat.NumberGroupSeparator = " ";
        CultureInfo.CurrentCulture = french;
        Assert.StartsWith(Command.Run("test", scenario).Out, plain.ReplaceLineEndings("\n"));
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
    }
}
