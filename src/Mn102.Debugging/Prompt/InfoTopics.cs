using System.Globalization;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Files;

namespace Mn102.Debugging.Prompt;

/// <summary>What <c>info</c> can show. Each topic gets the rest of the line.</summary>
internal static class InfoTopics
{
    public static OrderedDictionary<string, Func<DebugSession, string, IEnumerable<string>>> All { get; } =
        new()
        {
            ["registers"] = (session, name) =>
                name.Length == 0 ? CpuRegisters(session.Debuggee) : ChipRegisters(session.Debuggee, name),
            ["breakpoints"] = (session, _) =>
                session
                    .Breakpoints.All.Select(each =>
                        $"{each.Id, -3} {each.Noun, -10} {(each.IsEnabled ? "on " : "off")} "
                        + $"{BreakCommands.Describe(each, session.Debuggee)}; hits: {each.Hits}"
                    )
                    .DefaultIfEmpty("No breakpoints"),
            ["time"] = (session, _) => Time(session.Debuggee),
            ["symbols"] = (session, part) =>
                session
                    .Debuggee.Map.Symbols.Where(symbol =>
                        symbol.IsLandmark && symbol.Name.Contains(part, StringComparison.OrdinalIgnoreCase)
                    )
                    .OrderBy(symbol => symbol.Address)
                    .Select(symbol => $"{symbol.Address:X6}  {symbol.Name}")
                    .DefaultIfEmpty("No such symbols"),
            ["pins"] = (session, _) =>
                (session.Debuggee.Machine.Pins?.All ?? [])
                    .GroupBy(pin => pin.Name[1])
                    .Select(port => string.Join("  ", port.Select(pin => $"{pin.Name}={"z01"[(int)pin.Level]}"))),
            ["warnings"] = (session, _) =>
                session
                    .Debuggee.Machine.Log.Entries.Select(entry =>
                        $"[{entry.Kind.Code}] {entry.Count} times, first at {session.Debuggee.Map.Describe(entry.Pc)}: {entry.Text}"
                    )
                    .DefaultIfEmpty("No warnings"),
            ["osd"] = (session, _) => session.Debuggee.Machine.ScreenText.DefaultIfEmpty("No text on the screen"),
        };

    public static IEnumerable<string> Decode(RegisterView register) =>
        [
            $"{register.Definition.Name} = {register.Hex}  at 0x{register.Definition.Address:X6}; {register.Evidence}",
            .. register.Fields.Select(each => $"  {each.Field, -18} {ValueText.Of(each.Value)}"),
        ];

    private static IEnumerable<string> CpuRegisters(Debuggee debuggee) =>
        RegisterView
            .OfCpu(debuggee)
            .Select(each =>
            {
                var value = (int)each.Cell.Read();
                var meaning =
                    each.Name == "psw" ? RegisterView.Flags(value)
                    : each.Name[0] is 'a' or 'p' ? debuggee.RegisterAt(value)?.Name ?? debuggee.Map.Near(value)
                    : ValueText.Of(value, 'd', each.Cell.Bits);
                return $"{each.Name, -4} {ValueText.Of(value, 'x', each.Cell.Bits), -9} {meaning}".TrimEnd();
            });

    /// <summary>One register in full, or a line for each of a block, or of those whose names start so.</summary>
    private static IEnumerable<string> ChipRegisters(Debuggee debuggee, string name)
    {
        if (debuggee.FindRegister(name) is { } one)
            return Decode(RegisterView.Of(debuggee, one));
        var found = debuggee
            .Registers.Where(register =>
                name == "all"
                || register.Block.Equals(name, StringComparison.OrdinalIgnoreCase)
                || register.Name.StartsWith(name, StringComparison.OrdinalIgnoreCase)
            )
            .Select(register => RegisterView.Of(debuggee, register))
            .ToList();
        var blocks = debuggee.Registers.Select(each => each.Block).Distinct();
        if (found.Count == 0)
            throw new DebugException($"there is no register or block '{name}'{Spelling.HintOrList(name, blocks)}");
        return found
            .Select(register =>
                $"{register.Definition.Name, -10} {register.Hex, -7} {register.Definition.Evidence.ToString().ToLowerInvariant(), -9} "
                + string.Join(
                    ' ',
                    register.Fields.Where(each => each.Value != 0).Select(each => $"{each.Field.Name}={each.Value}")
                )
            )
            .Select(row => row.TrimEnd());
    }

    private static IEnumerable<string> Time(Debuggee debuggee)
    {
        var machine = debuggee.Machine;
        var timeline = debuggee.Timeline;
        var line = debuggee.Raster is { HasSync: true } raster ? $", scan line {raster.Line}" : "";
        yield return $"{ValueText.Seconds(debuggee.Now)}, {machine.Cycles} cycles, {machine.Instructions} instructions{line}";
        yield return string.Create(
            CultureInfo.InvariantCulture,
            $"History: {ValueText.Seconds(timeline.Start)} to {ValueText.Seconds(timeline.End)}, "
                + $"in {timeline.Bytes / 1048576.0:0.0} of {timeline.MaxBytes >> 20} MB"
        );
    }
}
