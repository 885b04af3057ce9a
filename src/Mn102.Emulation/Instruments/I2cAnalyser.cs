using System.Globalization;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Instruments;

/// <summary>
/// Puts the traffic on two pins into words: S for a START, Sr for a repeated one, P for a STOP, bytes in hexadecimal,
/// and N after one that was not acknowledged.
/// </summary>
internal sealed class I2cAnalyser : IDisposable
{
    private readonly Pin _sda;
    private readonly Pin _scl;
    private readonly Pin.Watcher[] _watchers;
    private readonly Action<string> _heard;
    private I2cLines _lines;
    private bool _isBusy;

    public I2cAnalyser(Pin sda, Pin scl, Action<string> heard)
    {
        _sda = sda;
        _scl = scl;
        _heard = heard;
        Observe();
        _watchers = [sda.Watch(OnLinesChanged), scl.Watch(OnLinesChanged)];
        foreach (var watcher in _watchers)
            watcher.IsOn = true;
    }

    public void Dispose() => Array.ForEach(_watchers, watcher => watcher.Dispose());

    private I2cEvent Observe() => _lines.Observe(_scl.Level == PinLevel.High, _sda.Level == PinLevel.High);

    private void OnLinesChanged()
    {
        switch (Observe())
        {
            case I2cEvent.Start:
                _heard(_isBusy ? "Sr" : "S");
                _isBusy = true;
                break;
            case I2cEvent.Stop when _isBusy:
                _isBusy = false;
                _heard("P");
                break;
            case I2cEvent.ClockRose when _isBusy && _lines.Bit == I2cLines.AcknowledgeBit:
                _heard(_lines.Shift.ToString("X2", CultureInfo.InvariantCulture));
                if (_lines.LastBit)
                    _heard("N");
                break;
        }
    }
}
