using Mn102.Hardware;
using Mn102.Images.Binary;
using Mn102.Images.Contents;
using static Mn102.Images.Dwarf.LineProgram;

namespace Mn102.Images.Dwarf;

/// <summary>Reads line tables of DWARF versions 2 to 5, with addresses of any size: GNU's have three bytes.</summary>
internal sealed class DwarfLineReader(DwarfSections sections)
{
    private const int MaxNames = 1 << 16,
        MaxLines = 1 << 22;

    private readonly List<SourceLine> _lines = [];
    private readonly Dictionary<long, string> _buildFolders = new DwarfUnitReader(sections).ReadFolders();
    private int _names;

    /// <summary>Where the table that is being read was built.</summary>
    private string _buildFolder = "";

    /// <summary>Of each file that the lines name.</summary>
    public Dictionary<string, SourceFileInfo> SourceFiles { get; } = [];

    /// <summary>Damage ends the reading but is no error, since the program runs as well without its lines.</summary>
    public List<SourceLine> Read()
    {
        try
        {
            var tables = new ByteReader(sections.Lines);
            for (var size = tables.Remaining; tables.Remaining > 0; )
                ReadTable(tables, offset: size - tables.Remaining);
        }
        catch (InvalidDataException)
        {
            return _lines;
        }

        return _lines;
    }

    private void ReadTable(ByteReader header, int offset)
    {
        var length = header.Number(4);
        var afterLength = header.Remaining;
        var version = header.Number(2);
        if (version is < 2 or > 5)
            throw new InvalidDataException();
        if (version == 5)
            header.Take(2);
        var headerLength = header.Number(4);
        var afterHeaderLength = header.Remaining;
        var step = header.Byte();
        header.Take(version >= 4 ? 2 : 1);
        var lineBase = (sbyte)header.Byte();
        var lineRange = header.Byte();
        var opcodeBase = header.Byte();
        if (lineRange == 0 || opcodeBase == 0)
            throw new InvalidDataException();
        var operandCounts = new byte[opcodeBase];
        for (var opcode = 1; opcode < opcodeBase; opcode++)
            operandCounts[opcode] = header.Byte();

        List<string> folders = [],
            files = [];
        _buildFolder = _buildFolders.GetValueOrDefault(offset, "");
        if (version == 5)
            ReadDescribedFiles(header, folders, files);
        else
            ReadFiles(header, folders, files);
        var rows = new Rows(files, _lines);

        // GNU 2.40 adds a table's offset in the section to both its lengths, which spoils every file's but the first.
        var unread = headerLength - (afterHeaderLength - header.Remaining);
        if (unread == offset)
            length -= offset;
        else
            header.Take(unread);

        var table = header.Take(length - (afterLength - header.Remaining));
        while (table.Remaining > 0)
        {
            var opcode = table.Byte();
            if (opcode >= opcodeBase)
            {
                rows.Add(step * ((opcode - opcodeBase) / lineRange), lineBase + ((opcode - opcodeBase) % lineRange));
            }
            else if (opcode == Extended)
            {
                RunExtended(table.Take(table.Leb128()), rows, folders, files);
            }
            else if (opcode == Copy)
            {
                rows.Add();
            }
            else if (opcode == AdvanceAddress)
            {
                rows.Address += step * table.Leb128();
            }
            else if (opcode == AdvanceLine)
            {
                rows.Line += table.Leb128(isSigned: true);
            }
            else if (opcode == SetFile)
            {
                rows.File = table.Leb128();
            }
            else if (opcode == AddConstantAddress)
            {
                rows.Address += step * ((byte.MaxValue - opcodeBase) / lineRange);
            }
            else if (opcode == FixedAdvance)
            {
                rows.Address += table.Number(2);
            }
            else
            {
                for (var i = 0; i < operandCounts[opcode]; i++)
                    table.Leb128();
            }
        }
    }

    private void RunExtended(ByteReader operation, Rows rows, List<string> folders, List<string> files)
    {
        var opcode = operation.Byte();
        if (opcode == SetAddress)
            rows.Address = operation.Number(operation.Remaining);
        if (opcode == EndSequence)
            rows.EndSequence();
        if (opcode == DefineFile)
            files.Add(ReadFile(operation.Text(), operation, folders));
    }

    /// <summary>Folder 0 is where the file was built, which names are relative to anyway.</summary>
    private string InFolder(List<string> folders, long index, string name)
    {
        if (++_names > MaxNames)
            throw new InvalidDataException();
        var isInFolder = index > 0 && index < folders.Count && !SourceFileInfo.IsRooted(name);
        return isInFolder ? $"{folders[(int)index]}/{name}" : name;
    }

    /// <summary>
    /// Gives the name by which the lines know a file. Each folder of a build may have its own main.s.
    /// </summary>
    private string Register(string name, long length)
    {
        var origin = new SourceFileInfo(_buildFolder, length);
        if (SourceFiles.TryGetValue(name, out var other) && other.Folder != origin.Folder)
            name = origin.PathOf(name);
        SourceFiles.TryAdd(name, origin);
        return name;
    }

    private void ReadFiles(ByteReader header, List<string> folders, List<string> files)
    {
        folders.Add("");
        files.Add("");
        while (header.Text() is { Length: > 0 } folder)
            folders.Add(InFolder(folders, 0, folder));
        while (header.Text() is { Length: > 0 } name)
            files.Add(ReadFile(name, header, folders));
    }

    /// <summary>A name is followed by the file's folder, time and size.</summary>
    private string ReadFile(string name, ByteReader rest, List<string> folders)
    {
        var path = InFolder(folders, rest.Leb128(), name);
        rest.Leb128();
        return Register(path, length: rest.Leb128());
    }

    private void ReadDescribedFiles(ByteReader header, List<string> folders, List<string> files)
    {
        folders.AddRange(ReadEntries(header).Select(entry => entry.Path));
        if (_buildFolder.Length == 0 && folders.Count > 0)
            _buildFolder = folders[0];
        foreach (var entry in ReadEntries(header))
            files.Add(Register(InFolder(folders, entry.Folder, entry.Path), entry.Length));
    }

    private List<(string Path, long Folder, long Length)> ReadEntries(ByteReader header)
    {
        const int PathContent = 1,
            FolderContent = 2,
            LengthContent = 4;
        var layout = Enumerable
            .Range(0, header.Byte())
            .Select(_ => (Content: header.Leb128(), Form: header.Leb128()))
            .ToList();
        List<(string, long, long)> entries = [];
        for (var count = header.Leb128(); count > 0; count--)
        {
            if (++_names > MaxNames)
                throw new InvalidDataException();
            (string Path, long Folder, long Length) entry = ("", 0, 0);
            foreach (var (content, form) in layout)
            {
                var (text, number) = sections.ReadForm(header, form, addressSize: 0);
                if (content == PathContent)
                    entry.Path = text;
                if (content == FolderContent)
                    entry.Folder = number;
                if (content == LengthContent)
                    entry.Length = number;
            }

            entries.Add(entry);
        }

        return entries;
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
            if (
                _open is (>= 0 and var start, >= 0 and var file, > 0 and <= int.MaxValue and var line)
                && start < Address
                && Address <= MemoryMap.Everything.End
                && file < files.Count
            )
            {
                if (lines.Count == MaxLines)
                    throw new InvalidDataException();
                lines.Add(new SourceLine(new AddressRange((int)start, (int)Address), files[(int)file], (int)line));
            }

            _open = (Address, File, Line);
        }

        public void EndSequence()
        {
            Add();
            _open = null;
            Address = 0;
            File = 1;
            Line = 1;
        }
    }
}
