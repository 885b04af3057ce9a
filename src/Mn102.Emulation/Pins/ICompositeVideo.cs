using Mn102.Emulation.Time;

namespace Mn102.Emulation.Pins;

/// <summary>
/// Composite video on a pin: a level for every 12 MHz sample since power-on, 0 at blanking. It is a function of time
/// alone, so any stretch can be read at any moment, and again.
/// </summary>
internal interface ICompositeVideo
{
    /// <summary>Sample n is the level at tick 12n.</summary>
    const int TicksPerSample = Ticks.PerNormalCycle;

    /// <summary>
    /// The scale of a level. It is fine enough for noise, and makes one step of the chip's converter a whole number of
    /// units.
    /// </summary>
    const double UnitsPerIre = 22.4;

    /// <summary>
    /// No level is further from blanking than this, which leaves a reader room to add to it in 16 bits.
    /// </summary>
    const short MaxLevel = 20_000;

    void Read(long firstSample, Span<short> levels);
}
