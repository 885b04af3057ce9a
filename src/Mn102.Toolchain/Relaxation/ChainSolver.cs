using Mn102.Toolchain.Objects;

namespace Mn102.Toolchain.Relaxation;

/// <summary>
/// Grows branches that push one another out of range, in close to linear time. Sizes are kept in a Fenwick tree, so
/// that every distance is always current. Alignment counts at its largest, which can only make a branch grow a little
/// early.
/// </summary>
internal sealed class ChainSolver
{
    /// <summary>More than any 8-bit branch spans.</summary>
    private const int ShortReach = 140;

    private readonly IReadOnlyList<Fragment> _fragments;
    private readonly long[] _sums;
    private readonly Stack<int> _grown = [];

    public ChainSolver(Section section)
    {
        _fragments = section.Fragments;
        _sums = new long[_fragments.Count + 1];
        foreach (var fragment in _fragments)
            Add(fragment.Index, fragment is AlignFragment align ? align.Alignment - 1 : fragment.Size);
    }

    /// <summary>
    /// Sweeps in both directions, since a chain of long branches is followed to its end by one of the two.
    /// </summary>
    public void Solve()
    {
        for (var grew = true; grew; )
        {
            grew = false;
            for (var i = _fragments.Count - 1; i >= 0; i--)
                grew |= Visit(i);
            for (var i = 0; i < _fragments.Count; i++)
                grew |= Visit(i);
        }
    }

    /// <summary>
    /// Grows a branch, and then the short ones around it, which follows their chains however they turn.
    /// </summary>
    private bool Visit(int index)
    {
        if (!Grow(index))
            return false;
        while (_grown.TryPop(out var grown))
        {
            GrowNeighbours(grown, step: -1);
            GrowNeighbours(grown, step: 1);
        }

        return true;
    }

    private void GrowNeighbours(int index, int step)
    {
        long span = 0;
        for (var i = index + step; i >= 0 && i < _fragments.Count && span <= ShortReach; i += step)
        {
            span += Math.Max(1, _fragments[i].Size);
            Grow(i);
        }
    }

    private bool Grow(int index)
    {
        if (_fragments[index] is not BranchFragment { LocalTarget: { } target } branch)
            return false;
        var before = branch.Size;
        if (!branch.GrowToReach(OffsetOf(target.Fragment.Index) + target.Offset - OffsetOf(index)))
            return false;
        Add(index, branch.Size - before);
        _grown.Push(index);
        return true;
    }

    private void Add(int index, long bytes)
    {
        for (var node = index + 1; node < _sums.Length; node += node & -node)
            _sums[node] += bytes;
    }

    private long OffsetOf(int index)
    {
        long sum = 0;
        for (var node = index; node > 0; node -= node & -node)
            sum += _sums[node];
        return sum;
    }
}
