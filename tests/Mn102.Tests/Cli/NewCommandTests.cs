namespace Mn102.Tests.Cli;

public sealed class NewCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_starter_passes_its_own_scenario()
    {
        var folder = Path.Combine(_folder["new"], "mön tv");

        Assert.Equal(0, Command.Run("new", folder).ExitCode);
        Assert.EndsWith("1 passed, 0 failed\n", Command.Run("test", folder).Out);
    }

    [Fact]
    public void No_file_is_replaced()
    {
        var mine = _folder.Write("screen.s", "mine");

        Command.Run("new", _folder[""]).AssertRefused("screen.s", "already there");
        Command.Run("new", mine).AssertRefused("is a file");
        Assert.Equal([mine], Directory.GetFiles(_folder[""]));
        Assert.Equal("mine", File.ReadAllText(mine));
    }
}
