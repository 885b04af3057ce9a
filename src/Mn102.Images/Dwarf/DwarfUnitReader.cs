using Mn102.Images.Binary;

namespace Mn102.Images.Dwarf;

/// <summary>
/// Finds the folder in which each compile unit was built. A line table names its files relative to that folder, but
/// before DWARF 5 does not hold it. Only the first entry of each unit in .debug_info is read, for its DW_AT_comp_dir
/// and for its DW_AT_stmt_list, which tells the line table that belongs to it.
/// <para>
/// An entry holds only values. It starts with the code of an abbreviation in .debug_abbrev, which lists the attribute
/// that each value belongs to, and its form: the way in which it is stored.
/// </para>
/// </summary>
internal sealed class DwarfUnitReader(DwarfSections sections)
{
    private const int LineTableAttribute = 0x10;
    private const int FolderAttribute = 0x1B;
    private const int ImplicitConstantForm = 0x21;
    private const int LengthSize = 4;
    private const int MaxUnits = 1 << 16;

    /// <summary>Units may share their abbreviations, so a small file could otherwise take hours.</summary>
    private const int MaxAttributes = 1 << 22;

    private readonly Dictionary<long, string> _folders = [];
    private int _attributes;

    /// <summary>The folders, by the offsets of their line tables. Damage ends the reading but is no error.</summary>
    public Dictionary<long, string> ReadFolders()
    {
        try
        {
            var units = new ByteReader(sections.Info);
            for (var count = 0; count < MaxUnits && units.Remaining > 0; count++)
            {
                var offset = sections.Info.Length - units.Remaining;
                ReadUnit(units.Take(TrueLength(offset, units.Number(LengthSize))));
            }
        }
        catch (InvalidDataException)
        {
            return _folders;
        }

        return _folders;
    }

    /// <summary>
    /// GNU 2.40 adds a unit's offset to its length, so that the stated end is one offset past the true.
    /// </summary>
    private long TrueLength(int offset, long stated)
    {
        var section = sections.Info.Span;
        var end = LengthSize + stated;
        if (offset == 0 || stated <= offset || end > section.Length)
            return stated;
        if (end == section.Length)
            return stated - offset;

        // The length has that fault if another unit starts at the true end, with the same fault and a version that
        // exists.
        if (section[(int)end..] is not [_, _, _, _, >= 2 and <= 5, 0, ..])
            return stated;
        var nextEnd = LengthSize + new ByteReader(sections.Info[(int)end..]).Number(LengthSize);
        return nextEnd > end && nextEnd <= section.Length ? stated - offset : stated;
    }

    private void ReadUnit(ByteReader unit)
    {
        var version = unit.Number(2);
        if (version is < 2 or > 5)
            throw new InvalidDataException();
        var addressSize = 0;
        if (version == 5)
        {
            const int CompileUnit = 1;
            if (unit.Byte() != CompileUnit)
                return;
            addressSize = unit.Byte();
        }

        var abbreviations = new ByteReader(sections.Abbreviations);
        abbreviations.Skip(unit.Number(4));
        if (version < 5)
            addressSize = unit.Byte();

        long? lineTable = null;
        var folder = "";
        foreach (var (attribute, form) in FindAbbreviation(abbreviations, code: unit.Leb128()))
        {
            var value = sections.ReadForm(unit, form, addressSize);
            if (attribute == LineTableAttribute)
                lineTable = value.Number;
            if (attribute == FolderAttribute)
                folder = value.Text;
        }

        if (lineTable is { } offset && folder.Length > 0)
            _folders[offset] = folder;
    }

    private List<(long Attribute, long Form)> FindAbbreviation(ByteReader table, long code)
    {
        for (var found = table.Leb128(); found != 0; found = table.Leb128())
        {
            // Its tag, and whether it has children.
            table.Leb128();
            table.Byte();
            var attributes = ReadAttributes(table);
            if (found == code)
                return attributes;
        }

        return [];
    }

    private List<(long Attribute, long Form)> ReadAttributes(ByteReader table)
    {
        List<(long, long)> attributes = [];
        while (_attributes < MaxAttributes)
        {
            _attributes++;
            var attribute = table.Leb128();
            var form = table.Leb128();
            if (attribute == 0)
                return attributes;
            if (form == ImplicitConstantForm)
                table.Leb128();
            attributes.Add((attribute, form));
        }

        throw new InvalidDataException();
    }
}
