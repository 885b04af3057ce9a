using Mn102.Emulation;
using Mn102.Hardware.Input;

namespace Mn102.Tests.Osd;

public class CharacterMapTests
{
    [Fact]
    public void Screen_text_is_read_through_the_map()
    {
        var map = CharacterMap.Parse("font.tbl", "# a Cyrillic set\n0-2 = ДАé\n0x06=[mute]\n7==\n");
        var bench = OsdBench.StartWith(
            new MachineOptions { Characters = map },
            "",
            "CC(0) CC(1) CC(8) CC(2) CCB(CCBF) CC(6) CC(7)" + OsdBench.End
        );
        bench.Plane();

        Assert.Equal(["ДА éé[mute]="], bench.Machine.ScreenText);
    }

    [Fact]
    public void Quotes_keep_blanks()
    {
        var map = CharacterMap.Parse("font.tbl", "20-22=\" !\"\"\n30=\"\n31=");

        Assert.Equal([" ", "!", "\"", "\"", " "], [map[0x20], map[0x21], map[0x22], map[0x30], map[0x31]]);
    }

    [Fact]
    public void A_map_in_a_legacy_code_page_is_refused()
    {
        using var folder = new TempFolder();
        var path = folder.Write("koi8.tbl", [.. "41=A\n42="u8, 0xE2]);

        Assert.Contains(
            "koi8.tbl:2: this line is in an unknown code page",
            Assert.Throws<InputException>(() => CharacterMap.Load(path)).Message
        );
    }

    [Theory]
    [InlineData("41 A", "font.tbl:1: expected CODE=TEXT")]
    [InlineData("41=A\n\n400=B", "font.tbl:3: '400' is not a character code")]
    [InlineData("30-39=012", "font.tbl:1: the range 30-39 needs 10 characters, but has 3")]
    [InlineData("39-30=012", "font.tbl:1: the range 39-30 runs backwards")]
    [InlineData("41=A\n40-42=abc", "font.tbl:2: code 41 is already given on line 1")]
    [InlineData("# nothing", "font.tbl: has no entries")]
    public void A_bad_map_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => CharacterMap.Parse("font.tbl", text)).Message);
}
