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
    [Description("How long the key is down. Default 100ms for a front key, and one frame for a remote.")]
    public Interval? Hold { get; init; }

    [Description("How long to run after it. Default 200ms.")]
    public Interval Pause { get; init; } = Interval.Milliseconds(200);

    protected Func<Failure?> Transmit(StepContext context, Func<RemoteControl, IEnumerable<IrSignal>> choose)
    {
        var remote = context.Part<RemoteControl>(null, "ir-remote", Position);
        List<IrSignal> signals = [.. choose(remote)];
        return Do(() =>
            signals.ForEach(signal =>
            {
                remote.Send(signal, context.Scheduler.Now, Hold?.Ticks ?? 0);
                context.Wait(signal.LengthWhenHeld(Hold?.Ticks ?? 0) + Pause.Ticks);
            })
        );
    }
}

[Kind("press", "Presses keys of a key ladder, or buttons, one after another.")]
internal sealed record PressStep : KeyStep
{
    [Description("The keys.")]
    public required string[] Press { get; init; }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var all = context
            .Machine.Parts.OfType<IKeys>()
            .SelectMany(part => part.Keys.Select(key => (Part: part, Key: key)))
            .ToList();
        var keys = Array.ConvertAll(Press, name =>
            all.Find(each => each.Key.Equals(name, StringComparison.OrdinalIgnoreCase)) is { Part: not null } found
                ? found
                : throw Position.Error(
                    $"the board has no key or button '{name}'{Spelling.HintOrList(name, all.Select(each => each.Key))}"
                )
        );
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
}

[Kind("remote", "Presses keys of the remote, one after another.")]
internal sealed record RemoteStep : KeyStep
{
    [Description("The keys.")]
    public required string[] Remote { get; init; }

    public override Func<Failure?> Prepare(StepContext context) =>
        Transmit(context, remote => Remote.Select(key => remote.Key(key, Position.ToString())));
}

[Kind("ir", "Sends a signal of a Flipper, LIRC or Pronto file, or a frame that is spelt out.")]
internal sealed record IrStep : KeyStep
{
    [Description("A file, or one of the formats kaseikyo, nec and 5-6-bit.")]
    public required string Ir { get; init; }

    [Description("The signal's name in the file.")]
    public string? Signal { get; init; }

    [Description("The frame in hexadecimal, check bytes included; for 5-6-bit, the device and the key.")]
    public HexBytes? Bytes { get; init; }

    public override IEnumerable<string> OtherFiles => Signal is null ? [] : [Ir];

    public override Func<Failure?> Prepare(StepContext context) => Transmit(context, _ => [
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
                },
            ]);
}
