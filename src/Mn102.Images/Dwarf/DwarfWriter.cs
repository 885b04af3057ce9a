using Mn102.Images.Binary;
using Mn102.Images.Contents;
using static Mn102.Images.Dwarf.LineProgram;

namespace Mn102.Images.Dwarf;

/// <summary>
/// Source lines as DWARF 4: one compile unit, whose line table has a sequence for each unbroken run of instructions.
/// <see cref="DwarfLineReader"/> explains line tables.
/// </summary>
internal static class DwarfWriter
{
    private const int Version = 4;
    private const byte AddressSize = 4;
    private const byte CompileUnitTag = 0x11;
    private const byte NoChildren = 0;
    private const int AssemblyLanguage = 0x8001;

    /// <summary>The number by which the compile unit refers to the only abbreviation.</summary>
    private const byte AbbreviationCode = 1;

    // The special opcodes start at OpcodeBase, and move the line by LineBase to LineBase + LineRange - 1.
    private const int LineBase = -5;
    private const int LineRange = 14;
    private const int OpcodeBase = 13;

    private enum Attribute : byte
    {
        Name = 0x03,
        LineTable = 0x10,
        LowPc = 0x11,
        HighPc = 0x12,
        Language = 0x13,
        Folder = 0x1B,
        Producer = 0x25,
    }

    private enum Form : byte
    {
        Address = 0x01,
        Data2 = 0x05,
        Text = 0x08,
        SectionOffset = 0x17,
    }

    /// <summary>How many operands each of the standard opcodes 1 to 12 takes.</summary>
    private static ReadOnlySpan<byte> OperandCounts => [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];

    public static IEnumerable<(string Name, byte[] Bytes)> Sections(LinkedProgram program, string folder)
    {
        if (program.Lines.Count == 0)
            yield break;
        var lines = program.Lines.ToArray();
        Array.Sort(Array.ConvertAll(lines, line => line.Range.Start), lines);

        yield return (".debug_abbrev", Abbreviations());
        yield return (".debug_info", CompileUnit(program.Name, folder, lines));
        yield return (".debug_line", LineTable(lines, folder));
    }

    /// <summary>Declares the attributes that <see cref="CompileUnit"/> writes, in the same order.</summary>
    private static byte[] Abbreviations() =>
        new ByteWriter()
            .Bytes(AbbreviationCode, CompileUnitTag, NoChildren)
            .Bytes((byte)Attribute.LineTable, (byte)Form.SectionOffset)
            .Bytes((byte)Attribute.LowPc, (byte)Form.Address)
            .Bytes((byte)Attribute.HighPc, (byte)Form.Address)
            .Bytes((byte)Attribute.Name, (byte)Form.Text)
            .Bytes((byte)Attribute.Folder, (byte)Form.Text)
            .Bytes((byte)Attribute.Producer, (byte)Form.Text)
            .Bytes((byte)Attribute.Language, (byte)Form.Data2)
            .Bytes(0, 0) // the end of the attributes
            .Bytes(0) // the end of the abbreviations
            .ToArray();

    private static byte[] CompileUnit(string name, string folder, SourceLine[] lines)
    {
        var unit = new ByteWriter()
            .Halves(Version)
            .Words(0) // the offset of the abbreviations
            .Bytes(AddressSize, AbbreviationCode)
            .Words(0) // the offset of the line table
            .Words(lines[0].Range.Start, lines[^1].Range.End)
            .Text(name)
            .Text(folder)
            .Text("mn102")
            .Halves(AssemblyLanguage);
        return new ByteWriter().Counted(unit).ToArray();
    }

    private static byte[] LineTable(SourceLine[] lines, string folder)
    {
        OrderedDictionary<string, bool> files = [];
        var opcodes = Opcodes(lines, files);

        var header = new ByteWriter()
            .Bytes(1, 1, 1) // bytes in an address step, operations in an instruction, and "rows start statements"
            .Bytes(unchecked((byte)LineBase), LineRange, OpcodeBase)
            .Bytes(OperandCounts)
            .Text(""); // no folders

        // Each file has a folder, a time and a length. An empty name ends the list.
        foreach (var name in files.Keys)
            header.Text(name).Bytes(0, 0).Leb128(LengthOf(name, folder));
        header.Text("");

        var table = new ByteWriter().Halves(Version).Counted(header).Bytes(opcodes);
        return new ByteWriter().Counted(table).ToArray();
    }

    /// <param name="lines">In address order.</param>
    /// <param name="files">Gains the name of each file, in the order of their numbers.</param>
    private static byte[] Opcodes(SourceLine[] lines, OrderedDictionary<string, bool> files)
    {
        var opcodes = new ByteWriter();

        // The registers of the reader's state machine.
        var address = 0;
        var file = 1;
        var number = 1;
        for (var i = 0; i < lines.Length; i++)
        {
            var line = lines[i];
            var startsSequence = i == 0 || lines[i - 1].Range.End != line.Range.Start;
            if (startsSequence)
            {
                address = line.Range.Start;
                file = 1;
                number = 1;
                opcodes.Bytes(Extended, 1 + AddressSize, SetAddress).Words(address);
            }

            files.TryAdd(line.File, true, out var index);
            if (index + 1 != file)
            {
                file = index + 1;
                opcodes.Bytes(SetFile).Leb128(file);
            }

            var lineStep = line.Line - number;
            if (lineStep is < LineBase or >= LineBase + LineRange)
            {
                opcodes.Bytes(AdvanceLine).Leb128(lineStep);
                lineStep = 0;
            }

            // No instruction is too long for a special opcode.
            var addressStep = line.Range.Start - address;
            opcodes.Bytes((byte)(OpcodeBase + (lineStep - LineBase) + (LineRange * addressStep)));
            address = line.Range.Start;
            number = line.Line;

            var endsSequence = i + 1 == lines.Length || lines[i + 1].Range.Start != line.Range.End;
            if (endsSequence)
                opcodes.Bytes(AdvanceAddress).Leb128(line.Range.Length).Bytes(Extended, 1, EndSequence);
        }

        return opcodes.ToArray();
    }

    /// <summary>It lets a debugger tell the file from another of its name after a move. 0 stands for unknown.</summary>
    private static long LengthOf(string name, string folder) =>
        !name.Contains('\0') && new FileInfo(Path.Combine(folder, name)) is { Exists: true } file ? file.Length : 0;
}
