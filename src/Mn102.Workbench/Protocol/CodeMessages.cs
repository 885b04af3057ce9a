using Mn102.Hardware;

namespace Mn102.Workbench.Protocol;

[RequestName("cpu")]
internal sealed record CpuQuery : PageQuery<CpuView>;

/// <summary>What stands beside the code: registers, calls, breakpoints and the expressions of <c>display</c>.</summary>
internal sealed record CpuView(
    IReadOnlyList<CpuRegisterInfo> Registers,
    IReadOnlyList<FlagInfo> Flags,
    int InterruptMask,
    long Cycles,
    IReadOnlyList<CallInfo> Frames,
    IReadOnlyList<BreakpointInfo> Breakpoints,
    IReadOnlyList<DisplayInfo> Displays
);

internal sealed record CpuRegisterInfo(string Name, int Bits, long Value, string? PointsAt);

internal sealed record FlagInfo(string Name, int Mask, bool IsSet);

internal sealed record CallInfo(CodeAddress Place, string? Interrupt, bool IsGuessed);

internal sealed record BreakpointInfo(
    int Id,
    bool IsEnabled,
    long Hits,
    string? Condition,
    string Text,
    IReadOnlyList<CodeAddress> Places
);

internal sealed record DisplayInfo(string Text, string Value);

[RequestName("evaluate")]
internal sealed record EvaluateQuery : PageQuery<EvaluationView>
{
    public string Text => RequiredText();
}

/// <summary>The value is null if the expression has none here.</summary>
internal sealed record EvaluationView(string? Value);

[RequestName("console")]
internal sealed record ConsoleQuery : PageQuery<ConsoleView>;

internal sealed record ConsoleView(IReadOnlyList<ConsoleLine> Lines);

/// <summary>The kind is "typed", "output", "note" or "error".</summary>
internal sealed record ConsoleLine(string Text, string Kind);

[RequestName("source")]
internal sealed record SourceQuery : PageQuery<SourceView>
{
    public int File => Number(0, int.MaxValue);
}

/// <summary>The lines are null if the file cannot be found.</summary>
internal sealed record SourceView(IReadOnlyList<string>? Lines, IReadOnlyList<int> LinesWithCode);

/// <summary>Asks for <c>count</c> instructions, beginning <c>offset</c> instructions after the address.</summary>
[RequestName("disassembly")]
internal sealed record DisassemblyQuery : PageQuery<DisassemblyView>
{
    private const int MostInstructions = 200;

    public int Address => Number(0, MemoryMap.AddressMask);

    public int Offset => Number(-MostInstructions, MostInstructions);

    public int Count => Number(1, MostInstructions);
}

internal sealed record DisassemblyView(IReadOnlyList<InstructionInfo> Lines);

internal sealed record InstructionInfo(CodeAddress Place, string? Label, string Bytes, string Text);

/// <summary>The text is a symbol, an expression or FILE:LINE. Only the image's own files are looked at.</summary>
[RequestName("locate")]
internal sealed record LocateQuery : PageQuery<CodeAddress>
{
    public string Text => RequiredText();
}
