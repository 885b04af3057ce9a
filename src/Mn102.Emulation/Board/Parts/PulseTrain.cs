using System.ComponentModel;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.Parts;

[Kind("pulses", "A train of pulses.")]
internal sealed record PulseTrainSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The level between pulses. Default low.")]
    public Level Idle { get; init; }

    [Description("When the first pulse begins. Default at power-on.")]
    public Interval Start { get; init; }

    [Description("The length of a pulse, then of a pause, and so on.")]
    public required Interval[] Times { get; init; }

    [Description("How many times the list is played; 0 repeats it for ever. Default 1.")]
    public int Repeat { get; init; } = 1;

    public override void Check()
    {
        if (Times.Length == 0 || Array.Exists(Times, time => time.Ticks == 0))
            throw Position.Error("'times' needs lengths that are above 0");
        if (Repeat != 1 && Times.Length % 2 != 0)
            throw Position.Error("'times' must end with a pause to be repeated");
    }

    public override BoardPart Create(IPartFiles files) => new PulseTrain(this);
}

/// <summary>Everything in the part that changes. A snapshot stores each field under its saved name.</summary>
internal sealed class PulseTrainState
{
    /// <summary>How many pulses and pauses have begun.</summary>
    [SavedAs("Edges")]
    public long Edges;
}

internal sealed class PulseTrain(PulseTrainSettings settings) : BoardPart<PulseTrainState>
{
    private BoardPin _pin = null!;
    private BoardTimer _nextEdge = null!;

    protected internal override void Attach(BoardContext board)
    {
        _pin = board.Connect(settings.Pin);
        _nextEdge = board.CreateTimer(OnEdgeDue);
        SetPin(isPulse: false);
        _nextEdge.SetAt(settings.Start.Ticks);
    }

    private void OnEdgeDue()
    {
        var (timesPlayed, index) = Math.DivRem(State.Edges, settings.Times.Length);
        State.Edges++;
        if (settings.Repeat != 0 && timesPlayed >= settings.Repeat)
        {
            SetPin(isPulse: false);
            return;
        }

        SetPin(isPulse: index % 2 == 0);
        _nextEdge.SetAfter(settings.Times[index].Ticks);
    }

    private void SetPin(bool isPulse)
    {
        var isIdleHigh = settings.Idle == Level.High;
        _pin.Set(Signal.Steady(isPulse ? !isIdleHigh : isIdleHigh));
    }
}
