using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.HCounters;

/// <summary>What ends the intervals of an H counter: a number of cycles, an edge on a pin, or nothing.</summary>
internal readonly record struct HInterval(int Cycles = 0, PinFunction? Pin = null);
