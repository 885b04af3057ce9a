using Mn102.Debugging.Inspection;
using Mn102.Debugging.Tracking;
using Mn102.Emulation.Peripherals.Osd;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Notes when the CPU ran and in what, when the OSD's DMA stopped it, and what it wrote to the chip's registers.
/// </summary>
internal sealed class RasterRecorder : IDisposable
{
    private static readonly AddressRange[] Registers = [MemoryMap.TvRegisters, MemoryMap.CoreRegisters];

    private readonly Debuggee _debuggee;
    private readonly RowDma _dma;
    private readonly long _keptTicks;
    private readonly Queue<Run> _runs = [];
    private Run _open;

    public RasterRecorder(Debuggee debuggee, long keptTicks)
    {
        _debuggee = debuggee;
        _keptTicks = keptTicks;
        _dma = debuggee.Machine.Chip!.Osd.Dma;
        foreach (var range in Registers)
            debuggee.Machine.Memory.Watch(range, reads: false, writes: true);
        debuggee.Machine.Memory.Accessed += OnAccess;
        debuggee.Calls.Stepped += OnStep;
        _dma.Fetching += OnFetch;
    }

    internal interface IEvent
    {
        long Tick { get; }
    }

    public IEnumerable<Run> Runs => _runs.Append(_open).Where(run => run.End > run.Tick);

    public Queue<Fetch> Fetches { get; } = [];

    public Queue<Entry> Entries { get; } = [];

    public Queue<Write> Writes { get; } = [];

    private long TicksPerCycle => _debuggee.Machine.Scheduler.Clock.TicksPerCycle;

    public void Dispose()
    {
        foreach (var range in Registers)
            _debuggee.Machine.Memory.Unwatch(range, reads: false, writes: true);
        _debuggee.Machine.Memory.Accessed -= OnAccess;
        _debuggee.Calls.Stepped -= OnStep;
        _dma.Fetching -= OnFetch;
    }

    private static string? InterruptOf(Frame? frame)
    {
        while (frame is { Interrupt: null, InterruptDepth: > 0 })
            frame = frame.Outer;
        return frame?.Interrupt;
    }

    private void OnStep(in CpuStep step)
    {
        var now = _debuggee.Now;
        var isEntry = step.Operation is null;
        var interrupt = InterruptOf(isEntry ? step.To.Frame : step.From.Frame);
        if (isEntry)
            Add(Entries, new Entry(now, interrupt!, step.From.Pc));
        if (now != _open.End || interrupt != _open.Interrupt)
        {
            Add(_runs, _open);
            _open = new Run(now, now, interrupt);
        }

        _open = _open with { End = now + (step.Cycles * TicksPerCycle) };
    }

    private void OnFetch(Layer layer, OsdRow row, int cycles) =>
        Add(Fetches, new Fetch(_debuggee.Now, _debuggee.Now + (cycles * TicksPerCycle), layer, row.Address, cycles));

    private void OnAccess(int address, int bytes, bool isWrite, int value)
    {
        if (isWrite && _debuggee.RegisterAt(address) is not null)
            Add(Writes, new Write(_debuggee.Now, _debuggee.Pc, address, bytes, value));
    }

    private void Add<T>(Queue<T> events, T added)
        where T : IEvent
    {
        while (events.TryPeek(out var oldest) && oldest.Tick < added.Tick - _keptTicks)
            events.Dequeue();
        events.Enqueue(added);
    }

    /// <summary>Instructions without a gap, in one interrupt's handler or in none.</summary>
    internal readonly record struct Run(long Tick, long End, string? Interrupt) : IEvent;

    internal readonly record struct Fetch(long Tick, long End, Layer Layer, int Address, int Cycles) : IEvent;

    internal readonly record struct Entry(long Tick, string Interrupt, int Pc) : IEvent;

    internal readonly record struct Write(long Tick, int Pc, int Address, int Bytes, int Value) : IEvent;
}
