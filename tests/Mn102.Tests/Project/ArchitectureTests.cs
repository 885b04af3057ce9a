using System.Reflection;
using System.Xml.Linq;
using Mn102.Emulation;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Setup;
using PEReader = System.Reflection.PortableExecutable.PEReader;

namespace Mn102.Tests.Project;

public class ArchitectureTests
{
    private static readonly string[] TopToBottom =
    [
        "Mn102.Cli",
        "Mn102.Workbench",
        "Mn102.Scenarios",
        "Mn102.Debugging",
        "Mn102.Emulation",
        "Mn102.Toolchain",
        "Mn102.Images",
        "Mn102.Hardware",
        "Mn102.Files",
    ];

    [Fact]
    public void Projects_refer_only_to_projects_below_them()
    {
        var projects = Directory
            .GetDirectories(Path.Combine(Repository.Root, "src"))
            .Select(folder => Path.GetFileName(folder))
            .ToList();
        Assert.Equivalent(TopToBottom, projects, strict: true);
        Assert.All(projects, project =>
            Assert.All(ReferencesOf(project), other =>
                Assert.True(
                    Array.IndexOf(TopToBottom, other) > Array.IndexOf(TopToBottom, project),
                    $"{project} refers up to {other}"
                )
            )
        );
    }

    [Fact]
    public void The_emulator_does_not_depend_on_the_toolchain() =>
        Assert.Equal(["Mn102.Hardware", "Mn102.Images"], ReferencesOf("Mn102.Emulation"));

    [Fact]
    public void The_release_build_of_the_command_is_precompiled()
    {
        Assert.SkipUnless(AppContext.BaseDirectory.Contains("Release"), "A debug build is not precompiled.");
        Assert.SkipWhen(AppContext.GetData("SkipReadyToRun") is "true", "This build was made with SkipReadyToRun.");
        var path = Path.Combine(
            Repository.Root,
            "src",
            "Mn102.Cli",
            "bin",
            "Release",
            "net10.0",
            "Mn102.Emulation.dll"
        );
        using var file = new PEReader(File.OpenRead(path));

        Assert.NotEqual(0, file.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size);
    }

    [Fact]
    public void The_catalog_has_every_warning_and_assumption_that_a_block_declares()
    {
        var declared = typeof(Machine)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetFields(BindingFlags.Public | BindingFlags.Static))
            .Where(field =>
                field.FieldType == typeof(WarningKind) || field.FieldType.IsAssignableTo(typeof(Assumption))
            )
            .ToList();
        object[] listed = [.. DiagnosticCatalog.Warnings, .. DiagnosticCatalog.Assumptions];

        var unlisted = declared.Where(field => !listed.Contains(field.GetValue(null)));

        Assert.NotEmpty(declared);
        Faults.AssertNone(unlisted.Select(field => $"Add {field.DeclaringType!.Name} to DiagnosticCatalog."));
        Assert.Distinct(DiagnosticCatalog.Warnings.Select(kind => kind.Code));
        Assert.Distinct(DiagnosticCatalog.Assumptions.Select(assumption => assumption.Name));
    }

    private static IEnumerable<string> ReferencesOf(string project) =>
        XDocument
            .Load(Path.Combine(Repository.Root, "src", project, project + ".csproj"))
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));
}
