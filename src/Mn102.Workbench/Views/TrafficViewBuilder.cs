using System.Globalization;
using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Parts;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Recording;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

internal static class TrafficViewBuilder
{
    private const int MostTransfers = 200;

    /// <summary>The analyser's word for a start condition.</summary>
    private const string Start = "S";

    public static TrafficView Build(LiveMachine live)
    {
        var machine = live.Debuggee.Machine;
        var transfers =
            from bus in live.Traffic.Buses
            from words in SplitIntoTransfers(bus, live.Debuggee.Now)
            orderby words[0].Tick
            select (Bus: bus, Words: words);
        return new TrafficView(
            [.. transfers.TakeLast(MostTransfers).Select(each => InfoOf(each.Bus, each.Words, machine))],
            [.. machine.Parts.OfType<UartTerminal>().Select(uart => InfoOf(uart, live))]
        );
    }

    private static List<List<LogicWord>> SplitIntoTransfers(TrafficLog.BusLog bus, long now)
    {
        List<List<LogicWord>> transfers = [];
        foreach (var (tick, text) in bus.Words.UpTo(now, TrafficLog.KeptWords))
        {
            if (text == Start || transfers.Count == 0)
                transfers.Add([]);
            transfers[^1].Add(new LogicWord(tick, text));
        }

        return transfers;
    }

    private static TransferInfo InfoOf(TrafficLog.BusLog bus, List<LogicWord> words, Machine machine)
    {
        var texts = words.ConvertAll(word => word.Text);
        var address = SlaveAddressIn(texts);
        var device = machine.Options.Board.Parts.FirstOrDefault(part =>
            part.Settings is I2cPartSettings settings && settings.Sda == bus.Sda && AnswersTo(settings, address)
        );
        return new TransferInfo(From: words[0].Tick, End: words[^1].Tick, bus.Sda, bus.Scl, device?.Name, texts);
    }

    private static TerminalInfo InfoOf(UartTerminal uart, LiveMachine live)
    {
        var received = live.Traffic.Terminals[uart.Name].UpTo(live.Debuggee.Now, TrafficLog.KeptBytes);
        var text = string.Concat(received.Select(each => (char)each.Value));
        return new TerminalInfo(uart.Name, uart.Settings.Baud, uart.BadFrames, text);
    }

    /// <summary>The first byte after the start, without its read/write bit.</summary>
    private static int? SlaveAddressIn(List<string> words)
    {
        if (words is not [Start, var first, ..])
            return null;
        var isByte = int.TryParse(first, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value);
        return isByte ? value >> 1 : null;
    }

    private static bool AnswersTo(I2cPartSettings part, int? address) =>
        part switch
        {
            EepromSettings eeprom => address >= eeprom.Address && address < eeprom.Address + eeprom.Addresses,
            I2cDeviceSettings device => address == device.Address,
            _ => false,
        };
}
