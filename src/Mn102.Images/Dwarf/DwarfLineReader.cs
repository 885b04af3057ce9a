using Mn102.Images.Binary;
using Mn102.Images.Contents;

namespace Mn102.Images.Dwarf;

/// <summary>
/// Reads the line tables of DWARF versions 2 to 5, with addresses of any size: GNU's have three bytes.
/// <para>
/// The section .debug_line has a table for each compile unit. A table is a header, which lists the unit's folders and
/// files, and then a program for the <see cref="LineStateMachine"/>, which gives the lines. Up to version 4 the lists
/// have a fixed layout and count from 1. In version 5 they describe their own layout and count from 0.
/// </para>
/// </summary>
internal sealed class DwarfLineReader(DwarfSections sections)
{
    private const int MaxNames = 1 << 16;

    // What a field of an entry in the lists of version 5 holds.
    private const int PathContent = 1;
    private const int FolderContent = 2;
    private const int LengthContent = 4;

    private readonly List<SourceLine> _lines = [];
    private readonly Dictionary<long, string> _buildFolders = new DwarfUnitReader(sections).ReadFolders();
    private int _names;

    // These belong to the table that is being read.
    private readonly List<string> _folders = [];
    private readonly List<string> _files = [];
    private string _buildFolder = "";

    /// <summary>By the names that the lines have for the files.</summary>
    public Dictionary<string, SourceFileInfo> SourceFiles { get; } = [];

    /// <summary>Damage ends the reading but is no error, since the program runs as well without its lines.</summary>
    public List<SourceLine> Read()
    {
        try
        {
            var section = new ByteReader(sections.Lines);
            while (section.Remaining > 0)
                ReadTable(section, offset: sections.Lines.Length - section.Remaining);
        }
        catch (InvalidDataException)
        {
            return _lines;
        }

        return _lines;
    }

    private void ReadTable(ByteReader section, int offset)
    {
        var length = section.Number(4);
        var afterLength = section.Remaining;
        var version = section.Number(2);
        if (version is < 2 or > 5)
            throw new InvalidDataException();
        if (version == 5)
            section.Skip(2); // the sizes of an address and of a segment selector
        var headerLength = section.Number(4);
        var afterHeaderLength = section.Remaining;
        var opcodes = OpcodeRules.Read(section, version);

        _folders.Clear();
        _files.Clear();
        _buildFolder = _buildFolders.GetValueOrDefault(offset, "");
        if (version == 5)
            ReadDescribedLists(section);
        else
            ReadFixedLists(section);

        // GNU 2.40 adds a table's offset in the section to both its lengths, which spoils every file's but the first.
        var restOfHeader = headerLength - (afterHeaderLength - section.Remaining);
        if (restOfHeader == offset)
            length -= offset;
        else
            section.Skip(restOfHeader);

        var program = section.Take(length - (afterLength - section.Remaining));
        var machine = new LineStateMachine(opcodes, _files, _lines, defineFile: rest => AddFile(rest.Text(), rest));
        machine.Run(program);
    }

    private void ReadFixedLists(ByteReader header)
    {
        _folders.Add("");
        _files.Add("");
        while (header.Text() is { Length: > 0 } folder)
        {
            CountName();
            _folders.Add(folder);
        }

        while (header.Text() is { Length: > 0 } name)
            AddFile(name, header);
    }

    /// <summary>A name is followed by the file's folder, time and size.</summary>
    private void AddFile(string name, ByteReader rest)
    {
        var path = InFolder(rest.Leb128(), name);
        rest.Leb128();
        _files.Add(Register(path, length: rest.Leb128()));
    }

    private void ReadDescribedLists(ByteReader header)
    {
        _folders.AddRange(ReadEntries(header).Select(entry => entry.Path));
        if (_buildFolder.Length == 0 && _folders.Count > 0)
            _buildFolder = _folders[0];
        foreach (var entry in ReadEntries(header))
            _files.Add(Register(InFolder(entry.Folder, entry.Path), entry.Length));
    }

    /// <summary>A list starts with the content and the form of each field that its entries have.</summary>
    private List<ListEntry> ReadEntries(ByteReader header)
    {
        List<(long Content, long Form)> fields = [];
        for (var count = header.Byte(); count > 0; count--)
            fields.Add((Content: header.Leb128(), Form: header.Leb128()));

        List<ListEntry> entries = [];
        for (var count = header.Leb128(); count > 0; count--)
        {
            CountName();
            var entry = new ListEntry(Path: "", Folder: 0, Length: 0);
            foreach (var (content, form) in fields)
            {
                var (text, number) = sections.ReadForm(header, form, addressSize: 0);
                entry = content switch
                {
                    PathContent => entry with { Path = text },
                    FolderContent => entry with { Folder = number },
                    LengthContent => entry with { Length = number },
                    _ => entry,
                };
            }

            entries.Add(entry);
        }

        return entries;
    }

    /// <summary>Folder 0 is where the file was built, which names are relative to anyway.</summary>
    private string InFolder(long index, string name)
    {
        CountName();
        var isInFolder = index > 0 && index < _folders.Count && !SourceFileInfo.IsRooted(name);
        return isInFolder ? $"{_folders[(int)index]}/{name}" : name;
    }

    /// <summary>
    /// Notes a file, and gives the name by which the lines know it. That is its whole path if the name is taken, since
    /// each folder of a build may have its own main.s.
    /// </summary>
    private string Register(string name, long length)
    {
        var file = new SourceFileInfo(_buildFolder, length);
        if (SourceFiles.TryGetValue(name, out var other) && other.Folder != file.Folder)
            name = file.PathOf(name);
        SourceFiles.TryAdd(name, file);
        return name;
    }

    private void CountName()
    {
        _names++;
        if (_names > MaxNames)
            throw new InvalidDataException();
    }

    private readonly record struct ListEntry(string Path, long Folder, long Length);
}
