using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain.Assembling;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain;

/// <summary>From source to image: reads statements into sections of fragments, then lays those out and fills in the addresses.</summary>
internal static class Assembler
{
    /// <exception cref="AssemblyException">With every error that was found.</exception>
    public static FirmwareImage Build(SourceFile source, ISourceFinder finder, RegisterMap registers, bool forBareCore = false)
    {
        var errors = new ErrorList();
        var unit = new SourceReader(new BuiltInSources(finder, registers), errors).Read(source);
        errors.ThrowIfAny();

        var image = new Linker(unit, forBareCore ? Layout.ForBareCore : Layout.ForChip, errors).Link(source.Name);
        errors.ThrowIfAny();
        return image!;
    }
}
