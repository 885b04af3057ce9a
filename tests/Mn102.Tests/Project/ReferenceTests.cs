using System.Text.RegularExpressions;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Setup;
using Mn102.Emulation.Time;
using Mn102.Hardware.Registers;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Tests.Project;

/// <summary>The programmer's reference. Run with MN102_UPDATE_DOCS=1 to rewrite its generated tables.</summary>
public partial class ReferenceTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "docs", "reference");

    public static TheoryData<string> Pages => [.. PageNames];

    public static TheoryData<string, int> Snippets =>
        [
            .. PageNames.SelectMany(page =>
                Enumerable.Range(0, Snippet().Count(Text(page))).Select(index => (page, index))
            ),
        ];

    private static IEnumerable<string> PageNames =>
        Directory.GetFiles(Folder, "*.md").Select(path => Path.GetFileName(path)).Order();

    [Theory, MemberData(nameof(Pages))]
    public void The_generated_tables_are_current(string page)
    {
        var expected = Generated()
            .Replace(Text(page), match => string.Join('\n', ReferenceTables.Named(match.Groups[1].Value)) + "\n");

        GeneratedFile.AssertCurrent(Path.Combine(Folder, page), expected);
    }

    [Fact]
    public void Every_register_and_code_word_is_in_some_table()
    {
        var tables = string.Concat(
            PageNames.SelectMany(page => Generated().Matches(Text(page))).Select(match => match.Value)
        );

        Assert.All(RegisterMap.Default.Names, name => Assert.Contains($"\n| `{name}` |", tables));
    }

    [Fact]
    public void The_pages_name_every_warning_and_assumption_and_no_others()
    {
        var assumptions = DiagnosticCatalog.Assumptions.Select(assumption => assumption.Name);
        var declared = assumptions.Union(DiagnosticCatalog.Warnings.Select(kind => kind.Code)).ToList();
        var quoted = PageNames
            .SelectMany(page => LowerCaseName().Matches(Text(page)))
            .Select(match => match.Groups[1].Value)
            .ToList();

        // A library user's part is not the chip's, so its note is explained on the library's page.
        var unexplained = declared.Except(quoted).Except([BoardWarnings.PartState.Code]);
        Faults.AssertNone(unexplained.Select(name => $"Explain `{name}` on its block's page in docs/reference."));
        Assert.Empty(quoted.Where(name => name.Contains('-')).Except(declared));
    }

    [Theory, MemberData(nameof(Snippets))]
    public void A_snippet_assembles_and_runs_without_a_warning(string page, int index)
    {
        var snippet = Snippet().Matches(Text(page))[index].Groups[1].Value;
        var source = snippet.Contains(".include") ? snippet : ".include \"common.inc\"\n" + snippet;
        var file = new SourceFile(Path.Combine(Repository.Root, "firmware", "examples", page), source);
        var build = Assembler.Build([file], new BuildOptions());
        var machine = new Machine(build.Image);
        var cancellation = TestContext.Current.CancellationToken;

        Assert.Empty(build.Warnings);
        Assert.Equal(
            StopReason.Until,
            machine.Run(Duration.Parse("100ms"), build.Image.FindSymbol("idle")!.Value, cancellation)
        );
        machine.Run(Duration.Parse("4fields"), cancellation: cancellation);
        Assert.Empty(machine.Warnings.Select(warning => warning.Message));
    }

    [Theory, MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_a_heading(string page)
    {
        var targets = MarkdownLinks.Follow(Path.Combine(Folder, page));

        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(File.Exists(target), target));
    }

    private static string Text(string page) => File.ReadAllText(Path.Combine(Folder, page)).ReplaceLineEndings("\n");

    [GeneratedRegex(@"(?<=<!-- generated: ([^>]+) -->\n).*?(?=<!-- end -->)", RegexOptions.Singleline)]
    private static partial Regex Generated();

    [GeneratedRegex(@"```asm\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex("`([a-z][a-z0-9-]*)`")]
    private static partial Regex LowerCaseName();
}
