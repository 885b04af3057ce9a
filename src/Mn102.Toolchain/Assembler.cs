using Mn102.Images;
using Mn102.Toolchain.Assembling;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain;

/// <summary>A successful build, with what a listing and a map file are written from.</summary>
internal sealed record Build(FirmwareImage Image, IReadOnlyList<Diagnostic> Warnings, IReadOnlyList<AssemblyUnit> Units, Layout Layout);

/// <summary>From sources to an image: reads each into sections of fragments, sizes those, places them and fills in addresses.</summary>
internal static class Assembler
{
    /// <exception cref="AssemblyException">With every error that was found.</exception>
    public static Build Build(IReadOnlyList<SourceFile> sources, BuildOptions options)
    {
        var diagnostics = new DiagnosticList();
        var budget = new Budget(diagnostics);
        List<AssemblyUnit> units = [.. sources.Select(source => new SourceReader(source, options, budget, diagnostics).Read())];

        // Without an include file, most of what the linker would say is that its names are missing.
        if (units.Exists(unit => unit.IsIncomplete)) diagnostics.ThrowIfErrors();
        foreach (var unit in units) Relaxer.Run(unit, diagnostics);

        var (image, layout) = new Linker(units, options.Layout, diagnostics).Link();
        return new Build(image, diagnostics.All, units, layout);
    }
}
