using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>
/// Tells the two fields of a frame apart by how long after an HSYNC their VSYNC comes (manual p.201). All its state is
/// in EVOD.
/// </summary>
internal sealed class FieldDetector(Register evod)
{
    private const int CyclesPerCount = 3,
        DroppedBits = 3;

    private readonly Field _invert = evod["EOSEL"],
        _loadsFirst = evod["FRMON"],
        _isStartField = evod["EOMON"];
    private readonly Field _first = evod["FREG1"],
        _second = evod["FREG2"];

    public bool IsStartField => _isStartField.IsSet;

    /// <summary>The field whose VSYNC comes with an HSYNC, whichever the firmware chose to start on.</summary>
    public bool IsUpperField => _isStartField.IsSet != _invert.IsSet;

    /// <summary>The last two came at the same point of a line, as they do without interlace.</summary>
    public bool FieldsAreAlike => _first.Value == _second.Value;

    public void OnVsync(long cyclesSinceHsync)
    {
        var sample =
            (int)Math.Min(cyclesSinceHsync / CyclesPerCount, OsdAssumptions.FieldCounterLimit.Value) >> DroppedBits;
        var (loaded, other) = _loadsFirst.IsSet ? (_first, _second) : (_second, _first);
        loaded.Set(sample);
        _loadsFirst.Set(!_loadsFirst.IsSet);
        _isStartField.Set(sample == other.Value ? !_isStartField.IsSet : (sample < other.Value) != _invert.IsSet);
    }
}
