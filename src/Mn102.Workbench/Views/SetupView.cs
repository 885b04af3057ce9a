using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Hardware.Pins;
using Mn102.Toolchain.Sources;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Views;

/// <summary>What stays the same for as long as the status has the same generation.</summary>
internal static class SetupView
{
    public static object Of(Station station)
    {
        var debuggee = station.Session.Debuggee;
        var machine = station.Session.Debuggee.Machine;
        return new
        {
            station.Loader.Generation,
            Firmware = GivenFiles.LastPart(machine.Image.Name),
            Chip = machine.Options.Chip.Name.ToUpperInvariant(),
            HasPeripherals = machine.Chip is not null,
            Captions = machine.Programme.CaptionsName is { } name ? GivenFiles.LastPart(name) : null,
            station.Loader.Watches,
            station.Loader.BuildError,
            RemoteKeys = machine.Parts.OfType<RemoteControl>().FirstOrDefault()?.Keys ?? [],
            FrontKeys = machine.Parts.OfType<IKeys>().SelectMany(part => part.Keys),
            Files = debuggee.Map.Files.Select(GivenFiles.LastPart),
            Blocks = debuggee.Registers.Select(register => register.Block).Distinct(),
            Pins = PinTable
                .Pins.Where(pin => machine.Pins?.Has(pin.Name) == true)
                .Select(pin => new
                {
                    pin.Name,
                    Functions = pin
                        .Modes.Select(mode => mode.Function)
                        .OfType<PinFunction>()
                        .Concat(PinTable.Inputs.Where(route => route.Pin == pin.Name).Select(route => route.Function))
                        .Distinct()
                        .Select(function => function.ToString()),
                }),
            Limits.UploadBytes,
        };
    }
}
