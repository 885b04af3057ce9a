namespace Mn102.Hardware.Pins;

/// <summary>
/// How the chip drives a pin in one of its modes. The rules are inferred from the labels of the manual's port figures.
/// </summary>
internal enum DriveRule
{
    /// <summary>PnOUT while PnDIR is 1. Input functions leave the port's driver like this.</summary>
    Port,

    /// <summary>The function's output while PnDIR is 1.</summary>
    Timer,

    /// <summary>The function's output, whatever PnDIR holds.</summary>
    Output,

    /// <summary>Low while the function is low, otherwise undriven.</summary>
    PullsLow,

    /// <summary>Undriven, and PnIN reads 0.</summary>
    Analog,

    /// <summary>A mode value that the manual reserves or does not list: an input.</summary>
    Reserved,
}

/// <summary>One value of a pin's mode field.</summary>
/// <param name="Function">The pin's main job in this mode; null for a plain port.</param>
/// <param name="Rule">How it is driven.</param>
internal sealed record PinMode(PinFunction? Function, DriveRule Rule)
{
    /// <summary>
    /// The signal that drives the pin: <see cref="Function"/> itself, but for a serial data pin that works both ways.
    /// </summary>
    public PinFunction? Output { get; init; } = Function;

    /// <summary>The PCNT0 field that must be 1 for the pin to be driven at all.</summary>
    public string? EnabledBy { get; init; }

    /// <summary>The PCNT0 field that makes the output open drain.</summary>
    public string? OpenDrainBy { get; init; }

    /// <summary>The OSD1 field that turns a DAC output into a digital one.</summary>
    public string? DigitalBy { get; init; }
}

/// <summary>A port pin and its modes. Mode 0, the plain port, is left out of <see cref="Modes"/>.</summary>
internal sealed record PinDefinition(string Name, string? ModeField = null, params PinMode[] Modes)
{
    public int Port => Name[1] - '0';

    public int Bit => Name[2] - '0';

    /// <summary>A second bit of the same mode register that selects mode 1 as well.</summary>
    public string? OtherModeField { get; init; }

    public bool IsOpenDrain { get; init; }
}

/// <summary>Which pin feeds an input of a block, and when.</summary>
/// <param name="Function">The input.</param>
/// <param name="Pin">Its pin.</param>
/// <param name="Mode">The only pin mode in which it is connected; null for all modes.</param>
/// <param name="EnabledBy">A PCNT0 field that must be 1 too.</param>
internal sealed record InputRoute(PinFunction Function, string Pin, int? Mode = null, string? EnabledBy = null);
