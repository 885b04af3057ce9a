using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Inspection;
using Mn102.Files;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Pins;

namespace Mn102.Debugging.Expressions;

/// <summary>C's operators over numbers, registers, fields, symbols, pins and memory.</summary>
internal sealed class DebugExpressionParser(string text, Debuggee debuggee)
{
    public const int MaxLetters = 1000,
        MaxDepth = 64;

    /// <summary>Loosest first; within a level, longer spellings first.</summary>
    private static readonly string[][] Levels =
    [
        ["||"],
        ["&&"],
        ["|"],
        ["^"],
        ["&"],
        ["==", "!="],
        ["<=", ">=", "<", ">"],
        ["<<", ">>"],
        ["+", "-"],
        ["*", "/", "%"],
    ];

    private static readonly Dictionary<string, int> Sizes = new()
    {
        ["byte"] = 1,
        ["word"] = 2,
        ["ptr"] = 3,
        ["long"] = 4,
    };

    private int _at,
        _depth;

    public DebugExpression Parse(bool namesAreAddresses)
    {
        if (text.Length > MaxLetters)
            throw new DebugException($"an expression may have {MaxLetters} letters at most");
        var expression = Binary(0, namesAreAddresses);
        return Rest.Length == 0 ? expression : throw new DebugException($"unexpected '{Rest}' in the expression");
    }

    private string Rest => text[_at..].TrimStart();

    public static bool IsNameLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '$';

    private static long Truth(bool value) => value ? 1 : 0;

    private static Func<long> Combine(string symbol, Func<long> a, Func<long> b) =>
        symbol switch
        {
            "||" => () => Truth(a() != 0 || b() != 0),
            "&&" => () => Truth(a() != 0 && b() != 0),
            "|" => () => a() | b(),
            "^" => () => a() ^ b(),
            "&" => () => a() & b(),
            "==" => () => Truth(a() == b()),
            "!=" => () => Truth(a() != b()),
            "<=" => () => Truth(a() <= b()),
            ">=" => () => Truth(a() >= b()),
            "<" => () => Truth(a() < b()),
            ">" => () => Truth(a() > b()),
            "<<" => () => a() << (int)Math.Clamp(b(), 0, 63),
            ">>" => () => a() >> (int)Math.Clamp(b(), 0, 63),
            "+" => () => a() + b(),
            "-" => () => a() - b(),
            "*" => () => a() * b(),
            _ => () =>
                b() is var divisor and not 0
                    ? (long)(symbol == "/" ? (Int128)a() / divisor : (Int128)a() % divisor)
                    : throw new DebugException("division by zero"),
        };

    private bool Take(string symbol)
    {
        var rest = Rest;
        if (!rest.StartsWith(symbol, StringComparison.Ordinal))
            return false;

        // Half of a doubled operator is not the single one.
        if (symbol is "|" or "&" or "<" or ">" && rest.Length > 1 && rest[1] == rest[0])
            return false;
        _at = text.Length - rest.Length + symbol.Length;
        return true;
    }

    private DebugExpression Binary(int level, bool asAddress)
    {
        if (level == Levels.Length)
            return Unary(asAddress);
        var left = Binary(level + 1, asAddress);
        while (Array.Find(Levels[level], Take) is { } symbol)
        {
            left = new(Combine(symbol, left.Evaluate, Binary(level + 1, asAddress).Evaluate));
        }

        return left;
    }

    private DebugExpression Unary(bool asAddress)
    {
        if (++_depth > MaxDepth)
            throw new DebugException($"the expression is nested deeper than the limit of {MaxDepth}");
        DebugExpression Map(Func<long, long> change)
        {
            var inner = Unary(asAddress).Evaluate;
            return new(() => change(inner()));
        }
        var result =
            Take("-") ? Map(value => -value)
            : Take("~") ? Map(value => ~value)
            : Take("!") ? Map(value => Truth(value == 0))
            : Take("&") ? Unary(asAddress: true)
            : Take("*") ? Memory(Unary(asAddress: true), Sizes["word"])
            : Take("[") ? Memory(Bracketed("]", asAddress: true), Sizes["word"])
            : Take("(") ? Bracketed(")", asAddress)
            : Word(asAddress);
        _depth--;
        return result;
    }

    private DebugExpression Bracketed(string closer, bool asAddress) =>
        Binary(0, asAddress) is var inner && Take(closer)
            ? inner
            : throw new DebugException($"a '{closer}' is missing");

    private DebugExpression Memory(DebugExpression address, int bytes) =>
        DebugExpression.Of(() =>
            debuggee.RegisterAt(address.Address) is { } register
            && register.Address == address.Address
            && register.Bytes == bytes
                ? debuggee.Machine.Chip!.Cell(register)
                : new MemoryCell(debuggee.Machine.Memory, address.Address, bytes)
        );

    private DebugExpression Word(bool asAddress)
    {
        var rest = Rest;
        var word = rest is ['\'', _, '\'', ..] ? rest[..3] : string.Concat(rest.TakeWhile(IsNameLetter));
        if (word.Length == 0)
        {
            throw new DebugException(
                rest.Length == 0 ? "a value is missing" : $"unexpected '{rest}' in the expression"
            );
        }
        _at = text.Length - rest.Length + word.Length;
        return word[0] == '\'' ? DebugExpression.Constant(word[1])
            : char.IsAsciiDigit(word[0]) ? Number(word, asAddress)
            : Sizes.TryGetValue(word, out var bytes) && Take("[") ? Memory(Bracketed("]", asAddress: true), bytes)
            : word[0] == '$' ? Special(word[1..])
            : Name(word, asAddress);
    }

    private DebugExpression Number(string word, bool asAddress)
    {
        var number = TypedNumber.Parse(word, asAddress);
        if (number.Remark is not null)
            debuggee.ReportAmbiguous(number);
        return DebugExpression.Constant(number.Value);
    }

    private DebugExpression Special(string name)
    {
        var machine = debuggee.Machine;
        var cpu = debuggee.Machine.Cpu;
        if (cpu.Register(name) is { } register)
            return DebugExpression.Of(() => register);
        if (
            Psw.FlagNames.ToList().FindIndex(flag => flag.Equals(name, StringComparison.OrdinalIgnoreCase))
            is var bit
                and >= 0
        )
        {
            return DebugExpression.Of(() =>
                new CpuCell(
                    1,
                    () => (uint)(cpu.StatusWord >> bit) & 1,
                    value => cpu.StatusWord = (cpu.StatusWord & ~(1 << bit)) | ((int)value << bit)
                )
            );
        }

        return new(
            name switch
            {
                "cycles" => () => machine.Cycles,
                "instructions" => () => machine.Instructions,
                "us" => () => debuggee.Now / Emulation.Time.Ticks.PerMicrosecond,
                "line" => () => debuggee.Raster?.Line ?? 0,
                "depth" => () => debuggee.Calls.Position.Depth,
                "value" => () => debuggee.AccessedValue,
                _ => throw new DebugException(
                    $"there is no ${name}; there are registers, flags, $cycles, $instructions, $us, $line, $depth and $value"
                ),
            }
        );
    }

    private DebugExpression Name(string name, bool asAddress)
    {
        // The include file defines every register's name as a constant, which must not hide the register.
        var symbol = debuggee.Map.Find(name);
        if (symbol is null or { IsConstant: true } && debuggee.Machine.FindCell(name, name) is { } cell)
        {
            return asAddress && cell.Range is { } range
                ? DebugExpression.Constant(range.Start) with
                {
                    Locate = () => cell,
                }
                : DebugExpression.Of(() => cell);
        }

        if (symbol is not null)
        {
            return debuggee.Map.IsVariable(symbol) && !asAddress
                ? DebugExpression.Of(() => debuggee.VariableOf(symbol))
                : DebugExpression.Constant(symbol.Address);
        }

        if (PinTable.Find(name) is { } port && debuggee.Machine.Pins is { } pins && pins.Find(port, name) is var pin)
            return new(() => Truth(pin.Level == PinLevel.High));
        var known = debuggee
            .Map.Symbols.Select(each => each.Name)
            .Concat(debuggee.Registers.Select(register => register.Name));
        var hint = name.Length >= 4 && TypedNumber.HexHint(name) is [_, ..] hex ? hex : Spelling.Hint(name, known);
        throw new DebugException($"there is no symbol or register '{name}'{hint}");
    }
}
