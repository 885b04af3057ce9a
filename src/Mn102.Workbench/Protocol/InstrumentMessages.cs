namespace Mn102.Workbench.Protocol;

[RequestName("raster")]
internal sealed record RasterQuery : PageQuery<RasterView>;

/// <summary>
/// One field as the beam scans it. <c>beam</c> and each <c>at</c> count ticks from the HSYNC that begins scan line 0.
/// The picture is measured in ticks across and scan lines down.
/// </summary>
internal sealed record RasterView(
    long LineTicks,
    long FieldTicks,
    long? Beam,
    BoxInfo Picture,
    RasterTotals Totals,
    IReadOnlyList<RasterRun> Runs,
    IReadOnlyList<RasterFetch> Fetches,
    IReadOnlyList<RasterEntry> Entries,
    IReadOnlyList<RasterWrite> Writes
);

/// <summary>The first three are ticks, and the others are counts.</summary>
internal sealed record RasterTotals(long Main, long Interrupts, long Dma, int Entries, int Writes);

/// <summary>Instructions without a gap, in one interrupt's handler or in none.</summary>
internal sealed record RasterRun(long At, long Length, string? Interrupt);

/// <summary>The OSD's DMA stops the CPU to fetch a row.</summary>
internal sealed record RasterFetch(long Tick, long At, long Length, string Layer, int Address, int Cycles);

/// <summary>The CPU takes an interrupt.</summary>
internal sealed record RasterEntry(long Tick, long At, string Interrupt, CodeAddress Place);

internal sealed record RasterWrite(long Tick, long At, string Register, int Bytes, int Value, CodeAddress Place);

[RequestName("line21")]
internal sealed record Line21Query : PageQuery<Line21View>
{
    public int Decoder => Number(0, 1);

    public int Field => Number(1, 2);
}

/// <summary>There is either a trace or a problem. The pairs are the last that were decoded, oldest first.</summary>
internal sealed record Line21View(SlicerTrace? Trace, string? Problem, IReadOnlyList<int> Pairs);

/// <summary>A caption line and what the slicer made of it. The codes are the converter's samples.</summary>
internal sealed record SlicerTrace(
    long Tick,
    byte[] Codes,
    IReadOnlyList<SlicerPoint> Points,
    int Level,
    int Highest,
    int Lowest,
    bool HasStartBit,
    int Data,
    bool IsLocked,
    SampleRange LevelWindow,
    SampleRange PhaseWindow,
    SampleRange DataWindow
);

/// <summary>A sample at which the slicer did something.</summary>
internal sealed record SlicerPoint(int At, SlicerPointKind Kind, bool IsHigh);

internal enum SlicerPointKind
{
    Rise,
    Idle,
    Start,
    Data,
}

internal sealed record SampleRange(int Start, int End);

/// <summary>Asks for pins over the <c>span</c> ticks up to <c>end</c>, or up to now if that is null.</summary>
[RequestName("logic")]
internal sealed record LogicQuery : PageQuery<LogicView>
{
    private const int MostColumns = 4096;

    public IReadOnlyList<string> Pins => Texts();

    public UncheckedNumber Span => Unchecked();

    public long? End => OptionalNumber();

    public int Columns => Number(1, MostColumns);
}

internal sealed record LogicView(long From, long End, IReadOnlyList<LogicChannel> Channels);

/// <summary>
/// <c>levels</c> has a letter for each column: 0, 1, z, x for a change, or ? where nothing is known. The words are
/// those of an I2C bus that has this pin as its SDA.
/// </summary>
internal sealed record LogicChannel(string Pin, string Levels, LogicClock? Clock, IReadOnlyList<LogicWord> Words);

/// <summary>A periodic signal, in ticks.</summary>
internal sealed record LogicClock(long Period, long High);

internal sealed record LogicWord(long Tick, string Text);

[RequestName("traffic")]
internal sealed record TrafficQuery : PageQuery<TrafficView>;

/// <summary>The I2C log and the serial terminals, up to now.</summary>
internal sealed record TrafficView(IReadOnlyList<TransferInfo> Transfers, IReadOnlyList<TerminalInfo> Terminals);

internal sealed record TransferInfo(
    long From,
    long End,
    string Sda,
    string Scl,
    string? Device,
    IReadOnlyList<string> Words
);

internal sealed record TerminalInfo(string Name, int Baud, long BadFrames, string Text);
