using Mn102.Emulation.Pins;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Chip;

/// <summary>RST: the chip is held in reset while the board drives the pin low.</summary>
internal sealed class ResetInput
{
    private readonly Pin _pin;
    private bool _requested;

    public ResetInput(Pin pin)
    {
        _pin = pin;
        pin.Watch(() =>
        {
            IsHeld = pin.BoardDrive == Drive.Low;
            _requested |= IsHeld;
        }).IsOn = true;
    }

    public bool IsHeld { get; private set; }

    public bool MayChange => _pin.MayChange;

    public void AddStateTo(StateCatalog states)
    {
        states.Add("reset/held", () => IsHeld, isHeld => IsHeld = isHeld);
        states.Add("reset/requested", () => _requested, requested => _requested = requested);
    }

    /// <summary>Whether the pin has been low since the last call, however briefly.</summary>
    public bool TakeRequest()
    {
        var requested = _requested;
        _requested = false;
        return requested;
    }
}
