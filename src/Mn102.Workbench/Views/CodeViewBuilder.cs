using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Code;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Hardware;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

internal static class CodeViewBuilder
{
    private const int MostLines = 200_000;
    private const int LongestLine = 400;
    private const int AddressDigits = 6;

    public static SourceView Source(SourceQuery query, Debuggee debuggee)
    {
        var file = debuggee.SourceFileAt(query.File);
        var lines = debuggee.Sources.LinesOf(file)?.Take(MostLines).Select(Shortened).ToList();
        var linesWithCode = debuggee.Map.Lines.Where(line => line.File == file).Select(line => line.Line).Distinct();
        return new SourceView(lines, [.. linesWithCode]);
    }

    public static DisassemblyView Disassembly(DisassemblyQuery query, Debuggee debuggee)
    {
        var address = query.Address;
        var offset = query.Offset;
        var count = query.Count;
        var earlier = offset < 0 ? debuggee.Code.Before(address, -offset) : [];
        var later = debuggee.Code.From(address).Skip(offset);
        var instructions =
            from line in earlier.Concat(later).Take(count)
            select new InstructionInfo(
                debuggee.CodeAddressOf(line.Address),
                Label: debuggee.Map.NameOf(line.Address),
                Convert.ToHexString(line.Bytes),
                line.Text
            );
        return new DisassemblyView([.. instructions]);
    }

    public static CodeAddress Locate(LocateQuery query, Debuggee debuggee)
    {
        var location = WithHexPrefix(query.Text.Trim(), debuggee);
        return debuggee.CodeAddressOf(BreakpointBinder.Locate(location, debuggee)[0]);
    }

    private static string Shortened(string line) => line[..Math.Min(line.Length, LongestLine)];

    /// <summary>
    /// The page shows addresses without 0x, so it accepts them that way too. A name that looks like hexadecimal, such
    /// as a0 or add, stays a name.
    /// </summary>
    private static string WithHexPrefix(string text, Debuggee debuggee)
    {
        var word = string.Concat(text.TakeWhile(DebugExpressionParser.IsNameLetter));
        if (word.Length == 0 || !word.All(char.IsAsciiHexDigit) || FileLine.Parse(text) is not null)
            return text;
        var isName =
            debuggee.Map.Find(word) is not null
            || debuggee.FindRegister(word) is not null
            || debuggee.Machine.Cpu.Register(word) is not null;
        if (isName)
            return text;
        return word.TrimStart('0').Length <= AddressDigits
            ? $"0x{text}"
            : throw new DebugException($"{word} is beyond the last address, {MemoryMap.AddressMask:X6}");
    }
}
