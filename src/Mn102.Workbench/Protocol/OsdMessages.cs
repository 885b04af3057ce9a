namespace Mn102.Workbench.Protocol;

/// <summary>
/// A colour register. A keyed colour shows the layer below, and one without YS only dims the programme.
/// </summary>
internal sealed record InkInfo(string Name, int Value, bool Ys, bool IsKeyed);

/// <summary>A code word of a row. <c>front</c> and <c>back</c> are indexes into the palette.</summary>
internal sealed record WordInfo(
    int Address,
    int Value,
    string Kind,
    int Cells,
    int? Code,
    int? Front,
    int? Back,
    IReadOnlyList<WordFieldInfo> Fields
);

internal sealed record WordFieldInfo(string Name, int Value);

internal sealed record BoxInfo(double X, double Y, double Width, double Height);

[RequestName("vram")]
internal sealed record VramQuery : PageQuery<VramView>;

internal sealed record VramView(bool IsOn, IReadOnlyList<InkInfo> Palette, IReadOnlyList<LayerInfo> Layers);

/// <summary><c>patterns</c> has the dots of each code that the rows use, a byte for each dot.</summary>
internal sealed record LayerInfo(
    string Name,
    bool IsShown,
    IReadOnlyList<RowInfo> Rows,
    IReadOnlyDictionary<int, byte[]> Patterns
);

internal sealed record RowInfo(int Address, PlacementInfo Placement, IReadOnlyList<WordInfo> Words);

internal sealed record PlacementInfo(int X, int DotWidth, int Top, int DotHeight, bool IgnoresShutters);

/// <summary>Asks what lies behind a pixel of the screen.</summary>
[RequestName("dot")]
internal sealed record DotQuery : PageQuery<DotView>
{
    public UncheckedNumber X => Unchecked();

    public UncheckedNumber Y => Unchecked();
}

/// <summary>The hits go from the top layer down. The dot is null where the OSD has no dot clock.</summary>
internal sealed record DotView(int Line, int? Dot, IReadOnlyList<LayerHit> Hits, IReadOnlyList<InkInfo> Palette);

/// <summary>
/// The cell of one layer at a pixel. The row counts from 0, and the index is that of the word in its row. The ink is
/// null where the layer is clear. The box is the cell, in pixels of the screen.
/// </summary>
internal sealed record LayerHit(
    string Layer,
    int Row,
    int Index,
    WordInfo Word,
    int? Ink,
    PatternHit? Pattern,
    BoxInfo Box
);

/// <summary>A pattern, and which of its dots is at the pixel.</summary>
internal sealed record PatternHit(int Address, byte[] Dots, int X, int Y);

/// <summary>Asks for a page of the font or of the tiles.</summary>
[RequestName("patterns")]
internal sealed record PatternsQuery : PageQuery<PatternsView>
{
    public bool IsTiles => OptionalFlag() ?? false;

    public UncheckedNumber Page => Unchecked();
}

/// <summary><c>shown</c> has the codes that are on the screen now.</summary>
internal sealed record PatternsView(
    int Pages,
    int Colors,
    IReadOnlyList<PatternInfo> Patterns,
    IReadOnlyList<int> Shown,
    IReadOnlyList<InkInfo> Palette
);

internal sealed record PatternInfo(int Code, int Address, byte[] Dots, bool IsLoaded);
