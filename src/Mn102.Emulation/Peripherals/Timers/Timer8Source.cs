namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>What an 8-bit timer counts. <see cref="TimerAssumptions.Timer8Sources"/> gives the codes in TMnS.</summary>
internal enum Timer8Source
{
    /// <summary>The timer is the next higher byte of the timer below it.</summary>
    Cascade,

    /// <summary>Rising edges on TMnIO.</summary>
    Pin,
    Bosc4,
    Bosc64,
    Bosc256,
    Bosc512,
}
