using Mn102.Debugging;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Code;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Hardware;

namespace Mn102.Workbench.Views;

internal static class CodeViews
{
    private const int MostLines = 200_000,
        LongestLine = 400,
        MostInstructions = 200;

    public static string FileOf(JsonFields fields, Debuggee debuggee) =>
        debuggee.Map.Files.ElementAtOrDefault(fields.Number("file", 0, int.MaxValue))
        ?? throw new DebugException("the firmware has no such source file");

    /// <summary>The lines are null if the file is not to be had.</summary>
    public static object Source(JsonFields fields, Debuggee debuggee)
    {
        var file = FileOf(fields, debuggee);
        return new
        {
            Lines = debuggee
                .Sources.LinesOf(file)
                ?.Take(MostLines)
                .Select(line => line[..Math.Min(line.Length, LongestLine)]),
            LinesWithCode = debuggee.Map.Lines.Where(line => line.File == file).Select(line => line.Line).Distinct(),
        };
    }

    /// <summary>So many instructions, from so many before or after the one at an address.</summary>
    public static object Disassembly(JsonFields fields, Debuggee debuggee)
    {
        var address = fields.Number("address", 0, MemoryMap.AddressMask);
        var offset = fields.Number("offset", -MostInstructions, MostInstructions);
        var count = fields.Number("count", 1, MostInstructions);
        var earlier = offset < 0 ? debuggee.Code.Before(address, -offset) : [];
        return new
        {
            Lines = earlier
                .Concat(debuggee.Code.From(address).Skip(offset))
                .Take(count)
                .Select(line => new
                {
                    Place = Place.Of(line.Address, debuggee),
                    Label = debuggee.Map.NameOf(line.Address),
                    Bytes = Convert.ToHexString(line.Bytes),
                    line.Text,
                }),
        };
    }

    /// <summary>A symbol, an expression or FILE:LINE, which is looked for among the image's files only.</summary>
    public static Place Locate(JsonFields fields, Debuggee debuggee)
    {
        var location = WithHexPrefix(fields.RequiredText("text").Trim(), debuggee);
        return Place.Of(BreakpointBinder.Locate(location, debuggee)[0], debuggee);
    }

    /// <summary>
    /// The page shows addresses without 0x, so it takes them so too. A name such as a0 or add comes first.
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
        return word.TrimStart('0').Length <= 6
            ? $"0x{text}"
            : throw new DebugException($"{word} is beyond the last address, {MemoryMap.AddressMask:X6}");
    }
}
