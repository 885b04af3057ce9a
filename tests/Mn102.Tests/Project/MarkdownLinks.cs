using System.Text.RegularExpressions;

namespace Mn102.Tests.Project;

internal static partial class MarkdownLinks
{
    /// <summary>
    /// Checks that each link within the project leads to a file and to its heading, and gives the files.
    /// </summary>
    public static List<string> Follow(string page)
    {
        List<string> targets = [];
        foreach (Match link in Link().Matches(File.ReadAllText(page)))
        {
            var file = link.Groups[1].Value;
            var heading = link.Groups[2].Value;
            var target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
            Assert.True(
                Path.Exists(target) && (heading == "" || HeadingsOf(target).Contains(heading)),
                $"{page}: {link}"
            );
            targets.Add(target);
        }

        return targets;
    }

    private static IEnumerable<string> HeadingsOf(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line => Punctuation().Replace(line, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\(([^)#:]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
