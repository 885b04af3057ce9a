using System.Globalization;
using Mn102.Hardware.Input;

namespace Mn102.Hardware.Registers;

/// <summary>One line of a <see cref="MapTable"/>.</summary>
internal sealed class MapRow
{
    public static readonly string[] RegisterOnlyColumns =
    [
        "address",
        "bits",
        "reset",
        "writable",
        "readable",
        "access",
    ];

    private readonly string _file;
    private readonly string[] _header;
    private readonly string[] _cells;

    public MapRow(string file, int line, string[] header, string[] cells)
    {
        _file = file;
        Line = line;
        _header = header;
        _cells = cells;
        Name = Cell("name") ?? throw Error("the row has no name");
        if (!IsName(Name))
            throw Error($"'{Name}' is not a register name");
        if (cells.Length > header.Length && Array.Exists(cells[header.Length..], cell => cell.Length > 0))
            throw Error($"{cells.Length} values, but only {header.Length} columns");
    }

    public int Line { get; }

    public string Name { get; }

    public bool DescribesWholeRegister =>
        Array.TrueForAll(["address", "bits", "writable", "readable"], column => Cell(column) is not null);

    public InputException Error(string cause) => new(_file, Line, cause);

    /// <summary>
    /// The layout with this row's values in place of its own. Empty cells and unnamed fields stay as they are.
    /// </summary>
    public WordLayout ApplyTo(WordLayout layout)
    {
        layout = layout with
        {
            Fields = MergeFields(layout),
            Page = Cell("page") is null or "-" ? layout.Page : Decimal("page", Cell("page")!),
            Evidence = Choice<Evidence>("evidence") ?? layout.Evidence,
        };
        if (layout is RegisterDefinition register)
            return ApplyTo(register);

        if (Array.Find(RegisterOnlyColumns, column => Cell(column) is not null) is { } misplaced)
            throw Error($"{layout.Name} is an OSD code word and has no {misplaced}");
        var word = (CodeWordDefinition)layout;
        return word with { Id = Hex("id") ?? word.Id };
    }

    private RegisterDefinition ApplyTo(RegisterDefinition register)
    {
        if (Cell("id") is not null)
            throw Error($"{register.Name} is a register and has no id");
        var reset = Cell("reset")?.ToLowerInvariant();
        return register with
        {
            Address = Hex("address") ?? register.Address,
            Bits = Cell("bits") is { } bits ? Decimal("bits", bits) : register.Bits,
            Reset = reset is "?" or "pin" ? null : Hex("reset") ?? register.Reset,
            ResetFollowsPins = reset is null ? register.ResetFollowsPins : reset == "pin",
            Writable = Hex("writable") ?? register.Writable,
            Readable = Hex("readable") ?? register.Readable,
            Access = Choice<AccessWidth>("access") ?? register.Access,
        };
    }

    private List<BitField> MergeFields(WordLayout layout)
    {
        List<BitField> fields = [.. layout.Fields];
        foreach (var text in Cell("fields")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            if (text.Split(':') is not [var name, var high, var low] || !IsName(name))
                throw Error($"field '{text}' is not written NAME:HIGH:LOW");
            var old = layout.FindField(name);
            var field = new BitField(old?.Name ?? name, Decimal("bit number", high), Decimal("bit number", low));
            if (field.Low > field.High || field.High > 15)
                throw Error($"field '{text}' needs 15 >= HIGH >= LOW");
            if (old is not null)
                fields.Remove(old);
            fields.Add(field);
        }

        fields.Sort((a, b) => b.Low - a.Low);
        return fields;
    }

    private static bool IsName(string text) =>
        text.Length > 0
        && char.IsAsciiLetter(text[0])
        && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    private string? Cell(string column)
    {
        var index = Array.IndexOf(_header, column);
        return index >= 0 && index < _cells.Length && _cells[index].Length > 0 ? _cells[index] : null;
    }

    private int? Hex(string column)
    {
        if (Cell(column) is not { } text)
            return null;
        var digits = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? text[2..] : text;
        var isNumber = int.TryParse(
            digits,
            NumberStyles.AllowHexSpecifier,
            CultureInfo.InvariantCulture,
            out var value
        );
        return isNumber && value >= 0 ? value : throw Error($"{column} '{text}' is not a hexadecimal number");
    }

    private int Decimal(string what, string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Error($"{what} '{text}' is not a decimal number");

    private T? Choice<T>(string column)
        where T : struct, Enum
    {
        if (Cell(column) is not { } text)
            return null;
        if (IsName(text) && Enum.TryParse<T>(text, ignoreCase: true, out var value))
            return value;
        var choices = string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant();
        throw Error($"{column} '{text}' is not one of {choices}");
    }
}
