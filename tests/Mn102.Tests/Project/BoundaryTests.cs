using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Mn102.Tests.Project;

/// <summary>What the core of the emulator may use of the host, and what the front ends may use of the core.</summary>
public class BoundaryTests
{
    // csharpier-ignore
    private static readonly string[] CoreFloors =
        ["State", "Time", "Diagnostics", "Cpu", "Jit", "Bus", "Pins", "Peripherals", "Chip", "Board"];

    private static readonly string[] FrontEnds = ["Debugging", "Scenarios", "Workbench", "Cli"];

    private static readonly string[] HostNamespaces = ["System.IO", "System.Net", "System.Threading", "System.Timers"];

    // csharpier-ignore
    private static readonly string[] HostTypes =
    [
        "System.Console", "System.Environment", "System.Random", "System.Guid", "System.DateTime",
        "System.DateTimeOffset", "System.TimeProvider", "System.Diagnostics.Stopwatch", "System.Diagnostics.Process",
        "System.Security.Cryptography.RandomNumberGenerator",
    ];

    /// <summary>Among the above, what cannot make one run differ from another.</summary>
    // csharpier-ignore
    private static readonly string[] HarmlessNames =
    [
        "System.Threading.CancellationToken", "System.Threading.Interlocked", "System.Environment.Is64BitProcess",
        "System.IO.MemoryStream", "System.IO.StreamReader", "System.IO.TextReader",
        "System.IO.Path.GetFileNameWithoutExtension",
    ];

    // csharpier-ignore
    private static readonly string[] MachineInternals =
    [
        "Device", "Microcontroller", "BareCore", "Processor", "CpuState", "CodeCache", "DataAccess", "RegisterBus",
        "InterruptController", "PortMultiplexer", "OnScreenDisplay",
    ];

    [Fact]
    public void The_core_uses_no_file_console_or_clock_of_the_host() => Faults.AssertNone(HostUses(SourceCode.Product));

    [Theory]
    [InlineData("new Timer(_ => { })")]
    [InlineData("DateTime.UtcNow")]
    [InlineData("Environment.TickCount64")]
    [InlineData("File.ReadAllBytes(\"eeprom.bin\")")]
    [InlineData("Mn102.Files.UserFiles.ReadBytes(\"eeprom.bin\")")]
    [InlineData("Mn102.Images.Pictures.Picture.Load(\"card.png\")")]
    public void A_use_of_the_host_is_found_even_through_another_project(string expression)
    {
        var code = SourceCode.Product.With(
            "src/Mn102.Emulation/Board/Added.cs",
            $"class Added {{ object Use() => {expression}; }}"
        );

        Assert.NotEmpty(HostUses(code));
    }

    [Fact]
    public void Front_ends_see_a_machine_only_through_its_inspectors() =>
        Faults.AssertNone(InternalUses(SourceCode.Product));

    [Fact]
    public void A_front_end_that_reaches_into_the_machine_is_found()
    {
        const string Text = "class Added { object Use(Mn102.Emulation.Machine machine) => machine.Device.Cpu.Data; }";

        Assert.NotEmpty(InternalUses(SourceCode.Product.With("src/Mn102.Workbench/Added.cs", Text)));
    }

    private static IEnumerable<NameUse> InternalUses(SourceCode code) =>
        from use in code.Uses
        where FrontEnds.Any(project => IsIn(use.File, $"src/Mn102.{project}/"))
        where IsIn(use.DeclaringFile, "src/Mn102.Emulation/")
        where
            MachineInternals.Contains(use.Type.Name)
            || MachineInternals.Contains((use.Symbol as IPropertySymbol)?.Type.Name)
        select use;

    /// <summary>Follows the core's calls into the rest of the product, so that a helper hides nothing.</summary>
    private static IEnumerable<NameUse> HostUses(SourceCode code)
    {
        var usesByFile = code.Uses.ToLookup(use => use.File);
        var pending = new Queue<NameUse>(code.Uses.Where(use => IsInCore(use.File)));
        HashSet<(string File, TextSpan Span)> followed = [];
        while (pending.TryDequeue(out var use))
        {
            if (IsOfTheHost(use))
                yield return use;
            if (use.Symbol is INamedTypeSymbol || IsInCore(use.DeclaringFile))
                continue;

            foreach (var declaration in use.Symbol.DeclaringSyntaxReferences)
            {
                var file = declaration.SyntaxTree.FilePath;
                if (!followed.Add((file, declaration.Span)))
                    continue;
                foreach (var inner in usesByFile[file].Where(each => declaration.Span.Contains(each.Name.Span)))
                    pending.Enqueue(inner);
            }
        }
    }

    private static bool IsOfTheHost(NameUse use)
    {
        var type = use.Type.ToDisplayString();
        if (HarmlessNames.Contains(type) || HarmlessNames.Contains($"{type}.{use.Symbol.Name}"))
            return false;

        // A static class is judged by the member that follows its name.
        if (use.Symbol is INamedTypeSymbol { IsStatic: true })
            return false;

        // The JIT compiles on a thread of its own. The differential tests show that no run can tell.
        if (type == "System.Threading.Thread" && IsIn(use.File, "src/Mn102.Emulation/Jit/"))
            return false;
        return HostTypes.Contains(type)
            || HostNamespaces.Any(name => type.StartsWith($"{name}.", StringComparison.Ordinal));
    }

    private static bool IsInCore(string? file) => CoreFloors.Any(floor => IsIn(file, $"src/Mn102.Emulation/{floor}/"));

    private static bool IsIn(string? file, string folder) => file?.StartsWith(folder, StringComparison.Ordinal) == true;
}
