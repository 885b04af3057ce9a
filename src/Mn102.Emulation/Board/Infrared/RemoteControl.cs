using System.ComponentModel;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Board.Infrared;

[Kind("ir-remote", "A remote control, and the receiver module that strips its carrier.")]
internal sealed record RemoteControlSettings : PartSettings
{
    [Description("The module's output. Default P00, which is RMIN.")]
    public PinName Pin { get; init; } = new("P00");

    [Description("Its level while light comes in. Default low.")]
    public Level Active { get; init; }

    [Description(
        "A Flipper .ir, lircd.conf or Pronto file whose signals are the keys, in place of those of a Panasonic TV."
    )]
    public FileName? File { get; init; }

    /// <summary>What a snapshot carries in place of <see cref="File"/>.</summary>
    public RemoteFile? Carried { get; init; }

    public override BoardPart Create(IPartFiles files) =>
        new RemoteControl(this, File is { } file ? files.LoadRemote(file) : Carried);
}

/// <summary>A signal that is on its way, or waiting for its time.</summary>
internal sealed class Transmission
{
    [SavedAs("Times")]
    public long[] Times = [];

    [SavedAs("Repeat")]
    public long[] Repeat = [];

    /// <summary>The times that have begun; the light is on while this is odd.</summary>
    [SavedAs("Begun")]
    public int Begun;

    [SavedAs("NextEdge")]
    public long NextEdge;

    [SavedAs("HeldUntil")]
    public long HeldUntil;
}

/// <summary>The state of a <see cref="RemoteControl"/>.</summary>
public sealed class RemoteControlState
{
    [SavedAs("Transmissions")]
    internal List<Transmission> Transmissions = [];

    /// <summary>The toggle bit of the next press, in formats that have one.</summary>
    [SavedAs("Toggle")]
    internal bool Toggle;
}

/// <summary>An infrared remote. Signals that overlap garble each other, as those of two real remotes would.</summary>
public sealed class RemoteControl : BoardPart<RemoteControlState>
{
    private readonly RemoteControlSettings _settings;
    private BoardContext _board = null!;
    private BoardPin _pin = null!;
    private BoardTimer _timer = null!;

    internal RemoteControl(RemoteControlSettings settings, RemoteFile? keyFile)
    {
        _settings = settings;
        KeyFile = keyFile;
    }

    /// <summary>The names that <see cref="Press"/> takes.</summary>
    public IEnumerable<string> Keys => KeyFile?.Names ?? PanasonicTvKeys.Codes.Keys;

    internal RemoteFile? KeyFile { get; }

    /// <summary>Presses a key now.</summary>
    /// <param name="key">One of <see cref="Keys"/>.</param>
    /// <param name="holdTicks">How long it is held, and so repeats. At least one whole frame is sent.</param>
    /// <exception cref="InputException">There is no such key.</exception>
    public void Press(string key, long holdTicks = 0) => Send(Key(key, $"part '{Name}'"), _board.Now, holdTicks);

    internal IrSignal Key(string name, string place) =>
        KeyFile?.Signal(name)
        ?? (
            PanasonicTvKeys.Codes.TryGetValue(name, out var code)
                ? PanasonicTvKeys.Signal(code)
                : throw new InputException(place, $"the remote has no key '{name}'{Spelling.HintOrList(name, Keys)}")
        );

    internal void Send(IrSignal signal, long start, long holdTicks)
    {
        if (signal.Toggled is { } toggled)
        {
            signal = State.Toggle ? toggled : signal;
            State.Toggle = !State.Toggle;
        }

        State.Transmissions.Add(
            new Transmission
            {
                Times = signal.Frame,
                Repeat = signal.Repeat,
                NextEdge = start,
                HeldUntil = signal.Repeat.Length == 0 ? 0 : start + holdTicks,
            }
        );
        _timer.SetAfter(0);
    }

    /// <summary>Lets go of any key that is held. The frame on its way is finished.</summary>
    internal void Release() =>
        State.Transmissions.ForEach(each => each.HeldUntil = each.Begun > 0 ? 0 : each.HeldUntil);

    /// <inheritdoc/>
    protected internal override void Attach(BoardContext board)
    {
        (_board, _pin, _timer) = (board, board.Connect(_settings.Pin), board.CreateTimer(Advance));
        Advance();
    }

    private void Advance()
    {
        var now = _board.Now;
        var next = Ticks.Never;
        var isLit = false;
        State.Transmissions.RemoveAll(each =>
            each.NextEdge <= now && each.Begun == each.Times.Length && each.HeldUntil <= now
        );
        foreach (var each in State.Transmissions)
        {
            if (each.NextEdge <= now)
            {
                if (each.Begun == each.Times.Length)
                {
                    each.Times = each.Repeat;
                    each.Begun = 0;
                }
                each.NextEdge = now + each.Times[each.Begun++];
            }

            isLit |= each.Begun % 2 == 1;
            next = Math.Min(next, each.NextEdge);
        }

        _timer.SetAt(next);
        _pin.Set(isLit == (_settings.Active == Level.Low) ? Drive.Low : Drive.PullUp);
    }
}
