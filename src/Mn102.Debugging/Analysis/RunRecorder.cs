using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Hardware;
using Mn102.Images;

namespace Mn102.Debugging.Analysis;

/// <summary>Sees every step of one machine, and gathers what an <see cref="AnalysisRequest"/> asks for.</summary>
internal sealed class RunRecorder
{
    private readonly Machine _machine;
    private readonly Profiler? _profiler;
    private readonly Tracer? _tracer;
    private readonly long _firstCycle;
    private long _busyCycles;
    private long _stackTop;

    public RunRecorder(AnalysisRequest request, Machine machine, TextWriter? trace)
    {
        _machine = machine;
        _firstCycle = machine.Cycles;
        Map = new ProgramMap(machine.Image);
        Code = new CodeView(machine, Map);
        if (request.Coverage is not null)
            Counts = new ExecutionCounts();
        if (request.Profile is not null || request.Folded is not null)
        {
            var start = machine.Instructions == 0 ? machine.Registers.Pc : MemoryMap.ResetEntry;
            _profiler = new Profiler(Calls, Map, start);
        }

        if (trace is not null)
            _tracer = new Tracer(machine, trace, request.TraceKinds, Map, Code);
        new CallTracker(machine).Stepped += OnStep;
    }

    public FirmwareImage Image => _machine.Image;

    public ProgramMap Map { get; }

    public CodeView Code { get; }

    /// <summary>Null unless coverage is wanted.</summary>
    public ExecutionCounts? Counts { get; }

    public CallNode Calls { get; } = new("");

    public Extreme? WorstLatency { get; private set; }

    public Extreme? DeepestStack { get; private set; }

    /// <summary>Ends the recording. Returns false if it had ended already.</summary>
    public bool Stop()
    {
        if (_machine.Cpu.Observer is null)
            return false;
        _machine.Cpu.Observer = null;
        var idleCycles = _machine.Cycles - _firstCycle - _busyCycles;
        if (idleCycles > 0)
            Calls.Child(Profile.Idle).Cycles = idleCycles;
        return true;
    }

    private void OnStep(in CpuStep step)
    {
        _busyCycles += step.Cycles;
        _profiler?.Add(step);
        _tracer?.Add(step);
        if (step.IsInterruptEntry)
            MeasureLatency(step);
        else if (Counts is not null && _machine.Cpu.TryDecode(step.From.Pc, out var instruction))
            Counts.Add(step, instruction.Form.Length);

        var stackPointer = _machine.Cpu.StackPointer;
        _stackTop = Math.Max(_stackTop, stackPointer);
        var depth = _stackTop - stackPointer;
        if (stackPointer != 0 && depth > (DeepestStack?.Amount ?? 0))
            DeepestStack = new Extreme(depth, $"A3 = 0x{stackPointer:X6} at {Map.Describe(step.To.Pc)}");
    }

    private void MeasureLatency(in CpuStep entry)
    {
        var cycles = Tracer.LatencyOf(_machine, entry);
        if (cycles <= (WorstLatency?.Amount ?? 0))
            return;
        var group = entry.To.Frame!.Interrupt;
        WorstLatency = new Extreme(cycles, $"for {group}, taken before {Map.Describe(entry.From.Pc)}");
    }
}
