using Mn102.Hardware;

namespace Mn102.Debugging.Dap;

/// <summary>
/// Collects what requests do to the machine, and tells the client which of its views are out of date.
/// </summary>
internal sealed class DapChanges
{
    private readonly DapConnection _connection;
    private readonly DapDialect _dialect;
    private readonly DapMemory _memory;
    private readonly List<AddressRange> _written = [];
    private bool _isEdited;

    public DapChanges(DebugSession session, DapConnection connection, DapDialect dialect, DapMemory memory)
    {
        _connection = connection;
        _dialect = dialect;
        _memory = memory;
        session.Edited += Note;
        session.Reloaded += () => Note(MemoryMap.Everything);
    }

    /// <param name="hasJumped">The CPU is somewhere else, so the call stack is out of date too.</param>
    public void Announce(bool hasJumped)
    {
        if (_dialect.TakesMemoryEvents)
        {
            foreach (var body in _written.SelectMany(_memory.EventsFor))
                _connection.Announce("memory", body);
        }

        if (_dialect.TakesInvalidatedEvents && _isEdited)
        {
            string[] areas = hasJumped ? ["stacks", "variables"] : ["variables"];
            _connection.Announce("invalidated", new { areas });
        }

        _written.Clear();
        _isEdited = false;
    }

    private void Note(AddressRange? written)
    {
        _isEdited = true;
        if (written is { Length: > 0 } range)
            _written.Add(range);
    }
}
