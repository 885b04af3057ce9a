using Mn102.Tests.Workbench;

namespace Mn102.Tests.Debugging;

public class NumberTests
{
    private readonly DebugBench _bench = new();

    [Theory]
    [InlineData("p 017", "017 = 15 (0xF)"), InlineData("p 0", "0 = 0"), InlineData("p/d 0b101", "0b101 = 5")]
    [InlineData("p/d 80179", "80179 = 80179"), InlineData("x/1xb 0x80008", "080008 <handler>: 0xD7")]
    public void Numbers_are_read_as_in_c(string command, string output) => Assert.Equal(output, _bench.Do(command));

    [Theory]
    [InlineData("x/4xb 008010", "008010 is taken as hexadecimal, 0x008010", "008010:")]
    [InlineData("x 007700", "007700 is taken as hexadecimal", "007700:")]
    [InlineData("x 0B0010", "0B0010 is taken as hexadecimal", "0B0010:")]
    [InlineData("x 802AC", "802AC is taken as hexadecimal", "0802AC:")]
    [InlineData("x 80179", "80179 is taken as decimal, 0x013933; for hexadecimal, write 0x80179", "013933:")]
    [InlineData("break 080008", "080008 is taken as hexadecimal", "Breakpoint 1: 0x080008")]
    [InlineData("watch 008000", "008000 is taken as hexadecimal", "Watchpoint 1")]
    [InlineData("p/x byte[080008]", "080008 is taken as hexadecimal", "byte[080008] = 0xD7")]
    [InlineData("p 000100", "000100 is taken as octal, 0x000040", "000100 = 64")]
    public void The_prompt_says_what_it_took_a_doubtful_number_for(string command, string note, string output)
    {
        var lines = _bench.Do(command).Split('\n');

        Assert.StartsWith($"note: {note}", lines[0]);
        Assert.StartsWith(output, lines[1]);
        Assert.Equal(2, lines.Length);
    }

    [Theory]
    [InlineData("008010", 0x8010), InlineData("0802AC", 0x802AC), InlineData("080005", 0x80005)]
    [InlineData("032768", 0x8000), InlineData("32768", 0x8000)]
    public void Options_take_addresses_as_they_are_shown(string text, int address) =>
        Assert.Contains(
            $"\"address\":{address},",
            Command.Run("demo", "--for", "1us", "--dump", $"{text}:1", "--json").Out.Replace(" ", "")
        );

    [Theory]
    [InlineData("p 08", "octal"), InlineData("p 0802AC", "write 0x0802AC"), InlineData("x FC00", "write 0xFC00")]
    [InlineData("break 80179", "write 0x80179"), InlineData("p 0x", "not a number")]
    public void A_refusal_says_how_to_write_it(string command, string hint) =>
        Assert.Contains(hint, _bench.Error(command));

    [Theory]
    [InlineData("0802AC", 0x802AC), InlineData("80179", 0x80179), InlineData(" fc00 ", 0xFC00)]
    [InlineData("0B0010", 0xB0010), InlineData("8000+4", 0x8004), InlineData("0x8010", 0x8010)]
    [InlineData("face", 0x80001), InlineData("main.s:2", 0x80001), InlineData("a0", 0)]
    public void The_workbench_goes_to_an_address_as_it_is_shown_unless_that_is_a_name(string text, int address)
    {
        using var bench = new LiveMachineBench(Firmware.Of("nop\nface: nop"));

        Assert.Equal(address, bench.Do("locate", new { text }).Number("address"));
    }
}
