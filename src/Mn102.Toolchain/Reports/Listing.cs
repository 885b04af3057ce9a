using System.Globalization;
using System.Text;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Reports;

/// <summary>Each source line beside its address, bytes and cycles.</summary>
internal sealed class Listing
{
    private const int BytesPerRow = 8;
    private const int MaxRowsPerLine = 8;

    private readonly StringBuilder _text = new();
    private string? _file;

    /// <param name="build">Made with <see cref="Assembling.AssemblyOptions.ForListing"/>.</param>
    public static string Write(Build build)
    {
        var listing = new Listing();
        listing.Row("Address", "Bytes", "Cycles", "Line", "Source");
        foreach (var statements in build.ObjectFiles.Select(objectFile => objectFile.Statements))
        {
            for (int start = 0, end; start < statements.Count; start = end)
            {
                for (end = start; end < statements.Count && statements[end].Line == statements[start].Line; )
                    end++;
                if (!statements[start].Line.File.IsBuiltIn)
                    listing.Add(statements[start].Line, statements.GetRange(start, end - start));
            }
        }

        return listing._text.ToString();
    }

    private static ReadOnlySpan<byte> BytesOf(EmittedStatement statement) =>
        statement.Fragment.Section is { Kind: SectionKind.ReadOnly or SectionKind.Data, IsDiscarded: false } section
            ? section.Bytes.Span.Slice((int)statement.Fragment.Offset + statement.Offset, statement.Size)
            : [];

    /// <summary>For a conditional branch, not taken and taken.</summary>
    private static string Cycles(ReadOnlySpan<byte> bytes)
    {
        if (!InstructionDecoder.TryDecode(bytes, out var first))
            return "";
        var cycles = first.Form.Cycles;
        var taken = first.Form.Cycles + InstructionForm.TakenBranchCycles;

        // A widened branch is its opposite over a jump.
        if (InstructionDecoder.TryDecode(bytes[first.Form.Length..], out var jump))
            return $"{taken}/{cycles + jump.Form.Cycles}";
        return first.Form.IsConditional ? $"{cycles}/{taken}" : $"{cycles}";
    }

    private void Add(WrittenLine line, List<EmittedStatement> statements)
    {
        var isExpansion = line.Outermost() != line;
        if (!isExpansion && line.File.Name != _file)
            _text.Append(CultureInfo.InvariantCulture, $"\n{_file = line.File.Name}:\n");

        var number = isExpansion ? "+" : $"{line.Number}";
        var source = line.Text;
        var pieces = statements.FindAll(statement => statement.Size > 0);
        if (pieces.Count == 0)
            Row(IsLabel(line) ? $"{statements[0].Address:X6}" : "", "", "", number, source);
        foreach (var piece in pieces)
        {
            var bytes = BytesOf(piece);
            for (var row = 0; row == 0 || row * BytesPerRow < bytes.Length; row++, number = source = "")
            {
                var rest = bytes[(row * BytesPerRow)..];
                var shown =
                    row == MaxRowsPerLine
                        ? $"... {rest.Length} more"
                        : string.Join(
                            ' ',
                            rest[..Math.Min(BytesPerRow, rest.Length)].ToArray().Select(value => $"{value:X2}")
                        );
                Row(
                    $"{piece.Address + (row * BytesPerRow):X6}",
                    shown,
                    piece.IsInstruction ? Cycles(bytes) : "",
                    number,
                    source
                );
                if (row == MaxRowsPerLine)
                    break;
            }
        }
    }

    private static bool IsLabel(WrittenLine line) =>
        line.Text.TrimStart().SkipWhile(Syntax.Scanner.IsWordLetter).FirstOrDefault() == ':';

    /// <summary>The source starts at a tab stop, so that its own tabs still line up.</summary>
    private void Row(string address, string bytes, string cycles, string number, string source) =>
        _text.Append($"{address, -7} {bytes, -23} {cycles, 6} {number, 7}  {source}".TrimEnd()).Append('\n');
}
