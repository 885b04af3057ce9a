using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Relaxation;

/// <summary>
/// Branch relaxation: settles the size of every branch and padding of one object file. Like GNU as, it does so before
/// sections have addresses.
/// <para>
/// A branch's size depends on the distance to its target, and that distance on the sizes of the branches between. So
/// every branch starts in its shortest shape, and each pass grows those that do not reach, until a pass changes
/// nothing. Branches never shrink, which makes sure that they settle.
/// </para>
/// <para>
/// A fragment is called calculated if its size needs an <see cref="Evaluator"/>: <c>.org</c>, a <c>.space</c> whose
/// size depends on labels, or a branch whose target is more than a label plus a number.
/// </para>
/// </summary>
internal static class Relaxer
{
    /// <summary>
    /// Real programs settle in a few passes. One that has not by now holds a chain; see <see cref="ChainSolver"/>.
    /// </summary>
    private const int PassesBetweenChainSolving = 12;

    /// <summary>Branches only grow, so only padding whose size depends on itself can go on for so long.</summary>
    private const int MaxPasses = 200;

    public static void Run(ObjectFile objectFile, DiagnosticList diagnostics)
    {
        foreach (var section in objectFile.Sections)
        {
            section.Address = section.FixedAddress ?? 0;
            section.LayOut();
        }

        var calculated = Prepare(objectFile, diagnostics);
        for (var pass = 1; ; pass++)
        {
            foreach (var section in objectFile.Sections)
                section.LayOut();
            var moved = AdjustCalculated(calculated);
            var grew = false;
            foreach (var section in objectFile.Sections)
                grew |= GrowBranches(section);
            if (!grew && moved is null)
                return;

            if (pass == MaxPasses)
            {
                var location = (moved as CalculatedPadding)?.Location ?? SourceLocation.WholeFile(objectFile.Name);
                throw diagnostics.Stop(location, "the layout does not settle; a size here depends on what follows it");
            }

            if (pass % PassesBetweenChainSolving == 0)
            {
                foreach (var section in objectFile.Sections)
                    new ChainSolver(section).Solve();
            }
        }
    }

    /// <summary>Has every branch look at its target. Returns the calculated fragments.</summary>
    private static List<Fragment> Prepare(ObjectFile objectFile, DiagnosticList diagnostics)
    {
        var evaluator = new Evaluator();
        List<Fragment> calculated = [];
        foreach (var fragment in objectFile.Sections.SelectMany(section => section.Fragments))
        {
            if (fragment is BranchFragment branch)
                diagnostics.Try(() => branch.Prepare(evaluator));
            if (fragment is CalculatedPadding or BranchFragment { HasCalculatedTarget: true })
                calculated.Add(fragment);
        }

        return calculated;
    }

    /// <summary>Returns a fragment that has changed, if any has.</summary>
    private static Fragment? AdjustCalculated(List<Fragment> fragments)
    {
        Fragment? moved = null;
        var evaluator = new Evaluator();
        foreach (var fragment in fragments.ToArray())
        {
            try
            {
                var hasChanged = fragment is BranchFragment branch
                    ? branch.GrowToCalculatedTarget(evaluator)
                    : ((CalculatedPadding)fragment).Adjust(evaluator);
                if (hasChanged)
                    moved = fragment;
            }
            catch (SourceException)
            {
                // Writing the fragment reports it, when the other files' names are there to improve the message.
                fragments.Remove(fragment);
            }
        }

        if (moved is not null)
        {
            foreach (var section in fragments.Select(fragment => fragment.Section).Distinct())
                section.LayOut();
        }

        return moved;
    }

    /// <summary>
    /// One pass from the start, which renews the fragments' offsets as it goes. A target ahead still has its old
    /// offset. It is taken to move as far as the branch has, unless padding lies between, which may absorb the
    /// difference.
    /// </summary>
    private static bool GrowBranches(Section section)
    {
        var fragments = section.Fragments;
        var grew = false;
        long offset = 0;
        var nextPadding = -1;
        for (var i = 0; i < fragments.Count; i++)
        {
            var fragment = fragments[i];
            var movedBy = offset - fragment.Offset;
            fragment.Offset = offset;
            if (fragment is BranchFragment { LocalTarget: { } target } branch)
            {
                nextPadding = Math.Max(nextPadding, i);
                while (nextPadding < fragments.Count && fragments[nextPadding] is DataFragment or BranchFragment)
                    nextPadding++;

                var targetStart = target.Fragment.Offset;
                if (target.Fragment.Index > i)
                {
                    var isBeforePadding = target.Fragment.Index < nextPadding;
                    targetStart = isBeforePadding ? targetStart + movedBy : Math.Max(targetStart, offset + branch.Size);
                }

                grew |= branch.GrowToReach(targetStart + target.Offset - offset);
            }

            offset += fragment.Size;
        }

        return grew;
    }
}
