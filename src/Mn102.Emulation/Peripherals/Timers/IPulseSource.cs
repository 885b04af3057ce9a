using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>
/// A train of pulses inside the chip, such as the output of a prescaler or the underflows of an 8-bit timer.
/// <para>
/// A block that is clocked by the pulses is not called for each of them. The pulses are numbered from reset, so the
/// block can remember the <see cref="Count"/> that it last saw and subtract it from the present one. To act at a later
/// pulse, it sets an alarm for <see cref="CycleOf"/> that pulse, and sets it again after <see cref="Changed"/>.
/// </para>
/// </summary>
internal interface IPulseSource
{
    /// <summary>
    /// Raised when <see cref="CycleOf"/> starts to give other answers, and after a pulse that it could not predict.
    /// </summary>
    event Action? Changed;

    /// <summary>The number of pulses so far, including one in the present cycle.</summary>
    long Count { get; }

    /// <summary>Whether a pulse comes in the present cycle.</summary>
    bool PulsesNow { get; }

    /// <summary>
    /// The cycles between pulses, from the next pulse on. It is 0 if no pulses are coming, or if a pin times them.
    /// </summary>
    long Period { get; }

    /// <summary>Whether more pulses can come without the firmware doing anything.</summary>
    bool IsActive { get; }

    /// <summary>
    /// The cycle in which the pulse with this number comes. For a pulse that has come already it is the present cycle,
    /// and for one that cannot be predicted it is <see cref="Ticks.Never"/>.
    /// </summary>
    long CycleOf(long pulse);
}
