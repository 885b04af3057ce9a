using System.Text;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;

namespace Mn102.Debugging.Prompt;

/// <summary>What GDB's <c>x</c> prints. In <c>x/8xb</c>, 8 is the count, x the format and b the size.</summary>
internal static class MemoryRows
{
    private const int MaxItems = 65536;
    private const int ItemsPerRow = 8;
    private const int MaxStringBytes = 200;

    /// <summary>The letters for items of 1, 2, 3 and 4 bytes.</summary>
    private const string SizeLetters = "bhpw";

    public static IEnumerable<string> For(Arguments arguments, Debuggee debuggee)
    {
        var address = DebugExpression.ParseAddress(arguments.Required("an address"), debuggee).Address;
        var digits = string.Concat(arguments.Format.TakeWhile(char.IsAsciiDigit));
        var count = CountOf(digits);
        var letters = arguments.Format[digits.Length..];
        var format = letters.FirstOrDefault(letter => !SizeLetters.Contains(letter), 'x');
        var sizeLetter = letters.FirstOrDefault(SizeLetters.Contains, format == 'c' ? 'b' : 'h');
        var size = SizeLetters.IndexOf(sizeLetter) + 1;
        return format switch
        {
            'i' => debuggee.Code.From(address).Take(count).Select(line => InspectCommands.CodeRow(debuggee, line)),
            's' => [$"{Label(debuggee, address)} \"{StringAt(debuggee, address)}\""],
            _ => NumberRows(debuggee, address, count, format, size),
        };
    }

    private static int CountOf(string digits)
    {
        if (digits.Length == 0)
            return 1;
        if (!int.TryParse(digits, out var count) || count > MaxItems)
            throw new DebugException($"the most to show is {MaxItems}");
        return count;
    }

    private static IEnumerable<string> NumberRows(Debuggee debuggee, int start, int count, char format, int size)
    {
        var memory = debuggee.Machine.Memory;
        string Item(int address) => ValueText.Of(new MemoryCell(memory, address, size).Read(), format, 8 * size);

        var addresses = Enumerable.Range(0, count).Select(index => start + (index * size));
        foreach (var row in addresses.Chunk(ItemsPerRow))
            yield return $"{Label(debuggee, row[0])} {string.Join(' ', row.Select(Item))}";
    }

    private static string Label(Debuggee debuggee, int address)
    {
        var symbol = debuggee.Map.NameOf(address) is { } name ? $" <{name}>" : "";
        return $"{address & MemoryMap.AddressMask:X6}{symbol}:";
    }

    private static string StringAt(Debuggee debuggee, int address)
    {
        var bytes = debuggee.Machine.Peek(address, MaxStringBytes);
        return Encoding.Latin1.GetString([.. bytes.TakeWhile(value => value != 0)]);
    }
}
