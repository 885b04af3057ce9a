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
        foreach (var objectFile in build.ObjectFiles)
            listing.AddLines(objectFile.Statements);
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

    private static string Hex(ReadOnlySpan<byte> bytes) =>
        string.Join(' ', bytes.ToArray().Select(value => $"{value:X2}"));

    /// <summary>The statements of one line follow each other in the list.</summary>
    private void AddLines(List<EmittedStatement> statements)
    {
        var start = 0;
        while (start < statements.Count)
        {
            var line = statements[start].Line;
            var end = start + 1;
            while (end < statements.Count && statements[end].Line == line)
                end++;
            if (!line.File.IsBuiltIn)
                AddLine(line, statements[start..end]);
            start = end;
        }
    }

    private void AddLine(WrittenLine line, List<EmittedStatement> statements)
    {
        var isExpansion = line.Outermost() != line;
        if (!isExpansion && line.File.Name != _file)
        {
            _file = line.File.Name;
            _text.Append(CultureInfo.InvariantCulture, $"\n{_file}:\n");
        }

        var number = isExpansion ? "+" : $"{line.Number}";
        var withBytes = statements.FindAll(statement => statement.Size > 0);
        if (withBytes.Count == 0)
        {
            Row(IsLabel(line) ? $"{statements[0].Address:X6}" : "", bytes: "", cycles: "", number, line.Text);
            return;
        }

        AddStatement(withBytes[0], number, line.Text);
        foreach (var statement in withBytes.Skip(1))
            AddStatement(statement, number: "", source: "");
    }

    private void AddStatement(EmittedStatement statement, string number, string source)
    {
        var bytes = BytesOf(statement);
        var cycles = statement.IsInstruction ? Cycles(bytes) : "";
        Row($"{statement.Address:X6}", Hex(bytes[..Math.Min(BytesPerRow, bytes.Length)]), cycles, number, source);
        for (var offset = BytesPerRow; offset < bytes.Length; offset += BytesPerRow)
        {
            var rest = bytes[offset..];
            var isCutOff = offset == MaxRowsPerLine * BytesPerRow;
            var shown = isCutOff ? $"... {rest.Length} more" : Hex(rest[..Math.Min(BytesPerRow, rest.Length)]);
            Row($"{statement.Address + offset:X6}", shown, cycles, number: "", source: "");
            if (isCutOff)
                break;
        }
    }

    private static bool IsLabel(WrittenLine line) =>
        line.Text.TrimStart().SkipWhile(Syntax.Scanner.IsWordLetter).FirstOrDefault() == ':';

    /// <summary>The source starts at a tab stop, so that its own tabs still line up.</summary>
    private void Row(string address, string bytes, string cycles, string number, string source) =>
        _text.Append($"{address, -7} {bytes, -23} {cycles, 6} {number, 7}  {source}".TrimEnd()).Append('\n');
}
