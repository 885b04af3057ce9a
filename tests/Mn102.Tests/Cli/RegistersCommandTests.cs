namespace Mn102.Tests.Cli;

public class RegistersCommandTests
{
    [Fact]
    public void One_register_is_shown_with_its_evidence() =>
        Assert.Equal(
            """
            Name    Address  Bits  Reset  Write  Read  Access  Evidence  Page  Fields
            IQ0ICH  00FC49   8     00     71     71    byte    read      50    IQ0LV[6:4] IQ0IE[0]

            """.ReplaceLineEndings("\n"),
            Command.Run("registers", "iq0ich").Out
        );

    [Fact]
    public void Json_has_numbers_and_null_for_what_is_unknown() =>
        Assert.Equal(
            """
            {"name":"MEMMD1","block":"system","address":65410,"bits":16,"reset":null,"writable":65535,"readable":65535,
            "access":"word","evidence":"inferred","page":36,"fields":[{"name":"MEMMD1","high":15,"low":0}]}
            """.ReplaceLineEndings(""),
            Command.Run("registers", "MEMMD1", "--format", "json").Json.GetProperty("registers")[0].GetRawText()
        );

    [Theory]
    [InlineData("", 372, 9)]
    [InlineData("h-counter", 4, 0)]
    [InlineData("osd", 79, 9)] // the block's 75, and the four interrupt registers whose names start so
    [InlineData("CPT", 16, 0)]
    [InlineData("COL", 0, 1)]
    public void A_name_picks_a_block_or_the_names_that_start_with_it(string name, int registers, int codeWords)
    {
        var json = Command.Run("registers", name, "--format", "json").Json;

        Assert.Equal(registers, json.GetProperty("registers").GetArrayLength());
        Assert.Equal(codeWords, json.GetProperty("codeWords").GetArrayLength());
    }

    [Fact]
    public void Corrections_are_marked()
    {
        using var folder = new TempFolder();

        Assert.Matches(
            "HCOUNT +007F1E .* corrected",
            Command.Run("registers", "HCOUNT", "--registers", folder.Write("map.tsv", "name address\nHCOUNT 7F1E")).Out
        );
    }

    [Fact]
    public void An_unknown_name_or_format_is_refused()
    {
        Command.Run("registers", "CPMU").AssertRefused("CPMU", "did you mean 'CPUM'?");
        Command.Run("registers", "--format", "xml").AssertRefused("table, json");
    }
}
