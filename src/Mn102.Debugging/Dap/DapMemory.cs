using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Hardware;

namespace Mn102.Debugging.Dap;

/// <summary>
/// Answers the requests that read and write memory. A client may not know that two references, such as a symbol and a
/// number, are to the same bytes. So a change is announced once for each reference through which it has read them.
/// </summary>
internal sealed class DapMemory(DebugSession session)
{
    private const int MaxBytes = 1 << 20;
    private const int MaxWindows = 64;

    /// <summary>What the client has read, and through which reference. The latest comes last.</summary>
    private readonly List<Window> _windows = [];

    /// <summary>The protocol takes hexadecimal after 0x, and otherwise decimal.</summary>
    public static string Reference(long address) => address < 0 ? $"{address}" : $"0x{address:X6}";

    /// <summary>
    /// The address that a request names. It does not wrap, so an address outside the address space stays outside.
    /// </summary>
    public long AddressOf(JsonFields arguments) => BaseOf(arguments) + (arguments.Number("offset") ?? 0);

    public object Read(JsonFields arguments)
    {
        var address = AddressOf(arguments);
        var count = arguments.Number("count", 0, MaxBytes);
        var readable = address < 0 ? 0 : (int)Math.Clamp(MemoryMap.Everything.End - address, 0, count);
        if (readable > 0)
            Remember(arguments, new AddressRange((int)address, (int)address + readable));
        return new
        {
            address = Reference(address),
            data = readable == 0 ? "" : Convert.ToBase64String(session.Debuggee.Machine.Peek((int)address, readable)),

            // This is how far the client must skip for a read to succeed.
            unreadableBytes = address < 0 ? Math.Min(-address, count) : count - readable,
        };
    }

    public object Write(JsonFields arguments)
    {
        var bytes = Convert.FromBase64String(arguments.RequiredText("data"));
        var address = AddressOf(arguments);
        if (address is < 0 or > MemoryMap.AddressMask)
            throw new DebugException($"{Reference(address)} is not ROM or RAM");
        session.Poke((int)address, bytes);
        return new { bytesWritten = bytes.Length };
    }

    /// <summary>The bodies of the memory events for a change.</summary>
    public IEnumerable<object> EventsFor(AddressRange changed) =>
        _windows
            .Where(window => window.Read.Overlaps(changed))
            .Prepend(new Window(Reference(changed.Start), changed.Start, changed))
            .Select(each => new
            {
                memoryReference = each.Reference,
                offset = changed.Start - each.Base,
                count = changed.Length,
            })
            .Distinct();

    private long BaseOf(JsonFields arguments)
    {
        var value = DebugExpression
            .ParseAddress(arguments.RequiredText("memoryReference"), session.Debuggee)
            .Evaluate();
        return Math.Clamp(value, -JsonFields.ExactNumberLimit, JsonFields.ExactNumberLimit);
    }

    private void Remember(JsonFields arguments, AddressRange read)
    {
        var window = new Window(arguments.RequiredText("memoryReference"), BaseOf(arguments), read);
        _windows.Remove(window);
        _windows.Add(window);
        if (_windows.Count > MaxWindows)
            _windows.RemoveAt(0);
    }

    private sealed record Window(string Reference, long Base, AddressRange Read);
}
