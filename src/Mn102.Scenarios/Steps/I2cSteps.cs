using System.ComponentModel;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

[Kind("i2c-transfer", "Has the board's I2C master make a transfer, and runs to its end.")]
internal sealed record I2cTransferStep : Step
{
    [Description("The slave's 7-bit address."), Limits(0, 0x7F)]
    public required int I2cTransfer { get; init; }

    [Description("Bytes to write, in hexadecimal.")]
    public HexBytes? Write { get; init; }

    [Description("The bytes that a read must give; after a repeated START if there was a write.")]
    public HexBytes? Read { get; init; }

    [Description("How it must end: done (the default), not-acknowledged or lost-arbitration.")]
    public TransferOutcome Outcome { get; init; }

    [Description("The master. Default the board's first.")]
    public string? Part { get; init; }

    [Description("The longest to run. Default 1s.")]
    public Duration Within { get; init; } = Duration.FromTicks(Ticks.PerSecond);

    public override Func<Failure?> Prepare(StepContext context)
    {
        var master = context.Part<I2cMaster>(Part, "i2c-master", Position);
        var transfer = new Transfer
        {
            Address = I2cTransfer,
            Written = Write?.Bytes ?? [],
            ReadCount = Read?.Bytes.Length ?? 0,
        };
        var isOver = false;
        master.Finished += finished =>
        {
            isOver |= finished == transfer;
            context.Machine.Control.RequestStop();
        };
        return () =>
        {
            master.Enqueue(transfer);
            var expected = Describe(Outcome, Read?.Bytes ?? []);
            var actual = context.RunUntil(() => isOver, Within, look: null)
                ? Describe(transfer.Outcome, [.. transfer.Read])
                : $"not over after {Text(Within)}; a line is held low or has no pull-up";
            return actual == expected
                ? null
                : new Failure($"the transfer with address 0x{I2cTransfer:X2}", expected, actual);
        };
    }

    private static string Describe(TransferOutcome outcome, byte[] read) =>
        SettingKey.InKebabCase(outcome.ToString())
        + (outcome == TransferOutcome.Done && read.Length > 0 ? $", read {new HexBytes(read)}" : "");
}

[Kind("expect-i2c", "Expects traffic among what a bus has carried, and uses up everything to its end.")]
internal sealed record ExpectI2cStep : Expectation
{
    private const int WordsShown = 80;

    [Description(
        "Such as 'S A0 10 Sr A1 5A N P': START, bytes, repeated START, N after a byte not acknowledged, STOP. ?? is any byte."
    )]
    public required string ExpectI2c { get; init; }

    [Description("The controller's channel, 0 (the default) or 1."), Limits(0, 1)]
    public int Channel { get; init; }

    [Description("The data pin, for a bus on other pins.")]
    public PinName? Sda { get; init; }

    [Description("Its clock pin.")]
    public PinName? Scl { get; init; }

    private string[] Words =>
        Array.ConvertAll(
            ExpectI2c.ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
            word => word == "SR" ? "Sr" : word
        );

    public override void Check()
    {
        if (Sda is null != Scl is null)
            throw Position.Error("'sda' and 'scl' go together");
        static bool IsWord(string word) =>
            word is "S" or "Sr" or "P" or "N" or Transcript.Anything
            || (word.Length == 2 && word.All(char.IsAsciiHexDigit));
        if ((Words.Length == 0 ? "" : Array.Find(Words, word => !IsWord(word))) is { } wrong)
            throw Position.Error($"'expect-i2c': '{wrong}' is not S, Sr, P, N, ?? or a byte in hexadecimal");
    }

    protected override ExpectedCondition Build(StepContext context)
    {
        var sda = Sda ?? PinName.Parse($"SDA{Channel}");
        var scl = Scl ?? PinName.Parse($"SCL{Channel}");
        var words = Words;
        var transcript = context.TranscriptOf(context.Pin(sda, Position), context.Pin(scl, Position));
        return new ExpectedCondition(
            () => transcript.Take(words),
            () =>
                new Failure(
                    $"the I2C traffic on {sda} and {scl}",
                    string.Join(' ', words),
                    transcript.Count == 0
                        ? "nothing"
                        : (transcript.Count > WordsShown ? "... " : "") + string.Join(' ', transcript.Last(WordsShown))
                ),
            Look: null
        );
    }
}
