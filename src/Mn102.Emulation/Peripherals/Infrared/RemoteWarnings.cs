using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>The warnings of the IR receiver.</summary>
internal static class RemoteWarnings
{
    public static readonly WarningKind Divider = new("remote-divider", "Edges arrive while RMTC is 0");

    public static readonly WarningKind DividerRead = new(
        "remote-divider-read",
        "RMTC is read after a write to it, before the next edge has come"
    );

    public static readonly WarningKind Timing = new(
        "remote-timing",
        "Many gaps of a frame are neither a 0 nor a 1. Either RMTC is wrong, or the remote uses another format"
    );

    public static readonly WarningKind LeaderOverlap = new(
        "remote-leader-overlap",
        "RMLD.LD is 7, 8 or 9 in automatic mode, so the two formats' leaders cannot be told apart"
    );

    public static readonly WarningKind Overrun = new(
        "remote-overrun",
        "A byte replaces RMTR while RMIS.DAT8D is still set"
    );
}
