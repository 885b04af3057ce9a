using System.Text;
using System.Text.RegularExpressions;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Snapshots;
using Mn102.Files;

namespace Mn102.Debugging.Prompt;

internal static class EditCommands
{
    public static PromptCommand[] For(CommandLineDebugger debugger) =>
        [
            new(
                "set",
                "PLACE = EXPR",
                "Change a register, field or memory. Also: set interrupts on|off (step into them), set faults on|off",
                arguments => Set(debugger, arguments)
            ),
            new(
                "patch",
                "LOCATION INSTRUCTION",
                "Assemble over the code there; NOPs fill up the last instruction replaced",
                arguments =>
                {
                    var (location, text) = arguments.Split();
                    if (text.Length == 0)
                        throw new DebugException("this needs a location and an instruction");
                    var address = BreakpointBinder.Locate(
                        BreakCommands.Location(debugger, location),
                        debugger.Debuggee
                    )[0];
                    var end = address + debugger.Session.Patch(address, text);
                    debugger.Print(
                        debugger
                            .Debuggee.Code.From(address)
                            .TakeWhile(line => line.Address < end && line.Address >= address)
                            .Select(line => InspectCommands.CodeRow(debugger.Debuggee, line))
                    );
                }
            ),
            new("remote", "KEY [DURATION]", "Press a key of the remote, and hold it that long", arguments =>
            {
                var (key, hold) = arguments.Split();
                debugger.Session.PressRemote(key, hold.Length == 0 ? 0 : Interval.Parse(hold).Ticks);
            }),
            new("press", "KEY", "Hold a front key or button down", arguments =>
                debugger.Session.HoldKey(arguments.Required("a key"))
            ),
            new("release", "", "Let go of it", _ => debugger.Session.HoldKey(null)),
            new("send", "TEXT", "Send from the serial terminal, with escapes such as \\r and \\x1B", arguments =>
                debugger.Session.Send(Unescape(arguments.Required("text")))
            ),
            new("pin", "PIN LEVEL", "Drive a pin low, high or to a voltage; or released", arguments =>
                SetPin(debugger, arguments)
            ),
            new("reset", "", "Pulse the reset pin", _ =>
            {
                debugger.Session.Reset();
                debugger.Report(null);
            }),
            new("reload load", "", "Read the firmware again and stand at power-on; breakpoints are looked up anew", _ =>
            {
                debugger.Session.Reload();
                debugger.Print(
                    from each in debugger.Session.Breakpoints.All
                    where each.Problem is not null
                    select $"{each.Noun} {each.Id} is pending: {each.Problem}"
                );
                debugger.Report(null);
            }),
            new("save", "FILE", "Write a snapshot", arguments =>
                UserFiles.Write(arguments.Required("a file"), debugger.Debuggee.Machine.SaveState(), FileRole.Snapshot)
            ),
            new("restore", "FILE", "Go on from a snapshot, with a new history", arguments =>
            {
                var snapshot = Snapshot.Load(arguments.Required("a file"));
                var isOfOtherFirmware = !snapshot.IsOf(debugger.Debuggee.Machine.Image);
                debugger.Session.LoadSnapshot(snapshot);
                if (isOfOtherFirmware)
                    debugger.Print($"The snapshot's own firmware is running: {snapshot.FirmwareName} as it was then");
                debugger.Report(null);
            }),
        ];

    private static void Set(CommandLineDebugger debugger, Arguments arguments)
    {
        var (first, rest) = arguments.Split();
        if (rest is "on" or "off")
        {
            if (CommandLineDebugger.Choose(first, ["interrupts", "faults"], "setting") == "faults")
                debugger.Session.StopsAtFaults = rest == "on";
            else
                debugger.Session.StepsIntoInterrupts = rest == "on";
            return;
        }

        if ((first is "var" or "variable" ? rest : arguments.Text).Split('=', 2) is not [var target, var value])
            throw new DebugException("write it like 'set d0 = 5' or 'set interrupts on'");
        var pc = debugger.Debuggee.Pc;
        debugger.Session.Assign(target, value);
        if (debugger.Debuggee.Pc != pc)
            debugger.Report(null);
    }

    private static void SetPin(CommandLineDebugger debugger, Arguments arguments)
    {
        var (name, level) = arguments.Split();
        var probe = debugger.Session.PinOf(name).Probe;
        var drive = level.ToLowerInvariant() switch
        {
            "low" => Drive.Low,
            "high" => Drive.High,
            "released" => Drive.None,
            _ => (Drive?)null,
        };
        var source = drive is null ? new AnalogSource(Voltage.Parse(level).Volts, Ohms: 0) : default;
        debugger.Session.Apply(drive is { } steady ? () => probe.Set(steady) : () => probe.Set(source));
    }

    private static byte[] Unescape(string text)
    {
        try
        {
            return Encoding.Latin1.GetBytes(Regex.Unescape(text is ['"', .. var inner, '"'] ? inner : text));
        }
        catch (ArgumentException)
        {
            throw new DebugException("a backslash starts an escape such as \\r or \\x1B; write \\\\ for itself");
        }
    }
}
