using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Stepping;
using Mn102.Hardware;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

internal static class MemoryViewBuilder
{
    private const int MostVariables = 500;

    /// <summary>The machine stands still during a search, so it must not take long.</summary>
    private static readonly TimeSpan LongestSearch = TimeSpan.FromSeconds(5);

    public static MemoryView Bytes(MemoryQuery query, Debuggee debuggee)
    {
        var start = query.Address;
        var addresses = Enumerable.Range(start, Math.Min(query.Count, MemoryMap.Everything.End - start)).ToList();
        var values = addresses.ConvertAll(address => (int)debuggee.Machine.Memory.Peek(address));
        var kinds = string.Concat(addresses.Select(address => KindOf(address, debuggee)));
        var labels =
            from address in addresses
            let name = NameOf(address, debuggee)
            where name is not null
            select new LabelInfo(address, name);
        return new MemoryView(start, values, kinds, [.. labels]);
    }

    public static VariablesView Variables(VariablesQuery query, Debuggee debuggee)
    {
        var filter = query.Filter;
        var variables =
            from symbol in debuggee.Map.Symbols
            where debuggee.Map.IsVariable(symbol) && symbol.Name.Contains(filter, StringComparison.OrdinalIgnoreCase)
            orderby symbol.Address
            let cell = debuggee.VariableOf(symbol)
            select new VariableInfo(symbol.Name, symbol.Address, cell.Bits, cell.Read());
        return new VariablesView([.. variables.Take(MostVariables)]);
    }

    public static LastStoreView LastStore(LastStoreQuery query, DebugSession session)
    {
        var debuggee = session.Debuggee;
        var address = query.Address;
        using var timeout = new CancellationTokenSource(LongestSearch);
        try
        {
            var search = new BackwardSearch(debuggee, session.Breakpoints, timeout.Token);
            if (search.FindStore(new AddressRange(address, address + 1)) is not { } store)
                return new LastStoreView(Store: null);
            var instruction = debuggee.CodeAddressOf(store.Pc);
            return new LastStoreView(new StoreInfo(store.Tick, store.Value, store.Bytes, instruction));
        }
        catch (DebugException) when (timeout.IsCancellationRequested)
        {
            throw new DebugException(
                $"no store was found within {LongestSearch.Seconds} s; 'who-wrote' in the console searches on"
            );
        }
    }

    private static char KindOf(int address, Debuggee debuggee)
    {
        if (debuggee.RegisterAt(address) is not null)
            return 'r';
        if (!debuggee.Machine.Memory.IsRomOrRam(address))
            return '-';
        return debuggee.Ram.IsUnwritten(address, 1) ? 'u' : 'm';
    }

    private static string? NameOf(int address, Debuggee debuggee) =>
        debuggee.RegisterAt(address) is { } register && register.Address == address
            ? register.Name
            : debuggee.Map.NameOf(address);
}
