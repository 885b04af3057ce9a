using Mn102.Emulation.Cpu;
using Mn102.Emulation.Jit.Emit;
using Mn102.Emulation.Jit.Regions;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit;

/// <summary>
/// Turns the code that the interpreter spends its time in into host code, and runs it.
///
/// The interpreter's PC is sampled, and a routine with many samples is a hot spot. The hottest becomes a region: a
/// graph of its instructions, with the small routines that it calls copied in. A region is compiled to one .NET method
/// on a second thread, and can be entered at several addresses, its entries. Regions/ forms and analyses the graph, and
/// Emit/ writes the method.
///
/// Like the interpreter's loop, compiled code touches only CPU registers and plain memory, and starts no instruction
/// past its budget of cycles. It leaves anything else to the interpreter. So the moment at which a region becomes ready
/// cannot show in a run.
/// </summary>
internal sealed unsafe class JitCompiler(Processor cpu, Memory memory, JitSettings settings) : IJit
{
    /// <summary>What leaving compiled code and coming back costs, in interpreted cycles.</summary>
    private const int DetourCycles = 24;

    /// <summary>A longer routine is inlined if it has at least this fraction of its caller's samples.</summary>
    private const int WarmFraction = 16;

    /// <summary>Code that keeps changing is left to the interpreter even by eager settings.</summary>
    private const int MostEagerCompilations = 4;

    private static bool s_hasStartedJit;

    private readonly HotSpots _hotSpots = new(cpu.Code, settings.HotSamples);
    private int _untilSample = settings.QuietCycles;
    private RegionCache? _regions;
    private Workspace? _workspace;
    private Region? _lastLeft;
    private CompileJob? _job;

    public JitSettings Settings => settings;

    /// <summary>Instructions that ran as compiled code.</summary>
    public long Instructions { get; private set; }

    public int Compilations { get; private set; }

    public int CachedInstructions => _regions?.Instructions ?? 0;

    private RegionCache Regions => _regions ??= new RegionCache(cpu.Code, memory, settings.CacheInstructions);

    /// <summary>Drops the regions that include a byte of code.</summary>
    public void Forget(int address) => _regions?.ForgetCodeAt(address);

    /// <summary>
    /// Runs from region to region, if the PC is at an entry. Returns the cycles spent, which may be none.
    /// </summary>
    public int Run(int budget, out ExitKind exit)
    {
        exit = ExitKind.NeedsInterpreter;
        return _regions?.At(cpu.State.Pc) is { } region ? Run(region, budget, out exit) : 0;
    }

    /// <summary>
    /// Compiles one instruction and runs it. Returns its cycles, or 0 if it needs more than compiled code does.
    /// </summary>
    public int RunSingle(in DecodedInstruction instruction)
    {
        if (
            new RegionBuilder(cpu, memory, settings, instruction.Address, _ => false).BuildSingle(instruction)
            is not { } region
        )
        {
            return 0;
        }
        OpenWorkspace();
        RegionEmitter.Compile(region);
        return Run(region, budget: 1, out _);
    }

    /// <summary>Notes time spent in the interpreter.</summary>
    /// <param name="start">Where it began.</param>
    /// <param name="cycles">How long it ran.</param>
    /// <param name="exit">
    /// Why compiled code had left off there; <see cref="ExitKind.NeedsInterpreter"/> if it had not.
    /// </param>
    public void CountInterpreted(uint start, int cycles, ExitKind exit)
    {
        _untilSample -= exit == ExitKind.NeedsInterpreter ? cycles : cycles + DetourCycles;
        if (_untilSample <= 0)
            Sample(start, exit);
    }

    /// <summary>For eager settings: compiles the code at the PC now, unless that has been done.</summary>
    public void CompileHere()
    {
        var pc = cpu.State.Pc;
        if (Regions.At(pc) is not null || !cpu.Code.TryGet(pc, out _))
            return;
        var isCalled = (cpu.Code.MarksAt(pc) & (CodeMarks.Called | CodeMarks.JumpedTo)) != 0;
        if (!isCalled && Regions.Covers((int)pc))
            return;

        var spot = _hotSpots[pc];
        spot.Compilations++;
        if (spot.Compilations <= MostEagerCompilations)
            Start(new RegionBuilder(cpu, memory, settings, pc, _ => true).Build(new HotSpot(pc)));
    }

    private int Run(Region region, int budget, out ExitKind exit)
    {
        var state = cpu.State;
        var workspace = _workspace!;
        var regions = _regions;
        var counter = BudgetCounter.Of(budget);
        var next = state.Pc;
        workspace.Load(state);
        fixed (byte* bytes = memory.Bytes)
        {
            while (true)
            {
                counter = region.Code!((long)workspace.Start, (long)bytes, counter, next);
                next = workspace[Slot.Exit];

                // The exit word is the next address, with the ExitKind in the bits above it. ExitKind.Jump is 0, so
                // after any other exit the word is no valid address, matches no entry, and ends this loop.
                if (regions?.At(next) is not { } following)
                    break;
                region = following;
            }
        }

        workspace.Store(state);
        state.Pc = next & Alu.Mask;
        state.Instructions += BudgetCounter.Instructions(counter);
        Instructions += BudgetCounter.Instructions(counter);
        exit = (ExitKind)(next >> Workspace.ExitKindShift);
        if (exit == ExitKind.NewPath)
            _lastLeft = region;
        else if (exit is ExitKind.ReturnedFromInterrupt or ExitKind.DivideOverflowed)
            cpu.Report(workspace[Slot.Reported], isReturn: exit == ExitKind.ReturnedFromInterrupt);
        return budget - BudgetCounter.CyclesLeft(counter);
    }

    /// <summary>
    /// Charges a sample to the routine whose compilation would have saved the time, and starts the next compilation if
    /// one is due.
    /// </summary>
    private void Sample(uint address, ExitKind exit)
    {
        _untilSample = settings.SampleCycles;
        if (settings.IsEager)
            return;
        if (exit == ExitKind.NewPath && _hotSpots[_lastLeft!.Routine] is { IsTooLong: false } spot)
        {
            // The region lacks a path, so its routine is to be compiled again.
            _hotSpots.AddSample(spot, spot.Seed, isWanted: true, isLanding: false);
        }
        else if (exit is ExitKind.Jump or ExitKind.NewPath)
        {
            // Compiled code jumped here and found no entry.
            _hotSpots.AddSample(_hotSpots.Around(address), address, isWanted: true, isLanding: true);
        }
        else if (_regions?.Covers((int)address) != true)
        {
            _hotSpots.AddSample(_hotSpots.Around(address), address, isWanted: false, isLanding: false);
        }

        if (_job is { IsDone: false })
            return;
        if (_job?.Finish() is { } compiled)
            Regions.Publish(compiled);
        _job = null;
        while (_job is null && _hotSpots.Any)
            StartHottest();
    }

    private void StartHottest()
    {
        // .NET's own compiler takes long to start, so it first gets a NOP to compile. Meanwhile more paths of the
        // program run, and the first real region can include them.
        if (settings.InBackground && !Interlocked.Exchange(ref s_hasStartedJit, true))
        {
            var nop = DecodedInstruction.Nop;
            _job = new CompileJob(new RegionBuilder(cpu, memory, settings, nop.Address, _ => false).BuildSingle(nop)!);
            return;
        }

        var spot = _hotSpots.TakeHottest();
        var isWanted = spot.IsWanted;
        spot.IsWanted = false;
        if (!isWanted && Regions.Covers((int)spot.Seed))
            return;

        spot.Compilations++;
        bool IsWarm(uint routine) => _hotSpots.AllSamplesOf(routine) * WarmFraction >= spot.AllSamples;
        var region = new RegionBuilder(cpu, memory, settings, spot.Routine, IsWarm).Build(spot);

        // A small routine without a loop is better inlined when its caller gets hot.
        if (isWanted || region.Size > Inliner.Small || region.Nodes.Exists(JumpsBack))
            Start(region);
    }

    private static bool JumpsBack(Node node) =>
        node.Instruction.Operation != Operation.Return && node.Taken?.Target?.Address <= node.Address;

    private void Start(Region region)
    {
        if (region.Size == 0)
            return;
        OpenWorkspace();
        Regions.Add(region);

        // Decoding ahead may have found code in a page that the region had already taken for plain.
        foreach (var page in region.DataPages.Keys)
            Regions.CheckDataPage(page);
        Compilations++;
        if (settings.InBackground)
        {
            _job = new CompileJob(region);
            return;
        }

        RegionEmitter.Compile(region);
        Regions.Publish(region);
    }

    private void OpenWorkspace()
    {
        if (_workspace is not null)
            return;
        _workspace = new Workspace(memory);
        cpu.Code.Forgotten += Forget;
        memory.PageChanged += page =>
        {
            _workspace.Update(page);
            _regions?.CheckDataPage(page);
        };
    }
}
