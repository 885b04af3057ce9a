using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>An expression of a script. It is a function, because each pass of the layout works it out anew.</summary>
internal delegate ScriptValue ScriptExpression(IScriptContext layout);

/// <param name="Name">As the script and the map file call it.</param>
/// <param name="Origin">Its first address.</param>
/// <param name="Length">In bytes.</param>
/// <param name="Attributes">
/// Which sections go here if they name no region: <c>r</c>, <c>w</c>, <c>x</c>, and <c>!</c> for "not".
/// </param>
/// <param name="Location">For errors.</param>
internal sealed record MemoryRegion(
    string Name,
    ScriptExpression Origin,
    ScriptExpression Length,
    string Attributes,
    SourceLocation Location
)
{
    /// <summary>The start of the message for an overflow.</summary>
    public string Contents { get; init; } = "the sections are";

    /// <summary>
    /// The letters that describe a section. Besides r, w and x there are a for allocated, and i or l for loaded.
    /// </summary>
    public static string AttributesOf(SectionKind kind, bool isExecutable)
    {
        var letters = kind switch
        {
            SectionKind.ReadOnly => "ailr",
            SectionKind.Data => "ailw",
            SectionKind.Uninitialized => "aw",
            _ => "",
        };
        return isExecutable ? "x" + letters : letters;
    }

    public bool Accepts(string letters)
    {
        var parts = Attributes.ToLowerInvariant().Split('!', 2);
        var wanted = parts[0].AsSpan();
        var refused = parts.Length > 1 ? parts[1].AsSpan() : [];
        return wanted.ContainsAny(letters) && !refused.ContainsAny(letters);
    }
}

/// <summary>One statement of a script, between output sections or inside one. The layout runs them in order.</summary>
internal abstract record ScriptStep(SourceLocation Location);

/// <summary>
/// Sets a symbol, or with the name "." the address. One that is only provided gives way to the program's own.
/// </summary>
internal sealed record Assignment(string Name, ScriptExpression Value, SourceLocation Location, bool IsProvided = false)
    : ScriptStep(Location)
{
    /// <summary>It goes into the symbol table even if nothing uses it.</summary>
    public bool IsAlwaysListed { get; init; } = !IsProvided;
}

internal sealed record Assertion(ScriptExpression Condition, string Message, SourceLocation Location)
    : ScriptStep(Location);

/// <summary>
/// Takes every section that matches and that no earlier selection has taken, in the order of the files.
/// </summary>
internal sealed record Selection(Func<Section, bool> Matches, SourceLocation Location) : ScriptStep(Location)
{
    /// <summary>Puts the sections that were taken in the order that SORT and its like ask for.</summary>
    public Func<List<Section>, List<Section>> Sort { get; init; } = sections => sections;
}

/// <summary>BYTE, SHORT, LONG or QUAD.</summary>
internal sealed record Datum(int Size, ScriptExpression Value, SourceLocation Location) : ScriptStep(Location);

/// <summary>What the gaps that follow are filled with.</summary>
internal sealed record FillChange(Func<IScriptContext, byte[]> Pattern, SourceLocation Location) : ScriptStep(Location);

/// <summary>How one output section is made.</summary>
internal sealed record OutputRule(string Name, List<ScriptStep> Steps, SourceLocation Location) : ScriptStep(Location)
{
    public const string Discard = "/DISCARD/";

    public ScriptExpression? Address { get; init; }

    public ScriptExpression? LoadAddress { get; init; }

    public ScriptExpression? Alignment { get; init; }

    /// <summary>From SUBALIGN: it replaces the alignment of every section that is taken.</summary>
    public ScriptExpression? InputAlignment { get; init; }

    /// <summary>From ALIGN_WITH_INPUT: the load address gets the same padding as the address.</summary>
    public bool AlignsWithInput { get; init; }

    /// <summary>
    /// From ONLY_IF_RW and ONLY_IF_RO: the rule applies only if what it takes is writable, or is not.
    /// </summary>
    public bool? OnlyIfWritable { get; init; }

    public bool IsNoLoad { get; init; }

    public string? Region { get; init; }

    public string? LoadRegion { get; init; }
}

/// <summary>
/// What ld scripts say. The chip's own layouts are built as one of these, so there is a single way of placing sections.
/// </summary>
internal sealed class LinkerScript
{
    public List<MemoryRegion> Regions { get; } = [];

    /// <summary>The regions that REGION_ALIAS has given a second name, by that name.</summary>
    public Dictionary<string, string> RegionAliases { get; } = [];

    public List<ScriptStep> Steps { get; } = [];

    /// <summary>From SEARCH_DIR: where INCLUDE looks after the folders of the command line.</summary>
    public List<string> SearchFolders { get; } = [];

    /// <summary>From LD_FEATURE("SANE_EXPR"): numbers are plain numbers outside output sections too.</summary>
    public bool HasSaneExpressions { get; set; }

    public (string Name, SourceLocation Location)? Entry { get; set; }

    public IEnumerable<OutputRule> Rules => Steps.OfType<OutputRule>();

    public IEnumerable<Assignment> Assignments =>
        Steps.SelectMany(step => step is OutputRule rule ? rule.Steps : [step]).OfType<Assignment>();
}
