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
    private const int BytesPerLine = 8,
        CharactersPerLine = 64,
        StatementWidth = 47,
        ShortestFill = 16;
    private const string Indent = "        ",
        HexDigits = "0123456789ABCDEF";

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

    private static string Quoted(ReadOnlySpan<byte> text) =>
        '"'
        + Encoding
            .ASCII.GetString(text)
            .Replace("\\", "\\\\")
            .Replace("\"", "\\\"")
            .Replace("\n", "\\n")
            .Replace("\r", "\\r")
            .Replace("\t", "\\t")
        + '"';

    /// <summary>Where the next string or fill starts, within a line's worth of bytes.</summary>
    private static int PlainLength(ReadOnlySpan<byte> data)
    {
        var length = 1;
        for (; length < Math.Min(data.Length, BytesPerLine); length++)
        {
            if (
                DataShapes.FillLength(data[length..]) >= ShortestFill
                || StringLength(data[length..], isNamed: false) > 0
            )
            {
                break;
            }
        }

        return length;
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
        for (var address = range.Start; address < range.End; )
        {
            WriteLabels(address, followsAnEnd);
            followsAnEnd = true;
            if (map[address] == ByteRole.Instruction)
            {
                var instruction = map.InstructionAt(address);
                var statement = InstructionText.Format(
                    instruction,
                    address,
                    nameOf,
                    suffixes.For(instruction, address)
                );
                WriteLine(statement, address, map.Bytes(address, instruction.Form.Length));
                address += instruction.Form.Length;
                followsAnEnd = !instruction.FallsThrough();
            }
            else if (map[address] == ByteRole.Pointer)
            {
                var target = map.ValueAt(address);
                WriteLine(
                    $".long   {nameOf(target) ?? $"0x{target:X6}"}",
                    address,
                    map.Bytes(address, CodeMap.PointerSize)
                );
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
        for (var address = start; address < end; )
        {
            var data = map.Bytes(address, end - address);
            var isNamed = continuesString || (address == start && names.IsLabel(start));
            var fill = DataShapes.FillLength(data);
            var text = StringLength(data, isNamed);
            var (length, statement) =
                fill >= ShortestFill ? (fill, $".space  {fill},0x{data[0]:X2}")
                : text > 0 && data[text - 1] == 0 ? (text, $".asciz  {Quoted(data[..(text - 1)])}")
                : text > 0 ? (text, $".ascii  {Quoted(data[..text])}")
                : PlainBytes(data[..PlainLength(data)]);
            WriteLine(statement, address, []);
            continuesString = length == text && data[text - 1] != 0;
            address += length;
        }

        return end;
    }

    private static (int, string) PlainBytes(ReadOnlySpan<byte> data) =>
        (data.Length, $".byte   {string.Join(',', data.ToArray().Select(value => $"0x{value:X2}"))}");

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
