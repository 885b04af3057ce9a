using System.Globalization;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Parts;
using Mn102.Workbench.Live;
using Mn102.Workbench.Recording;

namespace Mn102.Workbench.Views;

/// <summary>The I2C log and the serial terminals, up to now.</summary>
internal static class TrafficView
{
    private const int MostTransfers = 200;

    public static object Of(Station station)
    {
        var now = station.Session.Debuggee.Now;
        var machine = station.Session.Debuggee.Machine;
        return new
        {
            Transfers = station
                .Traffic.Buses.SelectMany(bus => TransfersOf(bus, now).Select(words => (bus, words)))
                .OrderBy(each => each.words[0].Tick)
                .TakeLast(MostTransfers)
                .Select(each => new
                {
                    From = each.words[0].Tick,
                    End = each.words[^1].Tick,
                    each.bus.Sda,
                    each.bus.Scl,
                    Device = machine
                        .Options.Board.Parts.FirstOrDefault(part =>
                            part.Settings is I2cPartSettings settings
                            && settings.Sda == each.bus.Sda
                            && Answers(settings, AddressIn(each.words))
                        )
                        ?.Name,
                    Words = each.words.Select(word => word.Text),
                }),
            Terminals = machine
                .Parts.OfType<UartTerminal>()
                .Select(uart => new
                {
                    uart.Name,
                    uart.Settings.Baud,
                    uart.BadFrames,
                    Text = string.Concat(
                        station
                            .Traffic.Terminals[uart.Name]
                            .UpTo(now, Traffic.KeptBytes)
                            .Select(each => (char)each.Value)
                    ),
                }),
        };
    }

    private static List<List<(long Tick, string Text)>> TransfersOf(Traffic.Bus bus, long now)
    {
        List<List<(long, string)>> transfers = [];
        foreach (var word in bus.Words.UpTo(now, Traffic.KeptWords))
        {
            if (word.Value == "S" || transfers.Count == 0)
                transfers.Add([]);
            transfers[^1].Add(word);
        }

        return transfers;
    }

    private static int? AddressIn(List<(long Tick, string Text)> words) =>
        words is [(_, "S"), var (_, first), ..]
        && int.TryParse(first, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value)
            ? value >> 1
            : null;

    private static bool Answers(I2cPartSettings part, int? address) =>
        part switch
        {
            EepromSettings eeprom => address >= eeprom.Address && address < eeprom.Address + eeprom.Addresses,
            I2cDeviceSettings device => address == device.Address,
            _ => false,
        };
}
