using System.Reflection;
using System.Text.RegularExpressions;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Osd;

namespace Mn102.Tests.Project;

/// <summary>Tables in the docs that are written from the code. Run with MN102_UPDATE_DOCS=1 to rewrite them.</summary>
public partial class DocumentationTests
{
    [Fact]
    public void The_table_of_warnings_is_current() => AssertTable("warnings.md", "| Code | Given for |",
        from kind in Declared<WarningKind>(typeof(WarningKind))
        select $"| `{kind.Code}` | {kind.Summary}{(kind.IsNote ? " (note)" : "")} |");

    [Fact]
    public void The_table_of_assumptions_is_current() => AssertTable("accuracy.md", "| Name | Assumed |",
        from assumption in Declared<Assumption>(typeof(Assumptions)).Concat(Declared<Assumption>(typeof(OsdAssumptions)))
        select $"| `{assumption.Name}` | {assumption.Statement} |");

    [Fact]
    public void Every_link_in_the_docs_leads_to_a_file()
    {
        string[] pages = [Path.Combine(Repository.Root, "README.md"), Repository.Data("README.md"),
            .. Directory.GetFiles(Docs(""), "*.md")];
        var links = pages.SelectMany(page => Link().Matches(File.ReadAllText(page))
            .Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Path.Exists(link), link));
    }

    private static string Docs(string page) => Path.Combine(Repository.Root, "docs", page);

    private static IEnumerable<T> Declared<T>(Type holder) =>
        holder.GetFields(BindingFlags.Public | BindingFlags.Static).OrderBy(field => field.MetadataToken)
            .Select(field => (T)field.GetValue(null)!);

    private static void AssertTable(string page, string header, IEnumerable<string> rows)
    {
        var lines = File.ReadAllLines(Docs(page));
        var first = Array.IndexOf(lines, header) + 2;
        string[] expected = [.. lines[..first], .. rows, .. lines[first..].SkipWhile(line => line.StartsWith('|'))];
        if (Environment.GetEnvironmentVariable("MN102_UPDATE_DOCS") is not null)
            File.WriteAllText(Docs(page), string.Join('\n', expected) + "\n");

        Assert.Equal(expected, File.ReadAllLines(Docs(page)));
    }

    [GeneratedRegex(@"\]\(([^)#:]+)[)#]")]
    private static partial Regex Link();
}
