using Mn102.Images.Contents;
using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

internal sealed record LayoutOptions
{
    /// <summary>The program is for the bare CPU, so the sizes of the chip's ROM and RAM do not limit it.</summary>
    public bool ForBareCore { get; init; }

    /// <summary>Leave the start of flash to the serial loader.</summary>
    public bool BehindSerialLoader { get; init; }

    public IReadOnlyList<SourceFile> Scripts { get; init; } = [];

    /// <summary>Where INCLUDE gets its scripts.</summary>
    public ScriptFinder ScriptFinder { get; init; } = new();

    /// <summary>Names from other programs, such as a ROM that this one calls.</summary>
    public IReadOnlyList<Symbol> OutsideSymbols { get; init; } = [];

    /// <summary>A symbol or a number, which comes before a script's ENTRY.</summary>
    public string? Entry { get; init; }

    /// <summary>Without a script, place sections as ld does and not in the chip's layout.</summary>
    public bool FollowsGnuLayout { get; init; }

    /// <summary>What <c>SEGMENT_START("text-segment", ...)</c> gives.</summary>
    public int? TextSegment { get; init; }

    /// <summary>Addresses of output sections by name, which come before whatever a script says.</summary>
    public IReadOnlyDictionary<string, int> SectionStarts { get; init; } = new Dictionary<string, int>();
}
