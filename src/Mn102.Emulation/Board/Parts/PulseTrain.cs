using System.ComponentModel;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.Parts;

internal enum Level
{
    Low,
    High,
}

[Kind("pulses", "A train of pulses.")]
internal sealed record PulseTrainSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The level between pulses. Default low.")]
    public Level Idle { get; init; }

    [Description("When the first begins. Default at power-on.")]
    public Interval Start { get; init; }

    [Description("The length of a pulse, then of a pause, and so on.")]
    public required Interval[] Times { get; init; }

    [Description("How often to play them; 0 for ever. Default 1.")]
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

internal sealed class PulseTrainState
{
    [SavedAs("Edges")]
    public long Edges;
}

internal sealed class PulseTrain(PulseTrainSettings settings) : BoardPart<PulseTrainState>
{
    protected internal override void Attach(BoardContext board)
    {
        var pin = board.Connect(settings.Pin);
        void Put(bool isPulse) => pin.Set(Signal.Steady(isPulse == (settings.Idle == Level.Low)));
        BoardTimer? timer = null;
        timer = board.CreateTimer(() =>
        {
            var (round, index) = Math.DivRem(State.Edges++, settings.Times.Length);
            var isOver = settings.Repeat != 0 && round >= settings.Repeat;
            Put(!isOver && index % 2 == 0);
            if (!isOver)
                timer!.SetAfter(settings.Times[index].Ticks);
        });
        Put(isPulse: false);
        timer.SetAt(settings.Start.Ticks);
    }
}
