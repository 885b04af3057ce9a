using System.Text;
using System.Text.RegularExpressions;
using Mn102.Hardware.Instructions;

namespace Mn102.Tests.Cpu;

/// <summary>
/// Firmware that does nothing useful with every form of instruction: loops, calls and recursion, jump tables, code in
/// RAM that it rewrites, wait loops and misuse, under timer interrupts and OSD DMA. Its handler folds each interrupted
/// PC and PSW, and a timer's count, into a checksum, so an interrupt that comes one instruction late changes the
/// outcome for good.
/// </summary>
internal sealed partial class RandomProgram
{
    private const int Routines = 8;
    private const int Data = 0x8000;
    private const int DataBytes = 0x1F0;

    private const string Fixed = """
        .include "mn102.inc"
        ticks = 0x8300; checksum = 0x8302; depth = 0x8304; RAM_CODE = 0x84F8
                jmp start
                .org 8
                add -8,a3; movx d0,(0,a3); movx d1,(4,a3)
                mov (checksum),d0; rol d0; mov (8,a3),d1; add d1,d0; mov (10,a3),d1; add d1,d0
                movbu (TM2BC),d1; xor d1,d0; mov d0,(checksum)
                mov (ticks),d0; add 1,d0; mov d0,(ticks)
                sub d0,d0; movb d0,(TM2UDICL)
                movx (0,a3),d0; movx (4,a3),d1; add 8,a3; rti

        # GCC's shared prologue, which returns through a register.
        save:   mov (0,a3),a0; add -4,a3; movx d2,(0,a3); mov a1,(4,a3); jmp (a0)
        skip:   mov (0,a3),a0; add 2,a0; mov a0,(0,a3); rts
        nested: add -4,a3; mov (depth),d0; mov d0,(0,a3); add -1,d0; mov d0,(depth); ble 1f
                jsr nested; addc d1,d2; mov (0,a3),d0; lsr d0; mov d0,(depth); bcs 1f; jsr nested
        1:      add 4,a3; rts

        # Copied across a page boundary. The ADD's opcode and operand get rewritten.
        template: mov 5,d3
        1:      add 0x11,d1; xor d1,d2; add -1,d3; bne 1b; rts
        template_end:

        start:  mov 0x9700,a3; mov 0x8000,d0; mov d0,(CPUM)
                mov template,a0; mov RAM_CODE,a1
        1:      movbu (a0),d0; movb d0,(a1); add 1,a0; add 1,a1; cmp template_end,a0; bcsx 1b
        """;

    private static readonly InstructionForm[] Straight = [.. InstructionTable.Forms.Where(form => !form.ChangesFlow)];
    private static readonly InstructionForm[] Branches = [.. InstructionTable.Forms.Where(form => form.IsConditional)];
    private static readonly int[] Edges = [0, 1, -1, 0x7F, 0x80, 0x7FFF, 0x8000, 0xFFFF, 0x10000, 0x7FFFFF, 0x800000];

    /// <summary>Starts the OSD with one row of text and one of graphics. The bare addresses are in VRAM.</summary>
    private const string OsdSetup = """
        mov 0x0080,d0; mov d0,(PCNT0); mov 0x0001,d0; mov d0,(PCNT2)
        mov 0xE0,d0; movb d0,(P3MD); mov 0x81,d0; movb d0,(P4MD); mov 0x12,d0; movb d0,(P5MD)
        mov 0x000F,d0; mov d0,(CROMEND); mov 0x80FF,d0; mov d0,(RAMEND); mov 0x0001,d0; mov d0,(OSD2)
        mov 0x0040,d0; mov d0,(CIHP); mov 0x0820,d0; mov d0,(CIVP)
        mov 0x0000,d0; mov d0,(0x980E); mov 0xC00C,d0; mov d0,(0x980C); mov 0xE003,d0; mov d0,(0x980A)
        mov 0x000D,d0; mov d0,(GIHP); mov 0x0004,d0; mov d0,(GIVP)
        mov 0x8001,d0; mov d0,(0x9FFE); mov 0x0001,d0; mov d0,(0x9FFC)
        mov 0xC040,d0; mov d0,(0x9FFA); mov 0xE820,d0; mov d0,(0x9FF8)
        mov 0x0400,d0; mov d0,(OSD1)
        """;

    private readonly Random _random;
    private readonly StringBuilder _text = new();
    private int _labels;
    private int _nextStraight;
    private int _nextBranch;

    public RandomProgram(int seed)
    {
        _random = new Random(seed);
        _nextStraight = _random.Next(Straight.Length);
        _nextBranch = _random.Next(Branches.Length);
        Line(Fixed);
        Line(OsdSetup);
        StartTimer("TM2", reload: _random.Next(50, 256));
        StartTimer("TM3", reload: _random.Next(20, 90));
        Line("mov 0x31,d0; movb d0,(TM2UDICH); or 0x0F00,psw");
        Line("main:");
        for (var routine = 0; routine < Routines; routine++)
            Line($"jsr routine{routine}; or 0x0F00,psw");
        Line("jmp main");
        for (var routine = 0; routine < Routines; routine++)
            Routine(routine);
    }

    public override string ToString() => _text.ToString();

    [GeneratedRegex(@"D[nmi]|A[nm]|A01|A23|(imm|abs|d)(8|16|24)|bp|label8")]
    private static partial Regex Placeholder();

    private void StartTimer(string timer, int reload)
    {
        Line($"mov {reload},d0; movb d0,({timer}BR)");
        Line($"mov {timer}MD_{timer}LD,d0; movb d0,({timer}MD)");
        Line($"mov {timer}MD_{timer}EN,d0; movb d0,({timer}MD)");
    }

    private void Line(string text) => _text.AppendLine(text);

    private string NewLabel() => $"label{_labels++}";

    private bool OneIn(int cases) => _random.Next(cases) == 0;

    private int Value() => OneIn(2) ? Edges[_random.Next(Edges.Length)] : _random.Next(1 << 24);

    /// <summary>The frame holds loop counters at 0 and 2, and 16 bytes for anything from 4.</summary>
    private void Routine(int number)
    {
        var savesRegisters = OneIn(2);
        Line($"routine{number}: {(savesRegisters ? "jsr save;" : "")} add -20,a3");
        Block(number, depth: 0, length: OneIn(3) ? 3 : 14);
        Line($"add 20,a3; {(savesRegisters ? "movx (0,a3),d2; mov (4,a3),a1; add 8,a3;" : "")} rts");
    }

    private void Block(int routine, int depth, int length)
    {
        for (var i = 0; i < length; i++)
        {
            var label = NewLabel();
            switch (_random.Next(40))
            {
                case < 4 when depth < 2:
                    Line($"mov {_random.Next(2, 7)},d0; mov d0,({2 * depth},a3); {label}:");
                    Block(routine, depth + 1, length: 5);
                    Line($"mov ({2 * depth},a3),d3; add -1,d3; mov d3,({2 * depth},a3); bgt {label}");
                    break;
                case < 13:
                    Instruction(Branches[_nextBranch++ % Branches.Length], label);
                    Instruction();
                    Line($"{label}:");
                    if (OneIn(3))
                        Line($"mov psw,d1; mov (checksum+4),d0; addc d1,d0; mov d0,(checksum+4)");
                    break;
                case < 15 when routine + 1 < Routines && depth < 2:
                    var callee = $"routine{_random.Next(Math.Max(routine + 1, Routines - 3), Routines)}";
                    Line(
                        _random.Next(3) switch
                        {
                            0 => $"jsr {callee}",
                            1 => $"jsr {callee}:24",
                            _ => $"mov {callee},a2; jsr (a2)",
                        }
                    );
                    break;
                case < 20:
                    Peculiarity(label);
                    break;
                default:
                    for (var count = _random.Next(1, 5); count > 0; count--)
                        Instruction();
                    break;
            }
        }
    }

    private void Peculiarity(string label) =>
        Line(
            _random.Next(14) switch
            {
                0 => "jsr skip; add 1,d0",
                1 => $"mov {_random.Next(2, 6)},d0; mov d0,(depth); jsr nested",
                2 => "jsr RAM_CODE",
                3 => "mov (ticks),d0; and 0x20,d0; movb d0,(RAM_CODE+3); jsr RAM_CODE",
                4 => "mov (ticks),d0; and 4,d0; add 0xD5,d0; movb d0,(RAM_CODE+2); jsr RAM_CODE",
                5 => $"or 0x0F00,psw; mov (ticks),d2; {label}: mov (ticks),d1; cmp d1,d2; beq {label}",
                6 => $"bclr (TM3UDICL)4; {label}: tbz (TM3UDICL)4,{label}",
                7 => $"and 2,d1; extxu d1; mov {label},a0; add d1,a0; jmp (a0); {label}: add 1,d2; rol d2",
                8 => $"bra {label}; nop; {label}: jmp 1f:16; 1: jmp 2f:24; 2:",
                9 => $"mov 3,d0; {label}: add -2,a3; mov d1,(a3); add -1,d0; bne {label}; mov (2,a3),d2; addnf 6,a3",
                10 => "or 0x8000,psw; add d0,d1; sub d2,d3; and 0x7FFF,psw",
                11 => "mov 0x55,d0; mov d0,mdr; or 0x100,d1; divu d1,d2",
                12 => "add 1,a3; mov d0,(4,a3); add -1,a3; mov a3,a1; mov a1,a3",
                _ => OneIn(4) ? ".byte 0xFF" : "movbu (TM2BC),d1; mov TM3BC,a0; movbu (a0),d2",
            }
        );

    /// <summary>Every other one is the next in the table, so that a few programs hold all forms.</summary>
    private void Instruction() =>
        Instruction(Straight[OneIn(2) ? _nextStraight++ % Straight.Length : _random.Next(Straight.Length)], "");

    private void Instruction(InstructionForm form, string label)
    {
        var syntax = form.Syntax;
        if (syntax.EndsWith("PSW", StringComparison.Ordinal))
        {
            // Flags and IE change, but neither IM nor ST.
            var flags = _random.Next(0x100);
            Line(
                form.Operation switch
                {
                    Operation.AndPsw => $"and {0xF700 | (OneIn(2) ? 0xFF : flags)},psw",
                    Operation.OrPsw => $"or {0x0800 | (OneIn(2) ? 0 : flags)},psw",
                    _ => "and 0x40FF,d1; or 0x0F00,d1; mov d1,psw",
                }
            );
            return;
        }

        bool Has(string text) => syntax.Contains(text, StringComparison.Ordinal);

        var address = DataAddress();
        var isOnStack = Has("(d") && !Has("A01") && OneIn(2);
        var pointer = isOnStack ? 3 : PointerRegister(syntax);
        var offset = 0;
        if (isOnStack)
            offset = 4 + (2 * _random.Next(7));
        else if (Has("(d") || Has("Di"))
            offset = (sbyte)Value();

        var index = _random.Next(4);
        var first = _random.Next(4);
        var second = (first + _random.Next(form.NeedsDistinctRegisters ? 1 : 0, 4)) % 4;
        if (Has("Di"))
            Line($"mov {offset},d{index}");
        if (Has("(") && !Has("abs") && !isOnStack)
            Line($"mov {address - offset},a{pointer}");

        Line(
            Placeholder()
                .Replace(syntax, match => match.Value switch
                    {
                        "Dn" => $"d{first}",
                        "Dm" => $"d{second}",
                        "Di" => $"d{index}",
                        "An" or "A01" or "A23" => $"a{pointer}",
                        "Am" => $"a{_random.Next(3)}",
                        "bp" => $"{_random.Next(8)}",
                        "label8" => label,
                        "abs16" => $"{address & 0xFFFF}:16",
                        "abs24" => $"{address}:24",
                        ['d', .. var bits] => $"{offset}:{bits}",
                        _ => Immediate(form),
                    })
        );
    }

    /// <summary>Most are even and in the data, which spans two pages. A few are odd, in ROM or unmapped.</summary>
    private int DataAddress()
    {
        if (OneIn(25))
            return OneIn(2) ? 0x80010 : 0x4000;
        var offset = _random.Next(DataBytes);
        return Data + (OneIn(20) ? offset : offset & ~1);
    }

    /// <summary>An address register that the form allows, other than the stack pointer.</summary>
    private int PointerRegister(string syntax)
    {
        if (syntax.Contains("A23", StringComparison.Ordinal))
            return 2;
        return _random.Next(syntax.Contains("A01", StringComparison.Ordinal) ? 2 : 3);
    }

    private string Immediate(InstructionForm form)
    {
        var (_, bits, isSigned) = form.Operands[0].Field!;
        var value = Value() << (32 - bits);
        return $"{(isSigned ? value >> (32 - bits) : value >>> (32 - bits))}:{bits}";
    }
}
