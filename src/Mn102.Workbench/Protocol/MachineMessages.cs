namespace Mn102.Workbench.Protocol;

/// <summary>
/// An address with what the image knows of it. The file is an index into the setup's list, because the page is never
/// allowed to name a file.
/// </summary>
internal sealed record CodeAddress(int Address, string? Symbol, int? File, int? Line);

/// <summary>
/// <c>generation</c> goes up when the setup changes, and <c>stops</c> each time the machine stops. A speed of 0 is as
/// fast as possible. <c>start</c> and <c>end</c> are those of the history.
/// </summary>
internal sealed record StatusView(
    int Generation,
    long Stops,
    bool IsRunning,
    IReadOnlyList<string> Reasons,
    double Speed,
    double? MeasuredSpeed,
    long Now,
    long Start,
    long End,
    CodeAddress Place,
    bool IsAsleep,
    int? ScanLine,
    IReadOnlyList<LedInfo> Leds,
    IReadOnlyList<FilterInfo> Levels,
    int HiddenLayers,
    int Warnings,
    long ConsoleLines,
    IReadOnlyList<string> ScreenText
);

internal sealed record LedInfo(string Name, bool IsLit);

/// <summary>The output of an RC filter on the board.</summary>
internal sealed record FilterInfo(string Name, double Volts);

[RequestName("setup")]
internal sealed record SetupQuery : PageQuery<SetupView>;

/// <summary>What stays the same for as long as the status has the same generation.</summary>
internal sealed record SetupView(
    int Generation,
    string Firmware,
    string Chip,
    bool HasPeripherals,
    string? Captions,
    bool Watches,
    string? BuildError,
    IReadOnlyList<string> RemoteKeys,
    IReadOnlyList<string> FrontKeys,
    IReadOnlyList<string> Files,
    IReadOnlyList<string> Blocks,
    IReadOnlyList<PinInfo> Pins,
    int UploadBytes
);

internal sealed record PinInfo(string Name, IReadOnlyList<string> Functions);

[RequestName("warnings")]
internal sealed record WarningsQuery : PageQuery<WarningsView>;

internal sealed record WarningsView(
    IReadOnlyList<RunWarningInfo> Warnings,
    IReadOnlyList<BuildWarningInfo> BuildWarnings,
    IReadOnlyList<string> InferredRegisters,
    IReadOnlyList<AssumptionInfo> Assumptions
);

internal sealed record RunWarningInfo(string Code, bool IsNote, string Text, long Count, CodeAddress Place);

internal sealed record BuildWarningInfo(string Text, string Location, int? File, int Line);

internal sealed record AssumptionInfo(string Name, string Statement);
