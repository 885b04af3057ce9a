using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Code;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;

namespace Mn102.Debugging;

/// <summary>
/// Keeps breakpoints on their lines when edited source is built again. An editor does this for its own.
/// </summary>
internal static class BreakpointMover
{
    /// <param name="session">It has just been reloaded.</param>
    /// <param name="before">The debuggee before the reload, which has the old text of the files that were read.</param>
    public static void FollowEdits(DebugSession session, Debuggee before)
    {
        var byFile =
            from breakpoint in session.Breakpoints.All
            where breakpoint.Kind == BreakKind.Code
            let location = FileLine.Parse(breakpoint.Target)
            where location is not null
            group (Breakpoint: breakpoint, Location: location) by location.File;
        foreach (var file in byFile)
        {
            if (LinesOf(file.Key, before) is not { } oldLines)
                continue;
            if (LinesOf(file.Key, session.Debuggee) is not { } newLines)
                continue;
            var diff = new LineDiff(oldLines, newLines);
            foreach (var (breakpoint, location) in file)
            {
                var moved = location with { Line = diff.Follow(location.Line - 1) + 1 };
                if (moved != location)
                    session.Breakpoints.Move(breakpoint, moved.ToString());
            }
        }
    }

    private static string[]? LinesOf(string file, Debuggee debuggee)
    {
        try
        {
            return debuggee.Sources.LinesOf(SourceLookup.ByName(file, debuggee)[0]);
        }
        catch (DebugException)
        {
            // This build has no code from the file, so its breakpoints are pending.
            return null;
        }
    }
}
