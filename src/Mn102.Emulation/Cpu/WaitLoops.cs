using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// Skips loops that only wait. A lap is one pass through a loop. This runs one lap and compares: if registers and
/// memory are as they were, every further lap will be the same until the next alarm, so whole laps can be counted in
/// place of being run. Nothing rests on the shape of the loop.
///
/// Loops are found by trying a lap now and then, wherever the CPU is. The head of one that was worth skipping is
/// marked, and from then on a lap is tried each time the CPU gets there. A trial costs time, so a marked loop has a
/// credit, and loses its mark when trials have cost more than skips have saved.
/// </summary>
/// <param name="cpu">The processor.</param>
/// <param name="memory">Its memory.</param>
/// <param name="stepCost">How many cycles the engine runs in the time it takes to watch one instruction.</param>
internal sealed class WaitLoops(Processor cpu, Memory memory, int stepCost)
{
    public const int InterpretedStepCost = 4;
    public const int CompiledStepCost = 24;

    /// <summary>In instructions.</summary>
    private const int LongestLap = 96;

    /// <summary>Cycles between two searches.</summary>
    private const int ShortestPause = 1 << 10;
    private const int LongestPause = 1 << 19;

    private const int MostCredit = 1 << 14;

    /// <summary>
    /// Marking a loop discards the compiled code around it, so one that keeps disappointing is given up.
    /// </summary>
    private const int MostMarkings = 4;

    private readonly Dictionary<int, Loop> _loops = [];
    private readonly uint[] _registers = new uint[(int)CpuRegister.None];

    /// <summary>What each store of the lap replaced: the address, and below it the old byte.</summary>
    private readonly List<int> _overwritten = [];
    private int _pause = ShortestPause;
    private int _untilSearch = ShortestPause;

    public long SkippedCycles { get; private set; }

    /// <summary>
    /// Whether it is time to look for a loop wherever the CPU is. Searches get rarer while they find nothing.
    /// </summary>
    public bool IsSearchDue => _untilSearch <= 0;

    public void Count(int cycles) => _untilSearch -= cycles;

    /// <summary>Returns the cycles spent, which may be none.</summary>
    public int Search(int budget)
    {
        var lap = RunLap(LongestLap, budget);
        var skipped = Skip(lap, budget);
        var isWorthIt = skipped > lap.Instructions * stepCost;
        var isNewlyMarked = isWorthIt && Mark(lap);
        _pause = isNewlyMarked ? ShortestPause : Math.Min(2 * _pause, LongestPause);
        _untilSearch = _pause;
        return lap.Cycles + skipped;
    }

    /// <summary>
    /// At an address marked <see cref="CodeMarks.WaitLoop"/>. Returns the cycles spent, which may be none.
    /// </summary>
    public int RunMarked(int budget)
    {
        var head = cpu.State.Pc;
        if (!_loops.TryGetValue((int)head, out var loop) || budget <= 2 * loop.Lap.Cycles)
            return 0;

        var lap = RunLap(loop.Lap.Instructions, budget);
        var skipped = Skip(lap, budget);
        loop.Credit = Math.Min(loop.Credit + skipped - ((lap.Instructions + 1) * stepCost), MostCredit);
        if (loop.Credit < 0)
            cpu.Code.MarksAt(head) &= ~CodeMarks.WaitLoop;
        return lap.Cycles + skipped;
    }

    private bool Mark(Lap lap)
    {
        if (!_loops.TryGetValue((int)lap.Head, out var loop))
        {
            loop = new Loop();
            _loops[(int)lap.Head] = loop;
        }

        loop.Lap = lap;
        ref var marks = ref cpu.Code.MarksAt(lap.Head);
        if ((marks & CodeMarks.WaitLoop) != 0 || loop.Markings == MostMarkings)
            return false;

        loop.Markings++;
        loop.Credit = MostCredit;
        marks |= CodeMarks.WaitLoop;
        cpu.Jit?.Forget((int)lap.Head);
        return true;
    }

    private int Skip(Lap lap, int budget)
    {
        if (!lap.Repeats || budget <= lap.Cycles)
            return 0;

        // The lap that has just been run came out of the same budget.
        var laps = (budget / lap.Cycles) - 1;
        cpu.State.Instructions += (long)laps * lap.Instructions;
        SkippedCycles += laps * lap.Cycles;
        return laps * lap.Cycles;
    }

    /// <summary>
    /// Executes instructions one at a time, until the state is as it was at first or there is a reason to give up.
    /// </summary>
    private Lap RunLap(int mostInstructions, int budget)
    {
        var state = cpu.State;
        var start = state.Pc;
        var mdr = state.Mdr;
        var status = state.StatusWord;
        var warnings = cpu.Log.Count;
        state.Registers.AsSpan(0, _registers.Length).CopyTo(_registers);
        _overwritten.Clear();

        var cycles = 0;
        var count = 0;
        var head = start;
        var headRank = -1L;
        while (count < mostInstructions && cycles < budget && cpu.Code.TryGet(state.Pc, out var instruction))
        {
            var address = instruction.SumIn(state);
            if (instruction.Operation == Operation.Call)
                Remember(state.StackPointer - Processor.CallFrameSize, 3);
            else if (instruction.WritesMemory)
                Remember(address, instruction.AccessBytes);

            var spent = Interpreter.Run(state, cpu.Code, memory, budget: 1);
            if (spent == 0)
                spent = cpu.TryPoll(instruction);
            if (spent == 0)
                break;
            cycles = cycles + spent;
            count = count + 1;

            // The head of the loop is the lowest target of a backward jump in the outermost routine of the lap.
            if (
                state.Pc <= instruction.Address
                && instruction.HasFixedTarget
                && instruction.Operation != Operation.Call
            )
            {
                // A higher stack pointer ranks first, and then a lower address.
                var rank = ((long)state.StackPointer << 24) | (Alu.Mask - state.Pc);
                if (rank > headRank)
                {
                    head = state.Pc;
                    headRank = rank;
                }
            }

            if (cpu.Log.Count != warnings)
                break;
            if (state.Pc == start && state.Mdr == mdr && state.StatusWord == status && AreRegistersAndMemoryAsBefore())
                return new Lap(head, cycles, count, Repeats: true);
        }

        return new Lap(head, cycles, count, Repeats: false);
    }

    private void Remember(uint address, int bytes)
    {
        for (var i = 0; i < bytes; i++)
        {
            var at = (int)((address + i) & Alu.Mask);
            if (memory.Allows(at, PageAccess.Write))
                _overwritten.Add((at << 8) | memory.Bytes[at]);
        }
    }

    private bool AreRegistersAndMemoryAsBefore()
    {
        for (var i = 0; i < _registers.Length; i++)
        {
            if (_registers[i] != cpu.State.Registers[i])
                return false;
        }

        // A stack slot may hold several values in a lap; only what it held before the first store counts.
        for (var i = 0; i < _overwritten.Count; i++)
        {
            var address = _overwritten[i] >>> 8;
            if (memory.Bytes[address] != (byte)_overwritten[i] && !WasStoredBefore(address, i))
                return false;
        }

        return true;
    }

    private bool WasStoredBefore(int address, int store)
    {
        for (var earlier = 0; earlier < store; earlier++)
        {
            if (_overwritten[earlier] >>> 8 == address)
                return true;
        }

        return false;
    }

    private readonly record struct Lap(uint Head, int Cycles, int Instructions, bool Repeats);

    private sealed class Loop
    {
        public Lap Lap;

        /// <summary>Cycles skipped, less the cost of trying.</summary>
        public int Credit;
        public int Markings;
    }
}
