using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Hardware.Registers;

/// <summary>The rows of a register table: the built-in ones and a user's corrections have the same format.</summary>
internal sealed class MapTable
{
    private const int MaxRows = 2000;
    private const int MaxLetters = 4000;

    private static readonly string[] AllColumns =
    [
        "name",
        .. MapRow.RegisterOnlyColumns,
        "page",
        "evidence",
        "fields",
        "id",
    ];

    /// <summary>The order of the built-in register tables, so that a row copied from one needs no header.</summary>
    private static readonly string[] DefaultHeader = AllColumns[..^1];

    /// <summary>How the name of a column begins that is plainly for people to read.</summary>
    private static readonly string[] RemarkColumns = ["remark", "comment", "note", "desc", "#"];

    private readonly string _file;
    private string[]? _header;
    private char _headerSeparator;

    public MapTable(string file, string text)
    {
        _file = file;
        using var lines = TextDecoder.NonBlankLines(text).GetEnumerator();
        while (lines.MoveNext())
        {
            var (number, line) = lines.Current;
            var isComment = line.TrimStart().StartsWith('#');

            // A quoted cell may go on over several lines.
            while (!isComment && line.Length <= MaxLetters && TableText.EndsInQuotes(line, SeparatorOf(line)))
            {
                if (!lines.MoveNext())
                    throw new InputException(file, number, "a quote is not closed");
                line += " " + lines.Current.Text;
            }

            if (line.Length > MaxLetters || Rows.Count == MaxRows)
                throw new InputException(file, number, $"over the limit of {MaxRows} rows of {MaxLetters} letters");
            if (!isComment)
                AddLine(number, line);
        }

        if (Rows.Count == 0)
            throw new InputException(file, "holds no register rows");
    }

    public List<MapRow> Rows { get; } = [];

    public List<InputWarning> Warnings { get; } = [];

    private string[] Header => _header ?? DefaultHeader;

    private bool HasUnknownColumns => Array.Exists(Header, IsUnknown);

    private static bool IsUnknown(string column) => column.Length > 0 && !AllColumns.Contains(column);

    /// <summary>
    /// Remarks hold commas and semicolons of their own, so beside them only the header tells the separator.
    /// </summary>
    private char SeparatorOf(string line) =>
        HasUnknownColumns && line.Contains(_headerSeparator) ? _headerSeparator : TableText.SeparatorOf(line);

    private void AddLine(int number, string line)
    {
        var separator = SeparatorOf(line);
        var cells = JoinLastColumn(TableText.Split(line, separator));
        if (cells.Length == 0 || cells[0].StartsWith('#') || Array.TrueForAll(cells, cell => cell.Length == 0))
            return;
        if (IsHeader(cells))
        {
            _headerSeparator = TableText.SeparatorOf(line);
            _header = ReadHeader(number, TableText.Split(line, _headerSeparator));
            return;
        }

        if (_header is null && cells.Length < DefaultHeader.Length - 1)
        {
            throw new InputException(
                _file,
                number,
                "expected a header line that names the columns, such as 'name address'"
            );
        }
        Rows.Add(new MapRow(_file, number, Header, cells));
    }

    /// <summary>A header has a cell "name". One in a column of remarks does not count.</summary>
    private bool IsHeader(string[] cells) =>
        cells
            .Where((_, index) => index >= Header.Length || !IsUnknown(Header[index]))
            .Contains("name", StringComparer.OrdinalIgnoreCase);

    /// <summary>A last column of fields or of remarks keeps its blanks.</summary>
    private string[] JoinLastColumn(string[] cells)
    {
        var last = Header.Length - 1;
        if (cells.Length <= Header.Length)
            return cells;
        var isOpenEnded = IsUnknown(Header[last]) || (Header[last] == "fields" && cells[last].Contains(':'));
        return isOpenEnded ? [.. cells[..last], string.Join(' ', cells[last..])] : cells;
    }

    private string[] ReadHeader(int line, string[] cells)
    {
        var header = Array.ConvertAll(cells, cell => cell.ToLowerInvariant());
        foreach (var column in header.Where(AllColumns.Contains))
        {
            if (Array.IndexOf(header, column) != Array.LastIndexOf(header, column))
                throw new InputException(_file, line, $"column '{column}' is given twice");
        }

        foreach (var column in header.Where(IsUnknown))
        {
            if (Array.Exists(RemarkColumns, remark => column.StartsWith(remark, StringComparison.Ordinal)))
                continue;
            var hint = Spelling.Hint(column, AllColumns);
            Warnings.Add(new InputWarning(_file, line, $"the unknown column '{column}' is skipped{hint}"));
        }

        return header;
    }
}
