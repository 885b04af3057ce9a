using System.Reflection;
using Mn102.Emulation.Board;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Setup;
using Mn102.Scenarios;
using Mn102.Scenarios.Steps;

namespace Mn102.Tests.Project;

/// <summary>Tables in the docs that are written from the code. Run with MN102_UPDATE_DOCS=1 to rewrite them.</summary>
public class DocumentationTests
{
    [Fact]
    public void The_table_of_warnings_is_current() =>
        AssertTable(
            "warnings.md",
            "| Code | Given for |",
            from kind in DiagnosticCatalog.Warnings
            select $"| `{kind.Code}` | {kind.Summary}{(kind.IsNote ? " (note)" : "")} |"
        );

    [Fact]
    public void The_table_of_assumptions_is_current() =>
        AssertTable(
            "accuracy.md",
            "| Name | Assumed |",
            from assumption in DiagnosticCatalog.Assumptions
            select $"| `{assumption.Name}` | {assumption.Statement} |"
        );

    [Fact]
    public void The_table_of_parts_is_current() =>
        AssertTable("boards.md", "| Part | Key | Meaning |", KindRows(typeof(PartSettings)));

    [Fact]
    public void The_tables_of_scenarios_are_current()
    {
        AssertTable("scenarios.md", "| Scenario key | Meaning |", SettingKey.Of(typeof(Scenario)).Select(KeyRow));
        AssertTable("scenarios.md", "| Step | Key | Meaning |", KindRows(typeof(Step)));
    }

    [Fact]
    public void The_table_of_debugger_commands_is_current() =>
        AssertTable(
            "debugging.md",
            "| Command | Arguments | Does |",
            from command in new Debugging.DebugBench().Debugger.Commands
            let usage = command.Usage.Length == 0 ? "" : $"`{command.Usage}`"
            let aliases = string.Join(", ", command.Aliases.Select(name => $"`{name}`"))
            select $"| {aliases} | {usage} | {command.Help.Replace("|", "\\|")} |"
        );

    [Theory]
    [InlineData("board", "board")]
    [InlineData("scenario", "test")]
    public void The_schemas_are_current(string name, string command)
    {
        var path = Path.Combine(Repository.Root, "schemas", $"{name}.schema.json");
        var schema = Command.Run(command, "--schema").Out;

        GeneratedFile.AssertCurrent(path, schema);
    }

    [Fact]
    public void Every_link_in_the_docs_leads_to_a_file_and_a_heading()
    {
        string[] pages =
        [
            Path.Combine(Repository.Root, "README.md"),
            Path.Combine(Repository.Root, "CONTRIBUTING.md"),
            Repository.Data("README.md"),
            .. Directory.GetFiles(Docs(""), "*.md"),
        ];

        Assert.NotEmpty(pages.SelectMany(MarkdownLinks.Follow).ToList());
    }

    private static string KeyRow(SettingKey key) =>
        $"| {(key.IsRequired ? $"**`{key.Name}`**" : $"`{key.Name}`")} | {key.Description} |";

    private static IEnumerable<string> KindRows(Type section) =>
        SettingKey
            .KindsOf(section)
            .SelectMany(kind =>
                SettingKey
                    .Of(kind.Value)
                    .Where(key =>
                        key.Property.DeclaringType?.Name is not (nameof(Expectation) or nameof(StateExpectation))
                    )
                    .OrderBy(key => !key.IsRequired)
                    .Select(key => "| " + KeyRow(key))
                    .Prepend($"| `{kind.Key}` | | {kind.Value.GetCustomAttribute<KindAttribute>()!.Description} |")
            );

    private static string Docs(string page) => Path.Combine(Repository.Root, "docs", page);

    private static void AssertTable(string page, string header, IEnumerable<string> rows)
    {
        var lines = File.ReadAllLines(Docs(page));
        var first = Array.IndexOf(lines, header) + 2;
        string[] expected = [.. lines[..first], .. rows, .. lines[first..].SkipWhile(line => line.StartsWith('|'))];

        GeneratedFile.AssertCurrent(Docs(page), string.Join('\n', expected) + "\n");
    }
}
