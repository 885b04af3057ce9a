using System.Runtime.InteropServices;
using Mn102.Debugging.Tracking;

namespace Mn102.Debugging.Analysis;

/// <summary>How often each instruction of one run was executed, and how often it branched.</summary>
internal sealed class ExecutionCounts
{
    private readonly Dictionary<int, (long Runs, long Jumps)> _counts = [];

    public (long Runs, long Jumps) this[int address] => _counts.GetValueOrDefault(address);

    public void Add(in CpuStep step, int length)
    {
        ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(_counts, step.From.Pc, out _);
        count.Runs++;
        if (step.To.Pc != step.From.Pc + length)
            count.Jumps++;
    }
}
