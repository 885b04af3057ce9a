namespace Mn102.Emulation.Cpu;

/// <summary>Why compiled code was left.</summary>
internal enum ExitKind : byte
{
    /// <summary>The program goes on elsewhere, perhaps in another region.</summary>
    Jump,

    /// <summary>The program took a path that had not run when the region was formed.</summary>
    NewPath,

    /// <summary>The next instruction is for the interpreter: it needs the bus, or the budget is nearly spent.</summary>
    Refused,

    WaitLoop,

    /// <summary>An interrupt may have become acceptable. This kind and those after it end the slice.</summary>
    PswWritten,

    ReturnedFromInterrupt,

    DivideOverflowed,
}
