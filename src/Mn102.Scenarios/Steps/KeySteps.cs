using System.ComponentModel;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Settings;
using Mn102.Files;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

/// <summary>
/// A key goes down and comes up, and then there is a pause, so that the next step's key is not taken for the same
/// press.
/// </summary>
internal abstract record KeyStep : Step
{
    [Description("Sets how long the key is down. The default is 100ms for a front key, and one frame for a remote.")]
    public Interval? Hold { get; init; }

    [Description("Sets how long to run after each key. The default is 200ms.")]
    public Interval Pause { get; init; } = Interval.Milliseconds(200);

    protected Func<Failure?> Transmit(StepContext context, Func<RemoteControl, IEnumerable<IrSignal>> choose)
    {
        var remote = context.Part<RemoteControl>(null, "ir-remote", Position);
        List<IrSignal> signals = [.. choose(remote)];
        var hold = Hold?.Ticks ?? 0;
        return Do(() =>
        {
            foreach (var signal in signals)
            {
                remote.Send(signal, context.Scheduler.Now, hold);
                context.Wait(signal.LengthWhenHeld(hold) + Pause.Ticks);
            }
        });
    }
}

[Kind("press", "Presses keys of a key ladder, or buttons, one after another.")]
internal sealed record PressStep : KeyStep
{
    [Description("Lists the keys.")]
    public required string[] Press { get; init; }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var keys = Array.ConvertAll(Press, name => FindKey(name, context));
        return Do(() =>
        {
            foreach (var (part, key) in keys)
            {
                part.Hold(key);
                context.Wait((Hold ?? Interval.Milliseconds(100)).Ticks);
                part.Hold(null);
                context.Wait(Pause.Ticks);
            }
        });
    }

    private (IKeys Part, string Key) FindKey(string name, StepContext context)
    {
        var parts = context.Machine.Parts.OfType<IKeys>().ToList();
        foreach (var part in parts)
        {
            if (part.Keys.FirstOrDefault(each => each.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } key)
                return (part, key);
        }

        var hint = Spelling.HintOrList(name, parts.SelectMany(part => part.Keys));
        throw Position.Error($"the board has no key or button '{name}'{hint}");
    }
}

[Kind("remote", "Presses keys of the remote, one after another.")]
internal sealed record RemoteStep : KeyStep
{
    [Description("Lists the keys.")]
    public required string[] Remote { get; init; }

    public override Func<Failure?> Prepare(StepContext context) =>
        Transmit(context, remote => Remote.Select(key => remote.Key(key, Position.ToString())));
}

[Kind("ir", "Sends a signal of a Flipper, LIRC or Pronto file, or a frame that is given as bytes.")]
internal sealed record IrStep : KeyStep
{
    [Description("Names a file, or one of the formats kaseikyo, nec and 5-6-bit.")]
    public required string Ir { get; init; }

    [Description("Names the signal in the file.")]
    public string? Signal { get; init; }

    [Description("Gives the frame in hexadecimal, with its check bytes. For 5-6-bit, give the device and the key.")]
    public HexBytes? Bytes { get; init; }

    public override IEnumerable<string> OtherFiles => Signal is null ? [] : [Ir];

    public override Func<Failure?> Prepare(StepContext context) => Transmit(context, _ => [ChosenSignal()]);

    private IrSignal ChosenSignal() =>
        (Ir.ToLowerInvariant(), Signal, Bytes?.Bytes) switch
        {
            ("kaseikyo", null, { } bytes) => IrFormats.Kaseikyo(bytes),
            ("nec", null, { } bytes) => IrFormats.Nec(bytes),
            ("5-6-bit", null, [< 32 and var device, < 64 and var key]) => IrFormats.OldPanasonic(device, key),
            ("5-6-bit", null, not null) => throw Position.Error(
                "a 5-6-bit frame is two bytes: a device up to 1F and a key up to 3F"
            ),
            (_, { } name, null) => RemoteFile.Load(Position.Resolve(Ir)).Signal(name),
            _ => throw Position.Error(
                "'ir' needs a file with 'signal', or one of kaseikyo, nec and 5-6-bit with 'bytes'"
            ),
        };
}
