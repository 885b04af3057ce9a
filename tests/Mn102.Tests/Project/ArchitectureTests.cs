using System.Reflection;
using System.Reflection.Metadata;
using System.Xml.Linq;
using Mn102.Emulation;
using Mn102.Emulation.Chip;
using PEReader = System.Reflection.PortableExecutable.PEReader;

namespace Mn102.Tests.Project;

public class ArchitectureTests
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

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

    private static readonly Type[] Peripherals =
    [
        .. typeof(Machine).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Peripheral)) && !type.IsAbstract),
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
    public void The_emulator_uses_no_console_file_or_host_clock()
    {
        using var file = new PEReader(File.OpenRead(typeof(Machine).Assembly.Location));
        var metadata = file.GetMetadataReader();
        var used = metadata
            .TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Name))
            .ToList();

        Assert.Contains("CancellationToken", used);
        Assert.Empty(used.Intersect(["Console", "File", "FileStream", "Directory", "DateTime", "Stopwatch", "Random"]));
    }

    [Fact]
    public void The_release_build_of_the_command_is_precompiled()
    {
        Assert.SkipUnless(AppContext.BaseDirectory.Contains("Release"), "A debug build is not precompiled.");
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
    public void A_peripheral_changes_nothing_outside_its_state()
    {
        Assert.NotEmpty(Peripherals);
        Assert.Empty(
            from type in Peripherals
            from field in type.GetFields(OwnFields)
            where !field.IsInitOnly && type.GetEvent(field.Name) is null
            select $"{type.Name}.{field.Name}"
        );
    }

    [Fact]
    public void The_state_of_a_peripheral_is_plain_data()
    {
        var states = Peripherals.SelectMany(type => type.BaseType!.GenericTypeArguments).ToList();
        Assert.NotEmpty(states);
        Assert.All(states, AssertPlain);
    }

    private static void AssertPlain(Type type)
    {
        if (type.IsPrimitive || type.IsEnum)
            return;
        Assert.False(
            typeof(Delegate).IsAssignableFrom(type) || type.IsInterface || type == typeof(object),
            $"{type} is not plain data"
        );
        var parts = type.IsArray
            ? [type.GetElementType()!]
            : type.GetFields(OwnFields).Select(field => field.FieldType);
        Assert.All(parts, AssertPlain);
    }

    private static IEnumerable<string> ReferencesOf(string project) =>
        XDocument
            .Load(Path.Combine(Repository.Root, "src", project, project + ".csproj"))
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));
}
