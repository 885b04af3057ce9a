using System.Text.Json;
using Mn102.Hardware.Registers;

namespace Mn102.Cli.Output;

/// <summary>Rows of the register map, for people or for scripts.</summary>
internal sealed record RegisterListing(
    IReadOnlyList<RegisterDefinition> Registers,
    IReadOnlyList<CodeWordDefinition> CodeWords
)
{
    public void PrintTable(Terminal terminal)
    {
        string[] common = ["Evidence", "Page", "Fields"];
        string[] header = ["Name", "Address", "Bits", "Reset", "Write", "Read", "Access", .. common];
        PrintColumns(terminal, header, Registers, CellsOf);
        if (Registers.Count > 0 && CodeWords.Count > 0)
            terminal.Print("");
        PrintColumns(terminal, ["Code word", "ID", .. common], CodeWords, word =>
            [word.Name, $"{word.Id:X}", .. Common(word)]
        );
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteObjects("registers", Registers, register =>
        {
            json.WriteString("name", register.Name);
            json.WriteString("block", register.Block);
            json.WriteNumber("address", register.Address);
            json.WriteNumber("bits", register.Bits);
            WriteOptional(json, "reset", register.Reset);
            json.WriteNumber("writable", register.Writable);
            json.WriteNumber("readable", register.Readable);
            json.WriteString("access", Lower(register.Access));
            WriteCommon(json, register);
        });
        json.WriteObjects("codeWords", CodeWords, word =>
        {
            json.WriteString("name", word.Name);
            json.WriteNumber("id", word.Id);
            WriteCommon(json, word);
        });
        json.WriteEndObject();
    }

    private static string Lower(Enum value) => value.ToString().ToLowerInvariant();

    private static string[] CellsOf(RegisterDefinition register)
    {
        string Hex(int value) => register.Bits == 8 ? $"{value:X2}" : $"{value:X4}";
        var unknownReset = register.ResetFollowsPins ? "pin" : "?";
        return
        [
            register.Name,
            $"{register.Address:X6}",
            $"{register.Bits}",
            register.Reset is { } reset ? Hex(reset) : unknownReset,
            Hex(register.Writable),
            Hex(register.Readable),
            Lower(register.Access),
            .. Common(register),
        ];
    }

    private static string[] Common(WordLayout layout) =>
        [Lower(layout.Evidence), layout.Page is { } page ? $"{page}" : "-", string.Join(' ', layout.Fields)];

    private static void PrintColumns<T>(
        Terminal terminal,
        string[] header,
        IReadOnlyList<T> items,
        Func<T, string[]> cells
    )
    {
        if (items.Count == 0)
            return;
        List<string[]> rows = [header, .. items.Select(cells)];
        var widths = header.Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        foreach (var row in rows)
            terminal.Print(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }

    private static void WriteCommon(Utf8JsonWriter json, WordLayout layout)
    {
        json.WriteString("evidence", Lower(layout.Evidence));
        WriteOptional(json, "page", layout.Page);
        json.WriteObjects("fields", layout.Fields, field =>
        {
            json.WriteString("name", field.Name);
            json.WriteNumber("high", field.High);
            json.WriteNumber("low", field.Low);
        });
    }

    private static void WriteOptional(Utf8JsonWriter json, string name, int? value)
    {
        if (value is { } number)
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }
}
