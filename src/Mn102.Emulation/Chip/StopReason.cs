namespace Mn102.Emulation;

/// <summary>Why <see cref="Machine.Run"/> returned.</summary>
public enum StopReason
{
    /// <summary>The given time has passed.</summary>
    For,

    /// <summary>The instruction at the given address is next.</summary>
    Until,

    /// <summary>The CPU is in HALT or STOP, nothing can wake it, and no time limit would end the wait.</summary>
    Asleep,

    /// <summary>The run was cancelled.</summary>
    Interrupted,

    /// <summary>A debugger or a test stopped it: a breakpoint, a watchpoint, a step or an instruction count.</summary>
    Break,
}
