using System.Globalization;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Files;
using Mn102.Hardware.Registers;

namespace Mn102.Debugging.Prompt;

/// <summary>What <c>info</c> can show. Each topic gets the rest of the line.</summary>
internal static class InfoTopics
{
    public static OrderedDictionary<string, Func<DebugSession, string, IEnumerable<string>>> All { get; } =
        new()
        {
            ["registers"] = (session, name) =>
                name.Length == 0 ? CpuRegisters(session.Debuggee) : ChipRegisters(session.Debuggee, name),
            ["breakpoints"] = (session, _) => Breakpoints(session).DefaultIfEmpty("No breakpoints"),
            ["time"] = (session, _) => Time(session.Debuggee),
            ["symbols"] = (session, part) => Symbols(session.Debuggee, part).DefaultIfEmpty("No such symbols"),
            ["pins"] = (session, _) => Pins(session.Debuggee),
            ["warnings"] = (session, _) => Warnings(session.Debuggee).DefaultIfEmpty("No warnings"),
            ["osd"] = (session, _) => session.Debuggee.Machine.ScreenText.DefaultIfEmpty("No text on the screen"),
        };

    public static IEnumerable<string> Decode(RegisterView register) =>
        [
            $"{register.Definition.Name} = {register.Hex}  at 0x{register.Definition.Address:X6}; {register.Evidence}",
            .. register.Fields.Select(each => $"  {each.Field, -18} {ValueText.Of(each.Value)}"),
        ];

    private static IEnumerable<string> Breakpoints(DebugSession session) =>
        from each in session.Breakpoints.All
        let state = each.IsEnabled ? "on " : "off"
        let description = BreakCommands.Describe(each, session.Debuggee)
        select $"{each.Id, -3} {each.Noun, -10} {state} {description}; hits: {each.Hits}";

    private static IEnumerable<string> Symbols(Debuggee debuggee, string part) =>
        from symbol in debuggee.Map.Symbols
        where symbol.IsLandmark && symbol.Name.Contains(part, StringComparison.OrdinalIgnoreCase)
        orderby symbol.Address
        select $"{symbol.Address:X6}  {symbol.Name}";

    /// <summary>A row for each port. Its number is the first digit of a pin's name.</summary>
    private static IEnumerable<string> Pins(Debuggee debuggee)
    {
        const string LevelLetters = "z01";
        var ports = (debuggee.Machine.Pins?.All ?? []).GroupBy(pin => pin.Name[1]);
        foreach (var port in ports)
            yield return string.Join("  ", port.Select(pin => $"{pin.Name}={LevelLetters[(int)pin.Level]}"));
    }

    private static IEnumerable<string> Warnings(Debuggee debuggee) =>
        from entry in debuggee.Machine.Log.Entries
        select $"[{entry.Kind.Code}] {entry.Count} times, first at {debuggee.Map.Describe(entry.Pc)}: {entry.Text}";

    private static IEnumerable<string> CpuRegisters(Debuggee debuggee)
    {
        foreach (var (name, cell) in RegisterView.OfCpu(debuggee))
        {
            var value = (int)cell.Read();
            var meaning = name switch
            {
                "psw" => RegisterView.Flags(value),
                "pc" or "a0" or "a1" or "a2" or "a3" => debuggee.RegisterAt(value)?.Name ?? debuggee.Map.Near(value),
                _ => ValueText.Of(value, 'd', cell.Bits),
            };
            yield return $"{name, -4} {ValueText.Of(value, 'x', cell.Bits), -9} {meaning}".TrimEnd();
        }
    }

    /// <summary>
    /// One register in full; or a line for each register of a block, or for each whose name starts with the text.
    /// </summary>
    private static IEnumerable<string> ChipRegisters(Debuggee debuggee, string name)
    {
        if (debuggee.FindRegister(name) is { } one)
            return Decode(RegisterView.Of(debuggee, one));
        bool Matches(RegisterDefinition register) =>
            name == "all"
            || register.Block.Equals(name, StringComparison.OrdinalIgnoreCase)
            || register.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase);

        var found = debuggee.Registers.Where(Matches).ToList();
        var blocks = debuggee.Registers.Select(each => each.Block).Distinct();
        if (found.Count == 0)
            throw new DebugException($"there is no register or block '{name}'{Spelling.HintOrList(name, blocks)}");
        return found.ConvertAll(register => RegisterRow(RegisterView.Of(debuggee, register)));
    }

    private static string RegisterRow(RegisterView register)
    {
        var evidence = register.Definition.Evidence.ToString().ToLowerInvariant();
        var fields = register.Fields.Where(each => each.Value != 0).Select(each => $"{each.Field.Name}={each.Value}");
        var row = $"{register.Definition.Name, -10} {register.Hex, -7} {evidence, -9} {string.Join(' ', fields)}";
        return row.TrimEnd();
    }

    private static IEnumerable<string> Time(Debuggee debuggee)
    {
        var machine = debuggee.Machine;
        var timeline = debuggee.Timeline;
        var line = debuggee.Raster is { HasSync: true } raster ? $", scan line {raster.Line}" : "";
        var now = ValueText.Seconds(debuggee.Now);
        yield return $"{now}, {machine.Cycles} cycles, {machine.Instructions} instructions{line}";
        yield return string.Create(
            CultureInfo.InvariantCulture,
            $"History: {ValueText.Seconds(timeline.Start)} to {ValueText.Seconds(timeline.End)}, "
                + $"in {timeline.Bytes / 1048576.0:0.0} of {timeline.MaxBytes >> 20} MB"
        );
    }
}
