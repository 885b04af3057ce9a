using System.ComponentModel;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

[Kind("i2c-transfer", "Has the board's I2C master make a transfer, and runs until that has ended.")]
internal sealed record I2cTransferStep : Step
{
    [Description("Gives the slave's 7-bit address."), Limits(0, 0x7F)]
    public required int I2cTransfer { get; init; }

    [Description("Gives the bytes to write, in hexadecimal.")]
    public HexBytes? Write { get; init; }

    [Description("Gives the bytes that a read must return. After a write, the read begins with a repeated START.")]
    public HexBytes? Read { get; init; }

    [Description("Says how the transfer must end: done (the default), not-acknowledged or lost-arbitration.")]
    public TransferOutcome Outcome { get; init; }

    [Description("Names the master. The default is the board's first.")]
    public string? Part { get; init; }

    [Description("Sets the longest time to run. The default is 1s.")]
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
            var actual = context.RunUntil(() => isOver, Within, pollTicks: null)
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

[Kind("expect-i2c", "Expects this traffic somewhere in what a bus has carried. Later steps see only what follows it.")]
internal sealed record ExpectI2cStep : Expectation
{
    private const int WordsShown = 80;

    [Description(
        "Gives the traffic, such as 'S A0 10 Sr A1 5A N P'. S is START, Sr a repeated START and P STOP. N "
            + "follows a byte that was not acknowledged, and ?? matches any byte."
    )]
    public required string ExpectI2c { get; init; }

    [Description("Chooses the I2C controller's channel: 0 (the default) or 1."), Limits(0, 1)]
    public int Channel { get; init; }

    [Description("Names the data pin of a bus that is on other pins.")]
    public PinName? Sda { get; init; }

    [Description("Names the clock pin of that bus.")]
    public PinName? Scl { get; init; }

    private string[] Words =>
        Array.ConvertAll(
            ExpectI2c.ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
            word => word == "SR" ? "Sr" : word
        );

    public override void Check()
    {
        if ((Sda is null) != (Scl is null))
            throw Position.Error("'sda' and 'scl' go together");
        static bool IsWord(string word) =>
            word is "S" or "Sr" or "P" or "N" or Transcript.Anything
            || (word.Length == 2 && word.All(char.IsAsciiHexDigit));
        var wrong = Words.Length == 0 ? "" : Array.Find(Words, word => !IsWord(word));
        if (wrong is not null)
            throw Position.Error($"'expect-i2c': '{wrong}' is not S, Sr, P, N, ?? or a byte in hexadecimal");
    }

    protected override ExpectedCondition Build(StepContext context)
    {
        var sda = Sda ?? PinName.Parse($"SDA{Channel}");
        var scl = Scl ?? PinName.Parse($"SCL{Channel}");
        var words = Words;
        var transcript = context.TranscriptOf(context.Pin(sda, Position), context.Pin(scl, Position));
        Failure Explain()
        {
            var ellipsis = transcript.Count > WordsShown ? "... " : "";
            var actual = transcript.Count == 0 ? "nothing" : ellipsis + string.Join(' ', transcript.Last(WordsShown));
            return new Failure($"the I2C traffic on {sda} and {scl}", string.Join(' ', words), actual);
        }

        return new ExpectedCondition(() => transcript.Take(words), Explain, PollTicks: null);
    }
}
