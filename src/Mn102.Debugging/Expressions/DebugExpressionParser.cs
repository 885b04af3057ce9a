using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Pins;

namespace Mn102.Debugging.Expressions;

/// <summary>
/// Parses C's operators over numbers, registers, fields, symbols, pins and memory, by recursive descent. It builds no
/// tree: each rule returns a function that works out the value. Names are looked up while parsing, so a breakpoint's
/// condition is quick to evaluate. Where <c>asAddress</c> is true, a variable or a register of the chip stands for its
/// address and not for its contents.
/// </summary>
internal sealed class DebugExpressionParser(string text, Debuggee debuggee)
{
    public const int MaxLetters = 1000;
    public const int MaxDepth = 64;

    /// <summary>
    /// The binary operators by precedence, lowest first. Within a level, longer spellings come first.
    /// </summary>
    // csharpier-ignore
    private static readonly string[][] Levels =
    [
        ["||"], ["&&"], ["|"], ["^"], ["&"], ["==", "!="], ["<=", ">=", "<", ">"], ["<<", ">>"], ["+", "-"],
        ["*", "/", "%"],
    ];

    private static readonly Dictionary<string, int> Sizes = new()
    {
        ["byte"] = 1,
        ["word"] = 2,
        ["ptr"] = 3,
        ["long"] = 4,
    };

    private int _at;
    private int _depth;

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
            _ => () => Divide(a, b, wantsRemainder: symbol == "%"),
        };

    /// <summary>Works in 128 bits, since the lowest long divided by -1 overflows.</summary>
    private static long Divide(Func<long> a, Func<long> b, bool wantsRemainder)
    {
        var divisor = b();
        if (divisor == 0)
            throw new DebugException("division by zero");
        Int128 dividend = a();
        return (long)(wantsRemainder ? dividend % divisor : dividend / divisor);
    }

    private static CpuCell FlagCell(CpuInspector cpu, int bit)
    {
        uint Read() => (uint)(cpu.StatusWord >> bit) & 1;
        void Write(uint value) => cpu.StatusWord = (cpu.StatusWord & ~(1 << bit)) | ((int)value << bit);
        return new CpuCell(1, Read, Write);
    }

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
            var right = Binary(level + 1, asAddress);
            left = new(Combine(symbol, left.Evaluate, right.Evaluate));
        }

        return left;
    }

    private DebugExpression Unary(bool asAddress)
    {
        _depth++;
        if (_depth > MaxDepth)
            throw new DebugException($"the expression is nested deeper than the limit of {MaxDepth}");
        var result = Operand(asAddress);
        _depth--;
        return result;
    }

    private DebugExpression Operand(bool asAddress)
    {
        if (Take("-"))
            return Prefixed(value => -value, asAddress);
        if (Take("~"))
            return Prefixed(value => ~value, asAddress);
        if (Take("!"))
            return Prefixed(value => Truth(value == 0), asAddress);
        if (Take("&"))
            return Unary(asAddress: true);
        if (Take("*"))
            return Memory(Unary(asAddress: true), Sizes["word"]);
        if (Take("["))
            return Memory(Bracketed("]", asAddress: true), Sizes["word"]);
        if (Take("("))
            return Bracketed(")", asAddress);
        return Word(asAddress);
    }

    private DebugExpression Prefixed(Func<long, long> apply, bool asAddress)
    {
        var operand = Unary(asAddress).Evaluate;
        return new(() => apply(operand()));
    }

    private DebugExpression Bracketed(string closer, bool asAddress)
    {
        var inner = Binary(0, asAddress);
        return Take(closer) ? inner : throw new DebugException($"a '{closer}' is missing");
    }

    private DebugExpression Memory(DebugExpression address, int bytes) =>
        DebugExpression.Of(() => CellAt(address.Address, bytes));

    /// <summary>A register of the chip if these are just its bytes; otherwise plain memory.</summary>
    private Cell CellAt(int address, int bytes)
    {
        if (debuggee.RegisterAt(address) is { } register && register.Address == address && register.Bytes == bytes)
            return debuggee.Machine.Chip!.Cell(register);
        return new MemoryCell(debuggee.Machine.Memory, address, bytes);
    }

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
        if (word[0] == '\'')
            return DebugExpression.Constant(word[1]);
        if (char.IsAsciiDigit(word[0]))
            return Number(word, asAddress);
        if (Sizes.TryGetValue(word, out var bytes) && Take("["))
            return Memory(Bracketed("]", asAddress: true), bytes);
        return word[0] == '$' ? Special(word[1..]) : Name(word, asAddress);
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
        var bit = Psw.FlagNames.ToList().FindIndex(flag => flag.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (bit >= 0)
            return DebugExpression.Of(() => FlagCell(cpu, bit));

        const string Known = "registers, flags, $cycles, $instructions, $us, $line, $depth and $value";
        return name switch
        {
            "cycles" => new(() => machine.Cycles),
            "instructions" => new(() => machine.Instructions),
            "us" => new(() => debuggee.Now / Ticks.PerMicrosecond),
            "line" => new(() => debuggee.Raster?.Line ?? 0),
            "depth" => new(() => debuggee.Calls.Position.Depth),
            "value" => new(() => debuggee.AccessedValue),
            _ => throw new DebugException($"there is no ${name}; there are {Known}"),
        };
    }

    private DebugExpression Name(string name, bool asAddress)
    {
        // The include file defines every register's name as a constant, which must not hide the register.
        var symbol = debuggee.Map.Find(name);
        if (symbol is null or { IsConstant: true } && debuggee.Machine.FindCell(name, name) is { } cell)
        {
            return asAddress && cell.Range is { } range
                ? new DebugExpression(() => range.Start, Locate: () => cell)
                : DebugExpression.Of(() => cell);
        }

        if (symbol is not null)
        {
            return debuggee.Map.IsVariable(symbol) && !asAddress
                ? DebugExpression.Of(() => debuggee.VariableOf(symbol))
                : DebugExpression.Constant(symbol.Address);
        }

        if (PinTable.Find(name) is { } port && debuggee.Machine.Pins is { } pins)
        {
            var pin = pins.Find(port, name);
            return new(() => Truth(pin.Level == PinLevel.High));
        }

        var symbols = debuggee.Map.Symbols.Select(each => each.Name);
        var known = symbols.Concat(debuggee.Registers.Select(register => register.Name));
        var hint = name.Length >= 4 && TypedNumber.HexHint(name) is [_, ..] hex ? hex : Spelling.Hint(name, known);
        throw new DebugException($"there is no symbol or register '{name}'{hint}");
    }
}
