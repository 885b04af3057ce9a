using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking.Scripts;

/// <summary>Inside an output section, ld takes a plain number as an offset from the section's start, and an address as it is.</summary>
internal readonly record struct ScriptValue(long Value, bool IsAddress = false);

internal delegate ScriptValue ScriptExpression(Layout layout);

/// <param name="Name">As the script and the map file call it.</param>
/// <param name="Origin">Its first address.</param>
/// <param name="Length">In bytes.</param>
/// <param name="Attributes">Which sections go here if they name no region: <c>r</c>, <c>w</c>, <c>x</c>, and <c>!</c> for "not".</param>
/// <param name="Location">For errors.</param>
internal sealed record MemoryRegion(string Name, ScriptExpression Origin, ScriptExpression Length, string Attributes,
    SourceLocation Location)
{
    /// <summary>The start of the message for an overflow.</summary>
    public string Contents { get; init; } = "the sections are";

    public bool Accepts(SectionKind kind)
    {
        var parts = Attributes.ToLowerInvariant().Split('!', 2);
        bool Names(string letters) =>
            letters.Contains('a') || (kind == SectionKind.ReadOnly ? letters.AsSpan().ContainsAny("rx") : letters.Contains('w'));
        return Names(parts[0]) && !(parts.Length > 1 && Names(parts[1]));
    }
}

internal abstract record ScriptStep(SourceLocation Location);

/// <summary>Sets a symbol, or with the name "." the address. One that is only provided gives way to the program's own.</summary>
internal sealed record Assignment(string Name, ScriptExpression Value, SourceLocation Location,
    bool IsProvided = false) : ScriptStep(Location);

internal sealed record Assertion(ScriptExpression Condition, string Message, SourceLocation Location) : ScriptStep(Location);

/// <summary>Takes every section that matches and that no earlier selection has taken, in the order of the files.</summary>
internal sealed record Selection(Func<Section, bool> Matches, SourceLocation Location, bool SortsByName = false) : ScriptStep(Location);

/// <summary>BYTE, SHORT, LONG or QUAD.</summary>
internal sealed record Datum(int Size, ScriptExpression Value, SourceLocation Location) : ScriptStep(Location);

/// <summary>What the gaps that follow are filled with.</summary>
internal sealed record FillChange(byte[] Pattern, SourceLocation Location) : ScriptStep(Location);

/// <summary>How one output section is made.</summary>
internal sealed record OutputRule(string Name, List<ScriptStep> Steps, SourceLocation Location) : ScriptStep(Location)
{
    public const string Discard = "/DISCARD/";

    public ScriptExpression? Address { get; init; }

    public ScriptExpression? LoadAddress { get; init; }

    public ScriptExpression? Alignment { get; init; }

    public bool IsNoLoad { get; init; }

    public string? Region { get; init; }

    public string? LoadRegion { get; init; }
}

/// <summary>What ld scripts say. The chip's own layouts are built as one of these, so there is a single way of placing sections.</summary>
internal sealed class LinkerScript
{
    public List<MemoryRegion> Regions { get; } = [];

    public List<ScriptStep> Steps { get; } = [];

    public (string Name, SourceLocation Location)? Entry { get; set; }

    public IEnumerable<OutputRule> Rules => Steps.OfType<OutputRule>();

    public IEnumerable<Assignment> Assignments =>
        Steps.SelectMany(step => step is OutputRule rule ? rule.Steps : [step]).OfType<Assignment>();
}
