using System.Text;
using System.Text.RegularExpressions;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Snapshots;
using Mn102.Files;

namespace Mn102.Debugging.Prompt;

/// <summary>The commands that change the machine or act on its board.</summary>
internal sealed class EditCommands(CommandLineDebugger debugger)
{
    // csharpier-ignore
    public PromptCommand[] All =>
    [
        new("set", "PLACE = EXPR",
            "Change a register, field or memory. Also: set interrupts on|off (step into them), set faults on|off", Set),
        new("patch", "LOCATION INSTRUCTION",
            "Assemble over the code there; NOPs fill up the last instruction replaced", Patch),
        new("remote", "KEY [DURATION]", "Press a key of the remote, and hold it that long", PressRemote),
        new("press", "KEY", "Hold a front key or button down",
            arguments => Session.HoldKey(arguments.Required("a key"))),
        new("release", "", "Let go of it", _ => Session.HoldKey(null)),
        new("send", "TEXT", "Send from the serial terminal, with escapes such as \\r and \\x1B",
            arguments => Session.Send(Unescape(arguments.Required("text")))),
        new("pin", "PIN LEVEL", "Drive a pin low, high or to a voltage; or released", SetPin),
        new("reset", "", "Pulse the reset pin", _ => Reset()),
        new("reload load", "", "Read the firmware again and stand at power-on; breakpoints are looked up anew",
            _ => Reload()),
        new("save", "FILE", "Write a snapshot", Save),
        new("restore", "FILE", "Go on from a snapshot, with a new history", Restore),
    ];

    private DebugSession Session => debugger.Session;

    private Debuggee Debuggee => debugger.Debuggee;

    private void Set(Arguments arguments)
    {
        var (first, rest) = arguments.Split();
        if (rest is "on" or "off")
        {
            if (CommandLineDebugger.Choose(first, ["interrupts", "faults"], "setting") == "faults")
                Session.StopsAtFaults = rest == "on";
            else
                Session.StepsIntoInterrupts = rest == "on";
            return;
        }

        var assignment = first is "var" or "variable" ? rest : arguments.Text;
        if (assignment.Split('=', 2) is not [var target, var value])
            throw new DebugException("write it like 'set d0 = 5' or 'set interrupts on'");
        var pc = Debuggee.Pc;
        Session.Assign(target, value);
        if (Debuggee.Pc != pc)
            debugger.Report(stop: null);
    }

    private void SetPin(Arguments arguments)
    {
        var (name, level) = arguments.Split();
        var probe = Session.PinOf(name).Probe;
        var drive = level.ToLowerInvariant() switch
        {
            "low" => Drive.Low,
            "high" => Drive.High,
            "released" => Drive.None,
            _ => (Drive?)null,
        };
        if (drive is { } steady)
        {
            Session.Apply(() => probe.Set(steady));
            return;
        }

        var source = new AnalogSource(Voltage.Parse(level).Volts, Ohms: 0);
        Session.Apply(() => probe.Set(source));
    }

    private void Patch(Arguments arguments)
    {
        var (location, text) = arguments.Split();
        if (text.Length == 0)
            throw new DebugException("this needs a location and an instruction");
        var address = BreakpointBinder.Locate(BreakCommands.Location(debugger, location), Debuggee)[0];
        var length = Session.Patch(address, text);
        foreach (var line in Debuggee.Code.Between(address, address + length))
            debugger.Print(InspectCommands.CodeRow(Debuggee, line));
    }

    private void PressRemote(Arguments arguments)
    {
        var (key, hold) = arguments.Split();
        Session.PressRemote(key, hold.Length == 0 ? 0 : Interval.Parse(hold).Ticks);
    }

    private void Reset()
    {
        Session.Reset();
        debugger.Report(stop: null);
    }

    private void Reload()
    {
        Session.Reload();
        foreach (var pending in Session.Breakpoints.All.Where(each => each.Problem is not null))
            debugger.Print($"{pending.Noun} {pending.Id} is pending: {pending.Problem}");
        debugger.Report(stop: null);
    }

    private void Save(Arguments arguments) =>
        UserFiles.Write(arguments.Required("a file"), Debuggee.Machine.SaveState(), FileRole.Snapshot);

    private void Restore(Arguments arguments)
    {
        var snapshot = Snapshot.Load(arguments.Required("a file"));
        var isOfOtherFirmware = !snapshot.IsOf(Debuggee.Machine.Image);
        Session.LoadSnapshot(snapshot);
        if (isOfOtherFirmware)
            debugger.Print($"The snapshot's own firmware is running: {snapshot.FirmwareName} as it was then");
        debugger.Report(stop: null);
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
