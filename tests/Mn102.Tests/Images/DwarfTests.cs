using Mn102.Images.Binary;
using Mn102.Images.Dwarf;

namespace Mn102.Tests.Images;

public class DwarfTests
{
    [Theory] // DWARF 4, sections 6.2.4 and 6.2.5.3
    [InlineData("b.s", "src/b.s"), InlineData("/b.s", "/b.s"), InlineData(@"C:\b.s", @"C:\b.s")]
    public void A_file_that_the_line_program_defines_lies_in_its_folder_unless_it_is_rooted(string name, string path)
    {
        var header = new ByteWriter()
            .Bytes(1, 1, 0, 1, 10)
            .Bytes(0, 1, 1, 1, 1, 0, 0, 0, 1)
            .Text("src")
            .Text("")
            .Text("a.s")
            .Bytes(0, 0, 0)
            .Text("");
        var table = new ByteWriter()
            .Halves(2)
            .Counted(header)
            .Bytes(0, (byte)(name.Length + 5), 3)
            .Text(name)
            .Bytes(1, 0, 0)
            .Bytes(4, 2, 1, 2, 5, 0, 1, 1);

        var sections = new DwarfSections { Lines = new ByteWriter().Counted(table).ToArray() };
        var line = Assert.Single(new DwarfLineReader(sections).Read());

        Assert.Equal((path, 1, 5), (line.File, line.Line, line.Range.Length));
    }
}
