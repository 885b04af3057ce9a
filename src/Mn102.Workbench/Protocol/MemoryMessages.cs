using Mn102.Hardware;

namespace Mn102.Workbench.Protocol;

[RequestName("memory")]
internal sealed record MemoryQuery : PageQuery<MemoryView>
{
    private const int MostBytes = 2048;

    public int Address => Number(0, MemoryMap.AddressMask);

    public int Count => Number(1, MostBytes);
}

/// <summary>
/// <c>kinds</c> has a letter for each byte: m for memory, u for RAM that was never written, r for a register, and - for
/// nothing.
/// </summary>
internal sealed record MemoryView(
    int Address,
    IReadOnlyList<int> Values,
    string Kinds,
    IReadOnlyList<LabelInfo> Labels
);

internal sealed record LabelInfo(int Address, string Name);

[RequestName("variables")]
internal sealed record VariablesQuery : PageQuery<VariablesView>
{
    public string Filter => OptionalText() ?? "";
}

internal sealed record VariablesView(IReadOnlyList<VariableInfo> Variables);

internal sealed record VariableInfo(string Name, int Address, int Bits, long Value);

/// <summary>Searches the history for the last store to a byte.</summary>
[RequestName("lastStore")]
internal sealed record LastStoreQuery : PageQuery<LastStoreView>
{
    public int Address => Number(0, MemoryMap.AddressMask);
}

internal sealed record LastStoreView(StoreInfo? Store);

internal sealed record StoreInfo(long Tick, int Value, int Bytes, CodeAddress Place);

/// <summary>
/// Asks for the registers of a block. With a filter, it asks for those of any block that have the filter in their name
/// or in a field's.
/// </summary>
[RequestName("registers")]
internal sealed record RegistersQuery : PageQuery<RegistersView>
{
    public string? Block => OptionalText();

    public string Filter => OptionalText() ?? "";
}

internal sealed record RegistersView(IReadOnlyList<RegisterInfo> Registers);

internal sealed record RegisterInfo(
    string Name,
    int Address,
    int Bits,
    int? Reset,
    int Readable,
    int Writable,
    int Value,
    string Evidence,
    string EvidenceText,
    bool IsUsed,
    bool IsWatched,
    IReadOnlyList<RegisterFieldInfo> Fields
);

internal sealed record RegisterFieldInfo(string Name, int High, int Low, int Value);
