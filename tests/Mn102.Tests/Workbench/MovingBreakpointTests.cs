using Mn102.Debugging.Code;
using Mn102.Emulation;
using Mn102.Toolchain;
using Mn102.Workbench;

namespace Mn102.Tests.Workbench;

public sealed class MovingBreakpointTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory] // The star marks the line with the breakpoint.
    [InlineData("a|*b|c", "x|y|a|*b|c"), InlineData("a|b|*c", "*c"), InlineData("a|*b|c", "a|*b|x|c")]
    [InlineData("f:|nop|rts|g:|nop|*rts", "e:|nop|rts|f:|nop|rts|g:|nop|*rts|h:|nop|rts")]
    [InlineData("a|*add 1,d0|c", "a|# why|*add 2,d0|nop|c"), InlineData("a|*b|c", "a|*c")]
    [InlineData("*a|b|c|d", "b|c|d|*a"), InlineData("a|*mov d0,d1|c", "x|a\r|*\tmov  d0, d1\r|c\r")]
    public void A_line_is_followed_through_an_edit(string before, string after)
    {
        static string[] Lines(string text) => text.Replace("*", "").Split('|');
        static int Marked(string text) => text[..text.IndexOf('*')].Count(letter => letter == '|');

        Assert.Equal(Marked(after), new LineDiff(Lines(before), Lines(after)).Follow(Marked(before)));
    }

    [Fact]
    public void Every_line_that_survives_random_edits_is_found()
    {
        var random = new Random(1);
        foreach (var size in (int[])[.. Enumerable.Range(0, 200), 5000])
        {
            string[] Sample() =>
                [.. Enumerable.Range(0, size).Where(_ => random.Next(3) > 0).Select(line => $"{line}")];
            var before = Sample();
            var after = Sample();
            var diff = new LineDiff(before, after);

            var found = before.Select((_, line) => after.ElementAtOrDefault(diff.Follow(line)));
            Assert.All(before.Zip(found).IntersectBy(after, pair => pair.First), pair =>
                Assert.Equal(pair.First, pair.Second)
            );
        }
    }

    [Fact]
    public void Breakpoints_move_with_their_lines_also_past_a_build_that_fails()
    {
        var main = _folder.Write("main.s", "nop\nadd 1,d0\n.include \"part.inc\"\n");
        _folder.Write("part.inc", "add 2,d1\nrts\n");
        var options = new WorkbenchOptions(_ => new Machine(Assembler.AssembleFiles(main))) { Watches = true };
        using var bench = new LiveMachineBench(options);
        bench.Do("break", new { file = 0, line = 2 });
        bench.Type("break part.inc:2 if d0");

        _folder.Write("main.s", "mvo\nnop\nadd 1,d0\n.include \"part.inc\"\n");
        Assert.Throws<AssemblyException>(bench.Live.Restart);
        _folder.Write("main.s", "not d2\nnot d3\nnop\nadd 1,d0\n.include \"part.inc\"\n");
        _folder.Write("part.inc", "rts\n");
        bench.Live.Restart();

        Assert.Equal([4, 1], bench.Do("cpu").All("breakpoints").Select(each => each.All("places")[0].Number("line")));
    }
}
