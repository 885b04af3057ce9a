using System.Globalization;
using System.Text;
using Mn102.Hardware;
using Mn102.Toolchain.Exports;

namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Writes what a <see cref="CodeMap"/> holds as source, with the address and bytes of each statement in a comment.
/// </summary>
internal sealed class SourceWriter(CodeMap map, AddressNames names)
{
    private const int BytesPerLine = 8;
    private const int CharactersPerLine = 64;
    private const int StatementWidth = 47;
    private const int ShortestFill = 16;
    private const string Indent = "        ";
    private const string HexDigits = "0123456789ABCDEF";

    private readonly StringBuilder _text = new();

    public string Write(string file)
    {
        foreach (var range in map.Ranges)
            WriteRange(range);

        // Constants go first, because one that is defined after its use takes the widest form.
        var constants = string.Concat(
            names.Constants.Select(constant => $"{constant.Name} = 0x{constant.Address:X4}\n")
        );
        var heading =
            $"# {SourceText.FileName(file)}, disassembled by mn102. 'mn102 asm' turns this back into the same bytes.\n";
        return _text.Insert(0, constants.Length == 0 ? heading : $"{heading}\n{constants}").ToString();
    }

    private static string Quoted(ReadOnlySpan<byte> text)
    {
        var escaped = Encoding
            .ASCII.GetString(text)
            .Replace("\\", "\\\\")
            .Replace("\"", "\\\"")
            .Replace("\n", "\\n")
            .Replace("\r", "\\r")
            .Replace("\t", "\\t");
        return $"\"{escaped}\"";
    }

    /// <summary>Where the next string or fill starts, within a line's worth of bytes.</summary>
    private static int PlainLength(ReadOnlySpan<byte> data)
    {
        var most = Math.Min(data.Length, BytesPerLine);
        for (var length = 1; length < most; length++)
        {
            var rest = data[length..];
            if (DataShapes.FillLength(rest) >= ShortestFill || StringLength(rest, isNamed: false) > 0)
                return length;
        }

        return most;
    }

    /// <summary>Looks no further than it must, or long printable data would be read once for every byte.</summary>
    private static int StringLength(ReadOnlySpan<byte> data, bool isNamed) =>
        DataShapes.StringLength(data[..Math.Min(data.Length, CharactersPerLine)], isNamed);

    private void WriteRange(AddressRange range)
    {
        _text.Append(CultureInfo.InvariantCulture, $"\n{Indent}.origin 0x{range.Start:X6}\n");
        var suffixes = new SizeSuffixes(map, range, names);
        Func<int, string?> nameOf = names.NameOf;
        var followsAnEnd = false;
        var address = range.Start;
        while (address < range.End)
        {
            WriteLabels(address, followsAnEnd);
            followsAnEnd = true;
            if (map[address] == ByteRole.Instruction)
            {
                var instruction = map.InstructionAt(address);
                var sizedOperand = suffixes.For(instruction, address);
                var statement = InstructionText.Format(instruction, address, nameOf, sizedOperand);
                WriteLine(statement, address, map.Bytes(address, instruction.Form.Length));
                address += instruction.Form.Length;
                followsAnEnd = !instruction.FallsThrough();
            }
            else if (map[address] == ByteRole.Pointer)
            {
                var target = map.ValueAt(address);
                var operand = nameOf(target) ?? $"0x{target:X6}";
                WriteLine($".long   {operand}", address, map.Bytes(address, CodeMap.PointerSize));
                address += CodeMap.PointerSize;
            }
            else
            {
                address = WriteData(address);
            }
        }
    }

    private void WriteLabels(int address, bool followsAnEnd)
    {
        if (names.LabelsAt(address) is not { Count: > 0 } labels)
            return;
        var reference = map.References.GetValueOrDefault(address);
        if (followsAnEnd && reference != ReferenceKind.Branch)
            _text.Append('\n');
        if (reference == ReferenceKind.GuessedRoutine)
            _text.Append("# Probably code, though no call to it was traced.\n");
        foreach (var label in labels)
            _text.Append(label).Append(":\n");
    }

    /// <summary>Writes up to the next label, code or pointer, and returns its address.</summary>
    private int WriteData(int start)
    {
        var end = start + 1;
        while (map[end] == ByteRole.Data && !names.IsLabel(end))
            end++;
        var continuesString = false;
        var address = start;
        while (address < end)
        {
            var data = map.Bytes(address, end - address);
            var isNamed = continuesString || (address == start && names.IsLabel(start));
            var stringLength = StringLength(data, isNamed);
            var (length, statement) = DataStatement(data, stringLength);
            WriteLine(statement, address, []);
            continuesString = length == stringLength && data[length - 1] != 0;
            address += length;
        }

        return end;
    }

    /// <summary>The directive for the start of the data, and how many bytes it covers.</summary>
    private static (int Length, string Text) DataStatement(ReadOnlySpan<byte> data, int stringLength)
    {
        var fill = DataShapes.FillLength(data);
        if (fill >= ShortestFill)
            return (fill, $".space  {fill},0x{data[0]:X2}");
        if (data[..stringLength] is [.. var text, 0])
            return (stringLength, $".asciz  {Quoted(text)}");
        if (stringLength > 0)
            return (stringLength, $".ascii  {Quoted(data[..stringLength])}");

        var bytes = data[..PlainLength(data)].ToArray();
        return (bytes.Length, $".byte   {string.Join(',', bytes.Select(value => $"0x{value:X2}"))}");
    }

    private void WriteLine(string statement, int address, ReadOnlySpan<byte> bytes)
    {
        _text.Append(Indent).Append(statement).Append(' ', Math.Max(0, StatementWidth - statement.Length));
        _text.Append(" # ").Append(address.ToString("X6", CultureInfo.InvariantCulture));
        if (!bytes.IsEmpty)
            _text.Append(' ');
        foreach (var value in bytes)
            _text.Append(' ').Append(HexDigits[value >> 4]).Append(HexDigits[value & 0xF]);
        _text.Append('\n');
    }
}
