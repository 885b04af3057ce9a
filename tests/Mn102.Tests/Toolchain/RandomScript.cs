using System.Text;

namespace Mn102.Tests.Toolchain;

/// <summary>
/// Writes a linker script for <see cref="Sources"/>, with the features of real ones in random mixtures.
/// </summary>
internal sealed class RandomScript(int seed)
{
    public static readonly string[] Sources =
    [
        """
            .global first, limit; limit = 0x40; nop; first: mov own,a0; .section .text.b,"ax"; rts
            .section .rodata; .balign 4; .long 1, 2; .data; .balign 2; own: .byte 1, 2, 3; .bss; .balign 4; .space 6
            .section .fast,"aw"; .balign 8; .byte 9; .comm shared,4,2
            """,
        """
            .global last; .section .table,"a"; .byte 5, 6, 7; .text; .balign 2; last: mov shared,a1
            .section .text.a,"ax"; .balign 8; nop; .data; .byte 4; .section .noinit,"aw",@nobits; .space 3
            """,
    ];

    private readonly Random _random = new(seed);
    private readonly StringBuilder _text = new();
    private readonly List<string> _symbols = [];
    private readonly List<string> _sections = [];
    private bool _hasRegions;

    public string Write()
    {
        _hasRegions = OneIn(2) || OneIn(2);
        if (OneIn(10))
            _text.AppendLine("LD_FEATURE(\"SANE_EXPR\")");
        if (_hasRegions)
        {
            _text.AppendLine($"MEMORY {{ rom (rx) : ORIGIN = {Pick("0x80000", "0x82010")}, LENGTH = 128K");
            _text.AppendLine($"ram ({Pick("rwx", "rw", "w!x")}) : ORIGIN = {Pick("0x8000", "0x8102")}, LENGTH = 8K }}");
        }

        _text.AppendLine($"SECTIONS {{ . = {Pick("0x80000", "0x82010")};");
        Section(
            ".text",
            "rom",
            Pick(
                "*(.text .text.*)",
                "*(.text) *(SORT(.text.*))",
                "*(.text)",
                "*(SORT_BY_ALIGNMENT(.text*))",
                "*(EXCLUDE_FILE(*a.o) .text) *(.text .text.[a-c])"
            )
        );
        if (OneIn(2))
            Section(".none", "rom", "*(.none)");
        if (!OneIn(5))
            Section(".rodata", "rom", Pick("*(.rodata .table)", "*(.table) *(.rodata)", "*(.rodata)"));
        if (!_hasRegions && OneIn(2))
            _text.AppendLine(". = 0x8000;");
        Section(".data", "ram", Pick("*(.data)", "*(.fast .data)"), isCopied: !OneIn(4));
        if (OneIn(3))
            Section(".nothing", "ram", "*(.nothing)", isCopied: OneIn(2));
        if (OneIn(2))
            Section(".fast", "ram", "*(.fast)", isCopied: OneIn(2));
        if (_hasRegions && OneIn(3))
            Section(".tail", "rom", "LONG(1)");
        Section(".bss", "ram", Pick("*(.bss) *(COMMON)", "*(.bss .noinit COMMON)", "*(.bss)"));
        if (OneIn(3))
            Section(".stack", "ram", ". += 0x20;");
        return _text.AppendLine("}").ToString();
    }

    private void Section(string name, string region, string contents, bool isCopied = false)
    {
        var offset = (0x100 * _sections.Count) + _random.Next(2);
        var address = OneIn(6) ? Address(region, offset) : "";
        var type = name is ".bss" or ".stack" && OneIn(2) ? "(NOLOAD)" : "";
        var load = isCopied && (!_hasRegions || OneIn(4)) ? $"AT({0x90000 + (0x400 * _sections.Count)})" : "";
        var alignment = OneIn(3) ? Pick("ALIGN(4)", "ALIGN(16)", "ALIGN(64)", "SUBALIGN(2)", "ALIGN_WITH_INPUT") : "";
        _text.Append($"{name} {address} {type} : {load} {alignment} {{ ");
        if (OneIn(3))
            Statement(name);
        _text.Append(contents).Append(' ');
        while (OneIn(2))
            Statement(name);

        _text.Append('}');
        if (_hasRegions && (address != "" || isCopied || !OneIn(8)))
            _text.Append($" >{region}");
        if (isCopied && load == "")
            _text.Append(" AT>rom");
        if (region == "rom" && OneIn(4))
            _text.Append(Pick(" =0xF6", " =0x010203", " =1+2"));
        _text.AppendLine();
        _sections.Add(name);
        if (OneIn(6))
            _text.AppendLine(Pick(". = ALIGN(8);", ". += 3;"));
        while (OneIn(2))
            Assign();
    }

    private string Address(string region, int offset)
    {
        if (_hasRegions)
            return $"ORIGIN({region}) + {offset}";
        var start = region == "rom" ? 0x84000 : 0x9000;
        return Pick("ALIGN(32)", $"{start + offset}");
    }

    private void Statement(string section)
    {
        if (OneIn(2))
        {
            Assign();
        }
        else if (section is ".text" or ".rodata" && OneIn(2))
        {
            _text.Append($"LONG(ABSOLUTE({Expression(2)}) & 0xFFFF) ");
        }
        else
        {
            _text.Append(
                Pick(". = ALIGN(8); ", ". = ALIGN(., 16); ", ". = (. + 7) & ~7; ", ". += 5; ", ". = MAX(., 9); ")
            );
        }
    }

    private void Assign()
    {
        var name = $"s{_symbols.Count}";
        _text.Append($"{name} = {Expression(_random.Next(4))}; ");
        _symbols.Add(name);
    }

    private string Expression(int depth)
    {
        if (depth == 0)
            return Term();
        var left = Expression(depth - 1);
        var right = Expression(_random.Next(depth));
        return _random.Next(10) switch
        {
            0 => $"{Pick("-", "~", "!", "ABSOLUTE", "LOG2CEIL")}({left})",
            1 => $"{Pick("MAX", "MIN")}({left}, {right})",
            2 => $"ALIGN({left}, {Pick("4", "6", "0x100")})",
            3 => $"({left} {Pick("/", "%", "<<", ">>")} {Pick("3", "8")})",
            4 => $"({left} ? {right} : {Term()})",
            5 => $"({left} {Pick("<", ">", "<=", ">=", "==", "!=", "&&", "||")} {right})",
            _ => $"({left} {Pick("+", "+", "-", "-", "&", "|", "*")} {right})",
        };
    }

    private string Term() =>
        _random.Next(7) switch
        {
            0 when _symbols.Count > 0 => Pick([.. _symbols]),
            1 when _sections.Count > 0 => $"{Pick("ADDR", "LOADADDR", "SIZEOF")}({Pick([.. _sections])})",
            2 when _hasRegions => $"{Pick("ORIGIN", "LENGTH")}({Pick("rom", "ram")})",
            3 when _sections.Count > 0 => Pick("first", "last", "limit", "DEFINED(first)", "ALIGNOF(.text)"),
            4 => Pick("1", "12", "0x60", "017", "1K", "101b", "$ff", "10h", "19d", "17o"),
            _ => Pick(".", ".", "ALIGN(16)"),
        };

    private bool OneIn(int count) => _random.Next(count) == 0;

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];
}
