namespace Mn102.Emulation.Cpu;

/// <summary>Why compiled code was left.</summary>
internal enum ExitKind : byte
{
    /// <summary>The program goes on elsewhere, perhaps in another region.</summary>
    Jump,

    /// <summary>The program took a path that had not run when the region was formed.</summary>
    NewPath,

    /// <summary>The next instruction is for the interpreter: it needs the bus, or the budget is nearly spent.</summary>
    NeedsInterpreter,

    /// <summary>The next instruction is the head of a wait loop, which may be skipped.</summary>
    WaitLoop,

    /// <summary>The PSW was written, so an interrupt may have become acceptable.</summary>
    PswWritten,

    ReturnedFromInterrupt,

    DivideOverflowed,
}

internal static class ExitKinds
{
    /// <summary>Whether the run loop must look at the machine before the next instruction.</summary>
    public static bool EndsSlice(this ExitKind exit) =>
        exit is ExitKind.PswWritten or ExitKind.ReturnedFromInterrupt or ExitKind.DivideOverflowed;
}
