using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Relaxation;

/// <summary>
/// Settles the size of every branch and padding of one file. Like GNU as, it does so before sections have addresses.
/// </summary>
internal static class Relaxer
{
    /// <summary>
    /// Real programs settle in a few passes. One that has not by now holds a chain, which would take a pass for each
    /// link.
    /// </summary>
    private const int PassesBetweenChainSolving = 12;

    /// <summary>Branches only grow, so only padding that chases its own end can go on for so long.</summary>
    private const int MaxPasses = 200;

    public static void Run(ObjectFile objectFile, DiagnosticList diagnostics)
    {
        foreach (var section in objectFile.Sections)
        {
            section.Address = section.FixedAddress ?? 0;
            section.LayOut();
        }

        var evaluator = new Evaluator();
        List<Fragment> calculated = [];
        foreach (var fragment in objectFile.Sections.SelectMany(section => section.Fragments))
        {
            if (fragment is BranchFragment branch)
                diagnostics.Try(() => branch.Prepare(evaluator));
            if (fragment is CalculatedPadding or BranchFragment { HasCalculatedTarget: true })
                calculated.Add(fragment);
        }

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

    /// <summary>Returns a fragment that has changed, if any has.</summary>
    private static Fragment? AdjustCalculated(List<Fragment> fragments)
    {
        Fragment? moved = null;
        var evaluator = new Evaluator();
        foreach (var fragment in fragments.ToArray())
        {
            try
            {
                if (
                    fragment is BranchFragment branch
                        ? branch.GrowToCalculatedTarget(evaluator)
                        : ((CalculatedPadding)fragment).Adjust(evaluator)
                )
                {
                    moved = fragment;
                }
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
    /// One pass from the start. A target ahead is taken to move by what has been added so far, unless padding lies
    /// between, which may absorb it.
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
            var stretch = offset - fragment.Offset;
            fragment.Offset = offset;
            if (fragment is BranchFragment { LocalTarget: { } target } branch)
            {
                nextPadding = Math.Max(nextPadding, i);
                while (nextPadding < fragments.Count && fragments[nextPadding] is DataFragment or BranchFragment)
                    nextPadding++;

                var home = target.Fragment.Offset;
                if (target.Fragment.Index > i)
                    home = target.Fragment.Index < nextPadding ? home + stretch : Math.Max(home, offset + branch.Size);
                grew |= branch.GrowToReach(home + target.Offset - offset);
            }

            offset += fragment.Size;
        }

        return grew;
    }
}
