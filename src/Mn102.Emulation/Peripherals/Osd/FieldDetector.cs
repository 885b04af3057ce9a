using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>
/// Tells the two fields of a frame apart by how long after an HSYNC their VSYNC comes (manual p.201). That delay is
/// loaded into FREG1 and FREG2 by turns, and the field with the shorter one is the start field, unless EOSEL inverts
/// this. All its state is in EVOD.
/// </summary>
internal sealed class FieldDetector(Register evod)
{
    private const int CyclesPerCount = 3;
    private const int DroppedBits = 3;

    private readonly Field _invert = evod["EOSEL"];
    private readonly Field _loadsFirst = evod["FRMON"];
    private readonly Field _isStartField = evod["EOMON"];
    private readonly Field _first = evod["FREG1"];
    private readonly Field _second = evod["FREG2"];

    public bool IsStartField => _isStartField.IsSet;

    /// <summary>Whether this field's VSYNC came with an HSYNC. That does not depend on EOSEL.</summary>
    public bool IsUpperField => _isStartField.IsSet != _invert.IsSet;

    /// <summary>Whether the last two VSYNCs came at the same point of a line, as they do without interlace.</summary>
    public bool FieldsAreAlike => _first.Value == _second.Value;

    public void OnVsync(long cyclesSinceHsync)
    {
        var count = (int)Math.Min(cyclesSinceHsync / CyclesPerCount, OsdAssumptions.FieldCounterLimit.Value);
        var delay = count >> DroppedBits;
        var loaded = _loadsFirst.IsSet ? _first : _second;
        var other = _loadsFirst.IsSet ? _second : _first;
        loaded.Set(delay);
        _loadsFirst.Set(!_loadsFirst.IsSet);

        var isShorter = delay < other.Value;
        if (delay == other.Value)
            _isStartField.Set(!_isStartField.IsSet);
        else
            _isStartField.Set(isShorter != _invert.IsSet);
    }
}
