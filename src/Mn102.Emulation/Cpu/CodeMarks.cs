namespace Mn102.Emulation.Cpu;

/// <summary>
/// What has been learnt about an address by running. Addresses 64 KB apart share their marks, so a mark is a hint: it
/// decides how code is run, never what it does.
/// </summary>
[Flags]
internal enum CodeMarks : byte
{
    None = 0,

    /// <summary>Compiled code can be entered here.</summary>
    Entry = 1,

    /// <summary>A loop through here has been seen to wait.</summary>
    WaitLoop = 2,

    Called = 4,

    /// <summary>Reached by <c>JMP (An)</c>.</summary>
    JumpedTo = 8,

    /// <summary>The instruction has needed more than plain memory.</summary>
    UsesBus = 16,
}
