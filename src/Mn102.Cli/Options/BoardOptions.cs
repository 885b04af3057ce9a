using System.CommandLine;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Setup;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Cli.Options;

/// <summary>The options that choose the board, feed its parts and record its pins.</summary>
internal sealed class BoardOptions
{
    private readonly TextOption _board = new(
        "--board",
        "FILE|none",
        "What the pins are connected to; default the reference TV."
    );
    private readonly ListOption _remote = new("--remote", "KEY@TIME[+HOLD]", "Press a key of the remote");
    private readonly ListOption _ir = new(
        "--ir",
        "FILE:NAME@TIME[+HOLD]",
        "Send a signal of a Flipper, LIRC or Pronto file"
    );
    private readonly TextOption _eeprom = new("--eeprom", "FILE", "The EEPROM's contents, kept between runs.");
    private readonly TextOption _uart = new("--uart", "stdio|tcp:PORT", "Connect the board's serial terminal.");
    private readonly TextOption _vcd = new("--vcd", "F.vcd", "Write the pins' waveforms.");
    private readonly TextOption _vcdPins = new("--vcd-pins", "P15,P26", "The pins for --vcd; default all.");

    public Option[] All => [_board, _remote, _ir, _eeprom];

    /// <summary>
    /// The options that connect the board to the host. A debugger lacks them, as it also goes back in time.
    /// </summary>
    public Option[] HostLinks => [_uart, _vcd, _vcdPins];

    public bool IsDefault(ParseResult arguments) => arguments.GetValue(_board) is null;

    public string? VcdPath(ParseResult arguments) => arguments.GetValue(_vcd);

    public string?[] Inputs(ParseResult arguments) =>
        [arguments.GetValue(_board), .. _ir.Read(arguments).Select(text => SignalOf(ParsePress(_ir, text).What).Path)];

    public BoardDefinition Board(ParseResult arguments, MachineOptions options)
    {
        Option[] needPins = [_remote, _ir, _eeprom, .. HostLinks];
        if (options.Chip == ChipModel.Core && arguments.FirstGiven(needPins) is { } unused)
            throw new InputException(unused.Name, "the bare core has no pins");

        var board = arguments.GetValue(_board) is { } name
            ? BoardFile.BuiltIn(name) ?? BoardDefinition.Load(name)
            : options.Board;
        if (arguments.GetValue(_eeprom) is { } path)
        {
            board = board.Change<EepromSettings>(part => part with { File = new(path) })
                ?? throw Lacks(_eeprom, "eeprom");
        }
        if (arguments.GetValue(_uart) is { } uart)
        {
            var (connection, port) = uart.ToLowerInvariant().Split(':') switch
            {
                ["stdio"] => (UartConnection.Stdio, 0),
                ["tcp", var number] => (UartConnection.Tcp, AddressText.Number(_uart.Name, number, 0, ushort.MaxValue)),
                _ => throw new InputException(_uart.Name, $"'{uart}' is neither stdio nor tcp:PORT"),
            };
            board = board.Change<UartSettings>(part => part with { Connect = connection, Port = port })
                ?? throw Lacks(_uart, "uart");
        }

        return board;
    }

    /// <summary>Queues the presses of --remote and --ir. Their times count from the machine's present time.</summary>
    public void ScheduleSignals(ParseResult arguments, Machine machine)
    {
        foreach (var option in (ListOption[])[_remote, _ir])
        {
            foreach (var (what, start, hold) in option.Read(arguments).Select(text => ParsePress(option, text)))
            {
                var remote = machine.Parts.OfType<RemoteControl>().FirstOrDefault() ?? throw Lacks(option, "ir-remote");
                var signal =
                    option == _remote
                        ? remote.Key(what, option.Name)
                        : RemoteFile.Load(SignalOf(what).Path).Signal(SignalOf(what).Name);
                remote.Send(signal, machine.Scheduler.Now + start.Ticks, hold.Ticks);
            }
        }
    }

    public Pin[] VcdPins(ParseResult arguments, Machine machine)
    {
        if (arguments.GetValue(_vcdPins) is not { } names)
            return [.. machine.Pins?.All ?? []];
        if (VcdPath(arguments) is null)
            throw new InputException(_vcdPins.Name, $"needs {_vcd.Name}");
        var typed = names.Split(',', StringSplitOptions.TrimEntries);
        var pins = typed.Select(name => Values.Parse(_vcdPins.Name, name, PinName.Parse)).Distinct();
        return [.. pins.Select(pin => machine.Pins!.Find(pin, _vcdPins.Name))];
    }

    private static InputException Lacks(Option option, string type) =>
        new(option.Name, $"the board has no part of type {type}");

    private static Press ParsePress(Option option, string text)
    {
        var at = text.LastIndexOf('@');
        if (at <= 0)
            throw new InputException(option.Name, $"'{text}' is not written {option.HelpName}");
        var times = Array.ConvertAll(text[(at + 1)..].Split('+', 2), time =>
            Values.Parse(option.Name, time, Interval.Parse)
        );
        return new Press(text[..at], times[0], times.ElementAtOrDefault(1));
    }

    /// <summary>
    /// Splits FILE:NAME. Both halves may hold a colon, so the file is the shortest beginning that exists.
    /// </summary>
    private (string Path, string Name) SignalOf(string text)
    {
        var colons = Enumerable.Range(0, text.Length).Where(index => text[index] == ':').ToList();
        if (colons.Count == 0)
            throw new InputException(_ir.Name, $"'{text}' names no signal; write {_ir.HelpName}");
        var split = colons.FirstOrDefault(index => File.Exists(text[..index]), colons[^1]);
        return (text[..split], text[(split + 1)..]);
    }

    /// <summary>A value of --remote or --ir: WHAT@START+HOLD.</summary>
    private sealed record Press(string What, Interval Start, Interval Hold);
}
