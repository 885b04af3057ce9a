using System.Runtime.CompilerServices;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// Runs a slice: the instructions from now until the budget of cycles is spent or one of them needs the
/// <see cref="Processor"/>.
///
/// There are three ways to run them, and all three stop at the same instruction in the same state: interpreted, as
/// compiled code, or skipped as a wait loop. <see cref="CodeMarks"/> tell at which addresses one of the last two can
/// take over. The interpreter runs until it jumps to such an address, and takes over again wherever the others leave
/// off.
/// </summary>
internal sealed class SliceRunner(CpuState state, CodeCache code, Memory memory, WaitLoops waitLoops, IJit? jit)
{
    /// <summary>The interpreter is stopped this often, so that the PC can be sampled.</summary>
    private readonly int _mostInterpreted = jit?.Settings.SampleCycles ?? int.MaxValue;
    private readonly int _leastToEnter = jit?.Settings.LeastBudget ?? 0;
    private readonly bool _isEager = jit?.Settings.IsEager ?? false;

    /// <summary>Returns the cycles spent; 0 if the first instruction needs the <see cref="Processor"/>.</summary>
    public int Run(in DecodedInstruction first, int budget)
    {
        if (_isEager && budget == 1)
            return jit!.RunSingle(first);

        var spent = waitLoops.IsSearchDue ? waitLoops.Search(budget) : 0;
        if (spent == 0 && !IsBusAccess(first))
            spent = budget - RunUntilStopped(budget);

        // A loop may consist of nothing but bus accesses, so those count too.
        waitLoops.Count(Math.Max(spent, first.Cycles));
        return spent;
    }

    /// <summary>
    /// Whether the instruction is known to reach a peripheral, so that trying to run it here would be a waste. The head
    /// of a wait loop is tried all the same, as the loop may be skipped.
    /// </summary>
    private bool IsBusAccess(in DecodedInstruction instruction) =>
        (code.MarksAt(instruction.Address) & (CodeMarks.UsesBus | CodeMarks.WaitLoop)) == CodeMarks.UsesBus
        && instruction.AccessBytes > 0
        && !memory.Allows((int)instruction.SumIn(state), PageAccess.Read);

    /// <summary>
    /// Takes turns between the fast ways and the interpreter, until the budget is spent or the processor is needed.
    /// Returns what is left of the budget.
    /// </summary>
    private int RunUntilStopped(int left)
    {
        // The marks at which the interpreter hands over. Each is dropped once it can no longer pay in this slice.
        var stops = CodeMarks.WaitLoop | CodeMarks.Entry;
        do
        {
            if (_isEager)
                jit!.CompileHere();
            if (left < _leastToEnter)
                stops &= ~CodeMarks.Entry;

            // First a fast way, if one starts here.
            var marks = code.MarksAt(state.Pc) & stops;
            var exit = ExitKind.NeedsInterpreter;
            if ((marks & CodeMarks.WaitLoop) != 0)
            {
                var skippedBefore = waitLoops.SkippedCycles;
                left -= waitLoops.RunMarked(left);

                // Less than two laps are left after a skip, which is too little to hand over for.
                if (waitLoops.SkippedCycles != skippedBefore)
                    stops = CodeMarks.None;
            }
            else if (marks != CodeMarks.None)
            {
                left -= jit!.Run(left, out exit);
                if (exit.EndsSlice())
                    break;
                if (exit == ExitKind.WaitLoop)
                    continue;

                var ranOutOfBudget = exit == ExitKind.NeedsInterpreter && left <= IJit.LongestStretch;
                if (ranOutOfBudget && !_isEager)
                    stops &= ~CodeMarks.Entry;
            }

            // Then the interpreter, up to the next mark.
            if (left <= 0 || !Interpret(ref left, stops, exit))
                break;
        } while (left > 0);

        return left;
    }

    /// <summary>Takes what it spends from the budget. Returns false if it stopped for the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Interpret(ref int left, CodeMarks stops, ExitKind lastExit)
    {
        var start = state.Pc;
        var allowed = Math.Min(left, _mostInterpreted);
        var spent = Interpreter.Run(state, code, memory, allowed, stops);
        if (spent == 0)
            return false;

        left -= spent;
        jit?.CountInterpreted(start, spent, lastExit);
        return spent >= allowed || (code.MarksAt(state.Pc) & stops) != 0;
    }
}
