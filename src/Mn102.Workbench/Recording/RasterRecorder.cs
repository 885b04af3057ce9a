using Mn102.Debugging.Inspection;
using Mn102.Debugging.Tracking;
using Mn102.Emulation.Peripherals.Osd;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Records when the CPU ran and in which interrupt, when the OSD's DMA stopped it, and what it wrote to the chip's
/// registers.
/// </summary>
internal sealed class RasterRecorder : IDisposable
{
    private static readonly AddressRange[] Registers = [MemoryMap.TvRegisters, MemoryMap.CoreRegisters];

    private readonly Debuggee _debuggee;
    private readonly RowDma _dma;
    private readonly long _keptTicks;
    private readonly Queue<CpuRun> _runs = [];
    private CpuRun _currentRun;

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

    internal interface ITimed
    {
        long Tick { get; }
    }

    public IEnumerable<CpuRun> Runs => _runs.Append(_currentRun).Where(run => run.End > run.Tick);

    public Queue<DmaFetch> Fetches { get; } = [];

    public Queue<InterruptTaken> Entries { get; } = [];

    public Queue<RegisterStore> Writes { get; } = [];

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
            Add(Entries, new InterruptTaken(now, interrupt!, step.From.Pc));
        if (now != _currentRun.End || interrupt != _currentRun.Interrupt)
        {
            Add(_runs, _currentRun);
            _currentRun = new CpuRun(now, now, interrupt);
        }

        _currentRun = _currentRun with { End = now + (step.Cycles * TicksPerCycle) };
    }

    private void OnFetch(Layer layer, OsdRow row, int cycles)
    {
        var now = _debuggee.Now;
        Add(Fetches, new DmaFetch(now, now + (cycles * TicksPerCycle), layer, row.Address, cycles));
    }

    private void OnAccess(int address, int bytes, bool isWrite, int value)
    {
        if (isWrite && _debuggee.RegisterAt(address) is not null)
            Add(Writes, new RegisterStore(_debuggee.Now, _debuggee.Pc, address, bytes, value));
    }

    private void Add<T>(Queue<T> events, T added)
        where T : ITimed
    {
        while (events.TryPeek(out var oldest) && oldest.Tick < added.Tick - _keptTicks)
            events.Dequeue();
        events.Enqueue(added);
    }

    /// <summary>Instructions without a gap, in one interrupt's handler or in none.</summary>
    internal readonly record struct CpuRun(long Tick, long End, string? Interrupt) : ITimed;

    internal readonly record struct DmaFetch(long Tick, long End, Layer Layer, int Address, int Cycles) : ITimed;

    internal readonly record struct InterruptTaken(long Tick, string Interrupt, int Pc) : ITimed;

    internal readonly record struct RegisterStore(long Tick, int Pc, int Address, int Bytes, int Value) : ITimed;
}
