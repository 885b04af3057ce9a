using System.Text.RegularExpressions;

namespace Mn102.Tests.Project;

/// <summary>
/// Does what docs/tutorial.md says: saves its files, makes its edits, and looks for its output after each command.
/// </summary>
public sealed partial class TutorialTests : IDisposable
{
    private readonly TempFolder _temporary = new();
    private string _folder;

    public TutorialTests() => _folder = _temporary[""];

    public void Dispose() => _temporary.Dispose();

    [Fact]
    public void The_tutorial_can_be_followed()
    {
        var blocks = Block()
            .Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "tutorial.md")).ReplaceLineEndings("\n"));

        Assert.Equal(
            ["console", "diff", "yaml"],
            blocks.Select(block => block.Groups["kind"].Value).Distinct().Order()
        );
        foreach (Match block in blocks)
        {
            var path = Path.Combine(_folder, block.Groups["file"].Value);
            var text = block.Groups["text"].Value;
            if (block.Groups["kind"].Value == "yaml")
                File.WriteAllText(path, text);
            else if (block.Groups["kind"].Value == "diff")
                Array.ForEach(text.Split("...\n"), hunk => Edit(path, hunk));
            else
                Array.ForEach(("\n" + text).Split("\n$ ")[1..], Type);
        }
    }

    private static void Edit(string path, string hunk)
    {
        string Side(char left) =>
            string.Concat(
                hunk.TrimEnd('\n').Split('\n').Where(line => line[0] != left).Select(line => line[1..] + "\n")
            );
        var text = File.ReadAllText(path);

        Assert.Equal(2, text.Split(Side(left: '+')).Length);
        File.WriteAllText(path, text.Replace(Side(left: '+'), Side(left: '-')));
    }

    private void Type(string commandAndOutput)
    {
        var lines = commandAndOutput.TrimEnd('\n').Split('\n');
        string[] words = [.. Word().Matches(lines[0]).Select(word => word.Value.Trim('"'))];
        if (words is ["cd", var folder])
        {
            _folder = Path.Combine(_folder, folder);
            return;
        }

        Assert.Equal("mn102", words[0]);
        using var command = new RunningCommand(words[1..], _folder);
        var result = command.Finish();
        var shouldFail = lines.Any(line =>
            line.StartsWith("FAIL", StringComparison.Ordinal) || line.StartsWith("mn102: ", StringComparison.Ordinal)
        );

        Assert.True(
            result.ExitCode == (shouldFail ? 1 : 0) && lines[1..].All(result.ToString().Contains),
            $"{commandAndOutput}\n{result}"
        );
    }

    [GeneratedRegex(@"(`(?<file>[\w.]+)`:\n\n)?```(?<kind>\w+)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
