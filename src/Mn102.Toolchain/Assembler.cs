using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Toolchain.Assembling;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Relaxation;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain;

/// <summary>A successful build, with what a listing and a map file are written from.</summary>
internal sealed record Build(
    FirmwareImage Image,
    IReadOnlyList<Diagnostic> Warnings,
    IReadOnlyList<ObjectFile> ObjectFiles,
    Layout Layout
);

/// <summary>
/// Builds an image from assembly sources. Each source is read into an object file, the branches of each object file
/// get their sizes, and the linker then places all sections and fills in the addresses.
/// </summary>
public static class Assembler
{
    /// <summary>
    /// Assembles and links files in the chip's layout, as <c>mn102 asm</c> does without options. Warnings are not
    /// reported.
    /// </summary>
    /// <exception cref="AssemblyException">With every error that was found.</exception>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public static FirmwareImage AssembleFiles(params string[] paths)
    {
        ArgumentOutOfRangeException.ThrowIfZero(paths.Length);
        return Build(Array.ConvertAll(paths, SourceFile.Load), new BuildOptions()).Image;
    }

    /// <summary>The same for source in memory.</summary>
    /// <param name="source">The text.</param>
    /// <param name="name">What errors call it. Files that it includes are looked for beside this path.</param>
    /// <exception cref="AssemblyException">With every error that was found.</exception>
    public static FirmwareImage AssembleText(string source, string name = "source.s") =>
        Build([new SourceFile(name, source)], new BuildOptions()).Image;

    internal static Build Build(IReadOnlyList<SourceFile> sources, BuildOptions options)
    {
        var diagnostics = new DiagnosticList();
        var budget = new BuildBudget(diagnostics);
        List<ObjectFile> objectFiles =
        [
            .. sources.Select(source => new SourceReader(source, options, budget, diagnostics).Read()),
        ];

        // Without an include file, most of what the linker would say is that its names are missing.
        if (objectFiles.Exists(objectFile => objectFile.IsIncomplete))
            diagnostics.ThrowIfErrors();
        foreach (var objectFile in objectFiles)
            Relaxer.Run(objectFile, diagnostics);

        var (image, layout) = new Linker(objectFiles, options.Layout, diagnostics).Link();
        return new Build(image, diagnostics.All, objectFiles, layout);
    }
}
