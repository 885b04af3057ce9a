namespace Mn102.Tests.Project;

/// <summary>Dependencies point down between folders, as they do between projects.</summary>
public class FolderTests
{
    private const string Emulation = "src/Mn102.Emulation";

    /// <summary>The order that docs/architecture.md draws. The empty name is the project's root.</summary>
    // csharpier-ignore
    private static readonly string[] FloorsFromTheBottom =
    [
        "State", "Time", "Diagnostics", "Cpu", "Jit", "Bus", "Pins", "Peripherals", "Chip",
        "Settings", "Formats", "Board", "Yaml", "Setup", "Snapshots", "Inspection", "",
        "Instruments", "Hosting", "Conformance",
    ];

    [Fact]
    public void No_folders_of_a_project_form_a_cycle() => Faults.AssertNone(Cycles(SourceCode.Product));

    [Theory]
    [InlineData("src/Mn102.Emulation/Time/Added.cs", "Mn102.Emulation.Pins.Pin")]
    [InlineData("src/Mn102.Emulation/Peripherals/Ports/Added.cs", "Mn102.Emulation.Peripherals.Timers.Timer8")]
    [InlineData("src/Mn102.Toolchain/Sources/Added.cs", "Mn102.Toolchain.Assembler")]
    public void A_cycle_that_is_added_is_found(string file, string typeAbove)
    {
        var code = SourceCode.Product.With(file, $"class Added {{ {typeAbove}? Field; }}");

        Assert.Contains(Cycles(code), cycle => cycle.Contains(file));
    }

    [Fact]
    public void Each_floor_of_the_emulator_uses_only_those_below_it()
    {
        var uses = SourceCode.Product.Uses.Where(use => IsInEmulation(use.File) && IsInEmulation(use.DeclaringFile));
        var floors = uses.Select(use => FloorOf(use.File)).Distinct();
        Assert.Equivalent(FloorsFromTheBottom, floors, strict: true);

        Faults.AssertNone(uses.Where(use => HeightOf(use.DeclaringFile!) > HeightOf(use.File)));
    }

    private static bool IsInEmulation(string? file) => file?.StartsWith(Emulation, StringComparison.Ordinal) == true;

    private static string FloorOf(string file) => FolderOf(file, depth: 3)[Emulation.Length..].TrimStart('/');

    private static int HeightOf(string file) => Array.IndexOf(FloorsFromTheBottom, FloorOf(file));

    /// <summary>The file's folder, cut to so many parts.</summary>
    private static string FolderOf(string file, int depth) => string.Join('/', file.Split('/').SkipLast(1).Take(depth));

    /// <summary>
    /// One use for each reference between two folders that lies on a cycle. Folders are compared at every depth, so a
    /// folder counts both by itself and together with its subfolders.
    /// </summary>
    private static IEnumerable<string> Cycles(SourceCode code)
    {
        var uses = code
            .Uses.Where(use => use.DeclaringFile is not null)
            .DistinctBy(use => (use.File, use.DeclaringFile))
            .ToList();
        var deepest = uses.Max(use => use.File.Count(character => character == '/'));
        foreach (var depth in Enumerable.Range(1, deepest))
        {
            var references = uses.Select(use => new Reference(
                    FolderOf(use.File, depth),
                    FolderOf(use.DeclaringFile!, depth),
                    use
                ))
                .Where(reference => reference.From != reference.To)
                .DistinctBy(reference => (reference.From, reference.To))
                .ToList();
            var targets = references.ToLookup(reference => reference.From, reference => reference.To);
            foreach (var reference in references.Where(each => Leads(targets, each.To, each.From, visited: [])))
                yield return $"{reference.From} -> {reference.To}: {reference.Use}";
        }
    }

    private static bool Leads(ILookup<string, string> targets, string from, string to, HashSet<string> visited) =>
        from == to || (visited.Add(from) && targets[from].Any(next => Leads(targets, next, to, visited)));

    private sealed record Reference(string From, string To, NameUse Use);
}
