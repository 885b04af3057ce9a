using static Mn102.Images.Elf.LineProgram;

namespace Mn102.Images.Elf;

/// <summary>
/// Source lines as DWARF 4: one compile unit, whose line table has a sequence for each unbroken run of instructions.
/// </summary>
internal static class DwarfWriter
{
    private const int Version = 4;
    private const byte AddressSize = 4;
    private const int LineBase = -5,
        LineRange = 14,
        OpcodeBase = 13;

    public static IEnumerable<(string Name, byte[] Bytes)> Sections(FirmwareImage image, string folder)
    {
        if (image.Lines.Count == 0)
            yield break;
        var lines = image.Lines.ToArray();
        Array.Sort(Array.ConvertAll(lines, line => line.Range.Start), lines);

        const byte CompileUnit = 0x11,
            NoChildren = 0,
            Address = 0x01,
            Data2 = 0x05,
            Text = 0x08,
            SectionOffset = 0x17;
        const byte Name = 0x03,
            LineTable = 0x10,
            LowPc = 0x11,
            HighPc = 0x12,
            Language = 0x13,
            Folder = 0x1B,
            Producer = 0x25;
        const int Assembly = 0x8001;
        yield return (
            ".debug_abbrev",
            [
                1,
                CompileUnit,
                NoChildren,
                LineTable,
                SectionOffset,
                LowPc,
                Address,
                HighPc,
                Address,
                Name,
                Text,
                Folder,
                Text,
                Producer,
                Text,
                Language,
                Data2,
                0,
                0,
                0,
            ]
        );

        var unit = new ByteWriter()
            .Halves(Version)
            .Words(0)
            .Bytes(AddressSize, 1)
            .Words(0, lines[0].Range.Start, lines[^1].Range.End)
            .Text(image.Name)
            .Text(folder)
            .Text("mn102")
            .Halves(Assembly);
        yield return (".debug_info", new ByteWriter().Counted(unit).ToArray());
        yield return (".debug_line", Table(lines, folder));
    }

    /// <summary>It lets a debugger tell the file from another of its name after a move. 0 stands for unknown.</summary>
    private static long LengthOf(string name, string folder) =>
        !name.Contains('\0') && new FileInfo(Path.Combine(folder, name)) is { Exists: true } file ? file.Length : 0;

    private static byte[] Table(SourceLine[] lines, string folder)
    {
        OrderedDictionary<string, bool> files = [];
        var program = new ByteWriter();
        int address = 0,
            file = 1,
            number = 1;
        for (var i = 0; i < lines.Length; i++)
        {
            var line = lines[i];
            if (i == 0 || lines[i - 1].Range.End != line.Range.Start)
            {
                address = line.Range.Start;
                file = 1;
                number = 1;
                program.Bytes(Extended, 1 + AddressSize, SetAddress).Words(address);
            }

            files.TryAdd(line.File, true, out var index);
            if (index + 1 != file)
                program.Bytes(SetFile).Varying(file = index + 1);
            if (line.Line - number is < LineBase or >= LineBase + LineRange)
            {
                program.Bytes(AdvanceLine).Varying(line.Line - number);
                number = line.Line;
            }

            // No instruction is too long for a special opcode.
            program.Bytes(
                (byte)(OpcodeBase + (line.Line - number - LineBase) + (LineRange * (line.Range.Start - address)))
            );
            address = line.Range.Start;
            number = line.Line;
            if (i + 1 == lines.Length || lines[i + 1].Range.Start != line.Range.End)
                program.Bytes(AdvanceAddress).Varying(line.Range.Length).Bytes(Extended, 1, EndSequence);
        }

        var header = new ByteWriter()
            .Bytes(1, 1, 1, unchecked((byte)LineBase), LineRange, OpcodeBase)
            .Bytes(0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1)
            .Text("");
        foreach (var name in files.Keys)
            header.Text(name).Bytes(0, 0).Varying(LengthOf(name, folder));
        return new ByteWriter()
            .Counted(new ByteWriter().Halves(Version).Counted(header.Text("")).Bytes(program.ToArray()))
            .ToArray();
    }
}
