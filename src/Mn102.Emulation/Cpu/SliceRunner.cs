namespace Mn102.Emulation.Cpu;

/// <summary>
/// Runs instructions that touch only registers and plain memory, in the fastest way there is for each stretch: skipped
/// as a wait loop, as compiled code, or interpreted. All three stop at the same instruction.
/// </summary>
internal sealed class SliceRunner(CpuState state, CodeCache code, Memory memory, WaitLoops waitLoops, IJit? compiler)
{
    /// <summary>The interpreter is stopped this often, so that the PC can be sampled.</summary>
    private readonly int _mostInterpreted = compiler?.Settings.SampleCycles ?? int.MaxValue;
    private readonly int _leastToEnter = compiler?.Settings.LeastBudget ?? 0;
    private readonly bool _isEager = compiler?.Settings.IsEager ?? false;

    /// <summary>Returns the cycles spent; 0 if the first instruction needs the <see cref="Processor"/>.</summary>
    public int Run(in DecodedInstruction first, int budget)
    {
        if (_isEager && budget == 1)
            return compiler!.RunSingle(first);

        var spent = waitLoops.IsSearchDue ? waitLoops.Search(budget) : 0;
        if (spent == 0 && !IsBusAccess(first))
            spent = budget - RunDown(budget);

        // A loop may consist of nothing but bus accesses, so those count too.
        waitLoops.Count(Math.Max(spent, first.Cycles));
        return spent;
    }

    /// <summary>Spares a register access the attempt to run it here. At a wait loop, it may yet be skipped.</summary>
    private bool IsBusAccess(in DecodedInstruction instruction) =>
        (code.MarksAt(instruction.Address) & (CodeMarks.UsesBus | CodeMarks.WaitLoop)) == CodeMarks.UsesBus
        && instruction.AccessBytes > 0
        && !memory.Allows((int)instruction.SumIn(state), PageAccess.Read);

    /// <summary>Returns what is left of the budget.</summary>
    private int RunDown(int left)
    {
        var stops = CodeMarks.WaitLoop | CodeMarks.Entry;
        do
        {
            if (_isEager)
                compiler!.CompileHere();
            if (left < _leastToEnter)
                stops &= ~CodeMarks.Entry;
            var marks = code.MarksAt(state.Pc) & stops;
            var exit = ExitKind.Refused;
            if ((marks & CodeMarks.WaitLoop) != 0)
            {
                // What is left after skipping is less than two laps, and not worth stopping in.
                var skipped = waitLoops.SkippedCycles;
                left -= waitLoops.RunMarked(left);
                if (waitLoops.SkippedCycles != skipped)
                    stops = CodeMarks.None;
            }
            else if (marks != CodeMarks.None)
            {
                left -= compiler!.Run(left, out exit);
                if (exit >= ExitKind.PswWritten)
                    break;
                if (exit == ExitKind.WaitLoop)
                    continue;
                if (exit == ExitKind.Refused && left <= IJit.LongestStretch && !_isEager)
                    stops &= ~CodeMarks.Entry;
            }

            if (left <= 0)
                break;
            var start = state.Pc;
            var allowed = Math.Min(left, _mostInterpreted);
            var spent = Interpreter.Run(state, code, memory, allowed, stops);
            if (spent == 0)
                break;
            left -= spent;
            compiler?.CountInterpreted(start, spent, exit);
            if (spent < allowed && (code.MarksAt(state.Pc) & stops) == 0)
                break;
        } while (left > 0);

        return left;
    }
}
