using Mn102.Toolchain.Objects;

namespace Mn102.Toolchain.Relaxation;

/// <summary>
/// Grows chains of branches in close to linear time.
/// <para>
/// In a chain, each branch only just reaches its target and spans another such branch. When one grows, it pushes the
/// next out of range, and so on. The <see cref="Relaxer"/> would need a pass over the whole section for each link.
/// </para>
/// <para>
/// Here the sizes of the fragments are kept in a Fenwick tree, in which changing a size and summing the sizes before
/// a fragment both take logarithmic time. So every distance is always current, and a chain can be followed link by
/// link. Alignment counts at its largest, which can only make a branch grow a little early.
/// </para>
/// </summary>
internal sealed class ChainSolver
{
    /// <summary>More than any 8-bit branch spans.</summary>
    private const int ShortReach = 140;

    private readonly IReadOnlyList<Fragment> _fragments;

    /// <summary>
    /// The Fenwick tree. Node n holds the sum of the <c>n &amp; -n</c> sizes that end with fragment n - 1.
    /// </summary>
    private readonly long[] _sums;

    /// <summary>The branches that have grown, and whose neighbours are yet to be looked at.</summary>
    private readonly Stack<int> _grown = [];

    public ChainSolver(Section section)
    {
        _fragments = section.Fragments;
        _sums = new long[_fragments.Count + 1];
        foreach (var fragment in _fragments)
            AddToSize(fragment.Index, fragment is AlignFragment align ? align.Alignment - 1 : fragment.Size);
    }

    /// <summary>
    /// Sweeps in both directions, since a chain of long branches is followed to its end by one of the two.
    /// </summary>
    public void Solve()
    {
        var grew = true;
        while (grew)
        {
            grew = false;
            for (var i = _fragments.Count - 1; i >= 0; i--)
                grew |= Visit(i);
            for (var i = 0; i < _fragments.Count; i++)
                grew |= Visit(i);
        }
    }

    /// <summary>
    /// Grows a branch, then the branches near it, then those near them. This follows a chain of short branches even if
    /// it changes direction.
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
        AddToSize(index, branch.Size - before);
        _grown.Push(index);
        return true;
    }

    private void AddToSize(int index, long bytes)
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
