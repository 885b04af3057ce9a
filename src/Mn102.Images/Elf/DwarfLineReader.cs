using Mn102.Hardware;
using static Mn102.Images.Elf.LineProgram;

namespace Mn102.Images.Elf;

/// <summary>Reads line tables of DWARF versions 2 to 5, with addresses of any size: GNU's have three bytes.</summary>
/// <param name="section">Gives the contents of a section by name, or nothing.</param>
internal sealed class DwarfLineReader(Func<string, ReadOnlyMemory<byte>> section)
{
    private const int MaxNames = 1 << 16;

    private readonly List<SourceLine> _lines = [];
    private int _names;

    /// <summary>Damage ends the reading but is no error, since the program runs as well without its lines.</summary>
    public List<SourceLine> Read()
    {
        try
        {
            var tables = new ByteReader(section(".debug_line"));
            for (var size = tables.Remaining; tables.Remaining > 0;) ReadTable(tables, offset: size - tables.Remaining);
        }
        catch (InvalidDataException)
        {
            return _lines;
        }

        return _lines;
    }

    private void ReadTable(ByteReader header, int offset)
    {
        var (length, afterLength) = (header.Number(4), header.Remaining);
        var version = header.Number(2);
        if (version is < 2 or > 5) throw new InvalidDataException();
        if (version == 5) header.Take(2);
        var (headerLength, afterHeaderLength) = (header.Number(4), header.Remaining);
        var step = header.Byte();
        header.Take(version >= 4 ? 2 : 1);
        var (lineBase, lineRange, opcodeBase) = ((sbyte)header.Byte(), header.Byte(), header.Byte());
        if (lineRange == 0 || opcodeBase == 0) throw new InvalidDataException();
        var operandCounts = Enumerable.Range(0, opcodeBase).Select(opcode => opcode == 0 ? 0 : header.Byte()).ToArray();

        var rows = new Rows(version == 5 ? ReadDescribedFiles(header) : ReadFiles(header), _lines);
        // GNU 2.40 adds a table's offset in the section to both its lengths, which spoils every file's but the first.
        var unread = headerLength - (afterHeaderLength - header.Remaining);
        if (unread == offset) length -= offset;
        else header.Take(unread);

        var table = header.Take(length - (afterLength - header.Remaining));
        while (table.Remaining > 0)
        {
            var opcode = table.Byte();
            if (opcode >= opcodeBase) rows.Add(step * ((opcode - opcodeBase) / lineRange), lineBase + ((opcode - opcodeBase) % lineRange));
            else if (opcode == Extended) RunExtended(table.Take(table.Varying()), rows);
            else if (opcode == Copy) rows.Add();
            else if (opcode == AdvanceAddress) rows.Address += step * table.Varying();
            else if (opcode == AdvanceLine) rows.Line += table.Varying(isSigned: true);
            else if (opcode == SetFile) rows.File = table.Varying();
            else if (opcode == AddConstantAddress) rows.Address += step * ((byte.MaxValue - opcodeBase) / lineRange);
            else if (opcode == FixedAdvance) rows.Address += table.Number(2);
            else for (var i = 0; i < operandCounts[opcode]; i++) table.Varying();
        }
    }

    private static void RunExtended(ByteReader operation, Rows rows)
    {
        var opcode = operation.Byte();
        if (opcode == SetAddress) rows.Address = operation.Number(operation.Remaining);
        if (opcode == EndSequence) rows.EndSequence();
    }

    /// <summary>Folder 0 is where the file was built, which names are relative to anyway.</summary>
    private string InFolder(List<string> folders, long index, string name)
    {
        if (++_names > MaxNames) throw new InvalidDataException();
        return index > 0 && index < folders.Count && !name.StartsWith('/') ? $"{folders[(int)index]}/{name}" : name;
    }

    private List<string> ReadFiles(ByteReader header)
    {
        List<string> folders = [""], files = [""];
        while (header.Text() is { Length: > 0 } folder) folders.Add(folder);
        while (header.Text() is { Length: > 0 } name)
        {
            files.Add(InFolder(folders, header.Varying(), name));
            header.Varying();
            header.Varying();
        }

        return files;
    }

    private List<string> ReadDescribedFiles(ByteReader header)
    {
        var folders = ReadEntries(header).ConvertAll(entry => entry.Path);
        return ReadEntries(header).ConvertAll(entry => InFolder(folders, entry.Folder, entry.Path));
    }

    private List<(string Path, long Folder)> ReadEntries(ByteReader header)
    {
        const int PathContent = 1, FolderContent = 2;
        var layout = Enumerable.Range(0, header.Byte()).Select(_ => (Content: header.Varying(), Form: header.Varying())).ToList();
        List<(string, long)> entries = [];
        for (var count = header.Varying(); count > 0; count--)
        {
            if (++_names > MaxNames) throw new InvalidDataException();
            (string Path, long Folder) entry = ("", 0);
            foreach (var (content, form) in layout)
            {
                var (text, number) = ReadForm(header, form);
                if (content == PathContent) entry.Path = text;
                if (content == FolderContent) entry.Folder = number;
            }

            entries.Add(entry);
        }

        return entries;
    }

    private (string Text, long Number) ReadForm(ByteReader header, long form) => form switch
    {
        0x08 => (header.Text(), 0),
        0x0E => (TextAt(".debug_str", header.Number(4)), 0),
        0x1F => (TextAt(".debug_line_str", header.Number(4)), 0),
        0x0F => ("", header.Varying()),
        0x0B => ("", header.Number(1)),
        0x05 => ("", header.Number(2)),
        0x06 => ("", header.Number(4)),
        0x07 => ("", header.Number(8)),
        0x1E => ("", header.Number(16)),
        _ => throw new InvalidDataException(),
    };

    private string TextAt(string name, long offset)
    {
        var texts = new ByteReader(section(name));
        texts.Take(offset);
        return texts.Text();
    }

    /// <summary>The registers of the line machine. A row lasts up to the address of the next.</summary>
    private sealed class Rows(List<string> files, List<SourceLine> lines)
    {
        private (long Address, long File, long Line)? _open;

        public long Address { get; set; }

        public long File { get; set; } = 1;

        public long Line { get; set; } = 1;

        public void Add(int bytes = 0, int lineStep = 0)
        {
            Address += bytes;
            Line += lineStep;
            if (_open is ( >= 0 and var start, >= 0 and var file, > 0 and <= int.MaxValue and var line)
                && start < Address && Address <= MemoryMap.Everything.End && file < files.Count)
            {
                lines.Add(new SourceLine(new AddressRange((int)start, (int)Address), files[(int)file], (int)line));
            }

            _open = (Address, File, Line);
        }

        public void EndSequence()
        {
            Add();
            (_open, Address, File, Line) = (null, 0, 1, 1);
        }
    }
}
