using Mn102.Images.Binary;
using Mn102.Images.Dwarf;
using static Mn102.Images.Dwarf.LineProgram;

namespace Mn102.Tests.Images;

public class DwarfTests
{
    [Theory] // DWARF 4, sections 6.2.4 and 6.2.5.3
    [InlineData("b.s", "src/b.s")]
    [InlineData("/b.s", "/b.s")]
    [InlineData(@"C:\b.s", @"C:\b.s")]
    public void A_file_that_the_line_program_defines_lies_in_its_folder_unless_it_is_rooted(string name, string path)
    {
        var header = new ByteWriter()
            .Bytes(1, 1, 0, 1, 10) // address step, "rows start statements", line base, line range, opcode base
            .Bytes(0, 1, 1, 1, 1, 0, 0, 0, 1) // the operand counts of opcodes 1 to 9
            .Text("src")
            .Text("") // the end of the folders
            .Text("a.s")
            .Bytes(0, 0, 0) // its folder, time and length
            .Text(""); // the end of the files
        var table = new ByteWriter()
            .Halves(2) // the version
            .Counted(header)
            .Bytes(Extended, (byte)(name.Length + 5), DefineFile)
            .Text(name)
            .Bytes(1, 0, 0) // in folder 1
            .Bytes(SetFile, 2, Copy, AdvanceAddress, 5)
            .Bytes(Extended, 1, EndSequence);

        var sections = new DwarfSections { Lines = new ByteWriter().Counted(table).ToArray() };
        var line = Assert.Single(new DwarfLineReader(sections).Read());

        Assert.Equal((path, 1, 5), (line.File, line.Line, line.Range.Length));
    }
}
