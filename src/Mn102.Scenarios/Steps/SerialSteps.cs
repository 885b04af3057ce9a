using System.ComponentModel;
using System.Text;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

internal static class SerialBytes
{
    /// <summary>A letter is a byte, so that "\xFF" can stand for one.</summary>
    public static byte[] Of(string text, FilePosition position) =>
        text.Length > 0 && text.All(letter => letter <= byte.MaxValue)
            ? Encoding.Latin1.GetBytes(text)
            : throw position.Error(
                "serial text needs at least one letter, and each must be one byte (Latin-1); "
                    + "write others like \"\\xE2\""
            );
}

[Kind("send", "Sends text from a serial terminal, and runs until all of it has been sent.")]
internal sealed record SendStep : Step
{
    [Description("Gives the text. In double quotes, \\r is a carriage return and \\xFF is a byte.")]
    public required string Send { get; init; }

    [Description("Names the terminal. The default is the board's first.")]
    public string? Part { get; init; }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var uart = context.Part<UartTerminal>(Part, "uart", Position);
        var bytes = SerialBytes.Of(Send, Position);
        if (uart.Settings.ToChip is null)
            throw Position.Error($"the uart '{uart.Name}' has no 'to-chip' pin");
        return Do(() =>
        {
            uart.Send(bytes);
            while (uart.IsSending)
                context.Wait(Ticks.PerSecond / uart.Settings.Baud);
        });
    }
}

[Kind(
    "expect-serial",
    "Expects this text somewhere in what a terminal has received. Later steps see only what follows it."
)]
internal sealed record ExpectSerialStep : Expectation
{
    private const int LettersShown = 400;

    [Description("Gives the expected text.")]
    public required string ExpectSerial { get; init; }

    [Description("Names the terminal. The default is the board's first.")]
    public string? Part { get; init; }

    protected override ExpectedCondition Build(StepContext context)
    {
        var uart = context.Part<UartTerminal>(Part, "uart", Position);
        var transcript = context.TranscriptOf(uart);
        var letters = Array.ConvertAll(SerialBytes.Of(ExpectSerial, Position), value => $"{(char)value}");
        Failure Explain()
        {
            var ellipsis = transcript.Count > LettersShown ? "..." : "";
            var actual = ellipsis + Quoted(string.Concat(transcript.Last(LettersShown)));
            var hint = $"{uart.BadFrames} characters had a wrong parity or stop bit; check baud and format";
            return new Failure($"the text from '{uart.Name}'", Quoted(ExpectSerial), actual)
            {
                Details = uart.BadFrames == 0 ? [] : [hint],
            };
        }

        return new ExpectedCondition(() => transcript.Take(letters), Explain, PollTicks: null);
    }
}
