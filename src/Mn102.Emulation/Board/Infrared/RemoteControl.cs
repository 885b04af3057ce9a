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
    [Description("The pin that the receiver module drives. Default P00, which is RMIN.")]
    public PinName Pin { get; init; } = new("P00");

    [Description("The pin's level while light comes in. Default low.")]
    public Level Active { get; init; }

    [Description("A Flipper .ir, lircd.conf or Pronto file that defines the keys. Default a Panasonic TV's keys.")]
    public FileName? File { get; init; }

    /// <summary>The keys from a snapshot, which holds the text of <see cref="File"/> and not its path.</summary>
    public RemoteFile? Carried { get; init; }

    public override BoardPart Create(IPartFiles files) =>
        new RemoteControl(this, File is { } file ? files.LoadRemote(file) : Carried);
}

/// <summary>A signal that is on its way, or waiting for its time.</summary>
internal sealed class Transmission
{
    /// <summary>The frame that is being sent: ticks of light, darkness, light and so on.</summary>
    [SavedAs("Times")]
    public long[] Times = [];

    [SavedAs("Repeat")]
    public long[] Repeat = [];

    /// <summary>How many of the times have begun. The light is on while this is odd.</summary>
    [SavedAs("Begun")]
    public int Begun;

    [SavedAs("NextEdge")]
    public long NextEdge;

    [SavedAs("HeldUntil")]
    public long HeldUntil;

    public bool IsOverAt(long tick) => NextEdge <= tick && Begun == Times.Length && HeldUntil <= tick;

    /// <summary>Begins the next time of light or darkness. After the last one, the repeat frame starts.</summary>
    public void TakeEdge(long now)
    {
        if (Begun == Times.Length)
        {
            Times = Repeat;
            Begun = 0;
        }

        NextEdge = now + Times[Begun];
        Begun++;
    }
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

    internal IrSignal Key(string name, string place)
    {
        if (KeyFile is not null)
            return KeyFile.Signal(name);
        if (!PanasonicTvKeys.Codes.TryGetValue(name, out var code))
            throw new InputException(place, $"the remote has no key '{name}'{Spelling.HintOrList(name, Keys)}");
        return PanasonicTvKeys.Signal(code);
    }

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
    internal void Release()
    {
        foreach (var transmission in State.Transmissions)
        {
            if (transmission.Begun > 0)
                transmission.HeldUntil = 0;
        }
    }

    /// <inheritdoc/>
    protected internal override void Attach(BoardContext board)
    {
        _board = board;
        _pin = board.Connect(_settings.Pin);
        _timer = board.CreateTimer(Advance);
        Advance();
    }

    private void Advance()
    {
        var now = _board.Now;
        var next = Ticks.Never;
        var isLit = false;
        State.Transmissions.RemoveAll(transmission => transmission.IsOverAt(now));
        foreach (var transmission in State.Transmissions)
        {
            if (transmission.NextEdge <= now)
                transmission.TakeEdge(now);
            isLit |= transmission.Begun % 2 == 1;
            next = Math.Min(next, transmission.NextEdge);
        }

        _timer.SetAt(next);
        var isLow = _settings.Active == Level.Low ? isLit : !isLit;
        _pin.Set(isLow ? Drive.Low : Drive.PullUp);
    }
}
