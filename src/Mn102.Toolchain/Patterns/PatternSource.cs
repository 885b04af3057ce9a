using System.Text;
using Mn102.Hardware;
using Mn102.Toolchain.Exports;

namespace Mn102.Toolchain.Patterns;

/// <summary>Writes patterns as assembly source that places itself where the chip can find it.</summary>
internal static class PatternSource
{
    /// <summary>CROMEND and GROMEND can only name the end of a page.</summary>
    private const int Page = 256;

    public static string Write(PatternSet set, string name)
    {
        var text = new StringBuilder();
        void Line(string line = "") => text.Append(line).Append('\n');
        void Statement(string directive, string operands) => Line($"        {directive, -7} {operands}");

        var format = set.Format;
        Line(
            $"# {PatternFormat.Width}x{format.Height} {format.Noun}s in {format.Colors} colours, written by mn102 from "
                + SourceText.FileName(set.File)
        );
        Line("# Codes count downwards from the end, so the highest comes first. To use them:");
        Line($"#       mov     {name}_end / {Page} - 0x{(MemoryMap.Rom.Start / Page) + 1:X},d0");
        Line($"#       mov     d0,({(format.IsText ? "CROMEND" : "GROMEND")})");
        Line();
        Line($"{name}_codes = {set.Codes}");
        Statement(".global", $"{name}_end");
        if (set.Palette is { } palette)
        {
            Statement(".global", $"{name}_palette");
            Statement(".balign", "2");
            Line($"{name}_palette:");
            foreach (var words in palette.Words.Chunk(8))
                Statement(".word", new Palette(words).ToString());
        }

        Line();
        Statement(".balign", $"{Page}");
        // It is the end of the patterns that must lie on a page boundary.
        var padding = -(set.Codes * format.Bytes) & (Page - 1);
        if (padding > 0)
            Statement(".space", $"{padding}");
        Line($"{name}:");
        for (var code = set.Codes - 1; code >= 0; code--)
        {
            if (code < set.FirstCode)
            {
                Line($"# 0x{code:X2} to 0 are blank");
                Statement(".space", $"{set.FirstCode * format.Bytes}");
                break;
            }

            Line($"# 0x{code:X2}");
            for (var line = 0; line < format.Height; line++)
                Statement(".word", Words(format, set.Patterns[code - set.FirstCode], line));
        }

        Line($"{name}_end:");
        return text.ToString();
    }

    /// <summary>The comment draws the line, with the colour index of each dot.</summary>
    private static string Words(PatternFormat format, byte[] dots, int line)
    {
        var words = Enumerable.Range(0, format.Planes).Select(plane => $"0x{PatternFormat.Word(dots, line, plane):X4}");
        var marks = format.Planes == 1 ? ".@" : ".123456789ABCDEF";
        var drawing = dots.Skip(line * PatternFormat.Width).Take(PatternFormat.Width).Select(dot => marks[dot]);
        return $"{string.Join(',', words)}  # {string.Concat(drawing)}";
    }
}
