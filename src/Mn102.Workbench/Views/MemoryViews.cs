using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Stepping;
using Mn102.Hardware;

namespace Mn102.Workbench.Views;

internal static class MemoryViews
{
    private const int MostBytes = 2048,
        MostVariables = 500;

    /// <summary>The machine stands still during the search.</summary>
    private static readonly TimeSpan LongestSearch = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Each byte has a letter: m for memory, u for RAM that was never written, r for a register, - for nothing.
    /// </summary>
    public static object Bytes(JsonFields fields, Debuggee debuggee)
    {
        var start = fields.Number("address", 0, MemoryMap.AddressMask);
        var addresses = Enumerable
            .Range(start, Math.Min(fields.Number("count", 1, MostBytes), MemoryMap.Everything.End - start))
            .ToList();
        char KindOf(int address) =>
            debuggee.RegisterAt(address) is not null ? 'r'
            : !debuggee.Machine.Memory.IsRomOrRam(address) ? '-'
            : debuggee.Ram.IsUnwritten(address, 1) ? 'u'
            : 'm';
        string? NameOf(int address) =>
            debuggee.RegisterAt(address) is { } register && register.Address == address
                ? register.Name
                : debuggee.Map.NameOf(address);
        return new
        {
            Address = start,
            Values = addresses.Select(address => (int)debuggee.Machine.Memory.Peek(address)),
            Kinds = string.Concat(addresses.Select(KindOf)),
            Labels = from address in addresses
            let name = NameOf(address)
            where name is not null
            select new { address, name },
        };
    }

    public static object Variables(JsonFields fields, Debuggee debuggee)
    {
        var part = fields.Text("filter") ?? "";
        return new
        {
            Variables = debuggee
                .Map.Symbols.Where(symbol =>
                    debuggee.Map.IsVariable(symbol) && symbol.Name.Contains(part, StringComparison.OrdinalIgnoreCase)
                )
                .OrderBy(symbol => symbol.Address)
                .Take(MostVariables)
                .Select(symbol => (symbol, Cell: debuggee.VariableOf(symbol)))
                .Select(each => new
                {
                    each.symbol.Name,
                    each.symbol.Address,
                    each.Cell.Bits,
                    Value = each.Cell.Read(),
                }),
        };
    }

    public static object LastStore(JsonFields fields, DebugSession session)
    {
        var debuggee = session.Debuggee;
        var address = fields.Number("address", 0, MemoryMap.AddressMask);
        using var patience = new CancellationTokenSource(LongestSearch);
        try
        {
            var store = new BackwardSearch(debuggee, session.Breakpoints, patience.Token).FindStore(
                new AddressRange(address, address + 1)
            );
            return new
            {
                Store = store is null
                    ? null
                    : new
                    {
                        store.Tick,
                        store.Value,
                        store.Bytes,
                        Place = Place.Of(store.Pc, debuggee),
                    },
            };
        }
        catch (DebugException) when (patience.IsCancellationRequested)
        {
            throw new DebugException(
                $"no store was found within {LongestSearch.Seconds} s; 'who-wrote' in the console searches on"
            );
        }
    }
}
