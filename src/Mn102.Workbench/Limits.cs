using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;

namespace Mn102.Workbench;

/// <summary>How much a page may ask of the server. docs/workbench.md lists them.</summary>
internal static class Limits
{
    public const int MessageBytes = 16 << 10;
    public const int UploadBytes = 16 << 20;
    public const int UploadFiles = 64;
    public const int FileNameLetters = 255;
    public const int Tabs = 16;
    public const int Breakpoints = 1000;

    /// <summary>Typed for a serial port, and not yet sent.</summary>
    public const int UnsentBytes = 4096;

    public static void CheckRoomIn(BreakpointSet set)
    {
        if (set.All.Count >= Breakpoints)
            throw new DebugException($"there can be {Breakpoints} breakpoints at most");
    }
}
