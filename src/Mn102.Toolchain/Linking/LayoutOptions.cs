using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

internal sealed record LayoutOptions
{
    /// <summary>No memory has the size of the chip's.</summary>
    public bool ForBareCore { get; init; }

    /// <summary>Leave the start of flash to the serial loader.</summary>
    public bool BehindSerialLoader { get; init; }

    public IReadOnlyList<SourceFile> Scripts { get; init; } = [];

    /// <summary>Addresses of output sections by name, which come before whatever a script says.</summary>
    public IReadOnlyDictionary<string, int> SectionStarts { get; init; } = new Dictionary<string, int>();
}
