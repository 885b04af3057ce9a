using Mn102.Toolchain.Assembling;
using Mn102.Toolchain.Linking;

namespace Mn102.Toolchain;

/// <summary>The options of a whole build: those of the assembler, and those of the linker.</summary>
internal sealed record BuildOptions : AssemblyOptions
{
    public LayoutOptions Layout { get; init; } = new();
}
