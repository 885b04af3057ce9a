using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Hardware.Pins;
using Mn102.Toolchain.Sources;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

internal static class SetupViewBuilder
{
    public static SetupView Build(LiveMachine live)
    {
        var debuggee = live.Debuggee;
        var machine = debuggee.Machine;
        var remote = machine.Parts.OfType<RemoteControl>().FirstOrDefault();
        return new SetupView(
            Generation: live.Loader.Generation,
            Firmware: GivenFiles.LastPart(machine.Image.Name),
            Chip: machine.Options.Chip.Name.ToUpperInvariant(),
            HasPeripherals: machine.Chip is not null,
            Captions: machine.Programme.CaptionsName is { } name ? GivenFiles.LastPart(name) : null,
            Watches: live.Loader.Watches,
            BuildError: live.Loader.BuildError,
            RemoteKeys: [.. remote?.Keys ?? []],
            FrontKeys: [.. machine.Parts.OfType<IKeys>().SelectMany(part => part.Keys)],
            Files: [.. debuggee.Map.Files.Select(GivenFiles.LastPart)],
            Blocks: [.. debuggee.Registers.Select(register => register.Block).Distinct()],
            Pins: [.. PinTable.Pins.Where(pin => machine.Pins?.Has(pin.Name) == true).Select(InfoOf)],
            UploadBytes: Limits.UploadBytes
        );
    }

    private static PinInfo InfoOf(PinDefinition pin)
    {
        var ofModes = pin.Modes.Select(mode => mode.Function).OfType<PinFunction>();
        var ofInputs = PinTable.Inputs.Where(route => route.Pin == pin.Name).Select(route => route.Function);
        return new PinInfo(pin.Name, [.. ofModes.Union(ofInputs).Select(function => function.ToString())]);
    }
}
