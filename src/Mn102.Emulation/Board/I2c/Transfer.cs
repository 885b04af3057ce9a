using System.ComponentModel;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.I2c;

/// <summary>A transfer as a board file gives it.</summary>
internal sealed record TransferSettings : SettingsRecord
{
    [Description("When to begin. If the bus is busy then, the transfer waits until it is free.")]
    public required Interval At { get; init; }

    [Description("The slave's 7-bit address."), Limits(0, 0x7F)]
    public required int Address { get; init; }

    [Description("Bytes to write, in hexadecimal.")]
    public HexBytes? Write { get; init; }

    [Description("How many bytes to read. If there is a write, a repeated START comes between."), Limits(0, 65536)]
    public int Read { get; init; }

    public Transfer ToTransfer() =>
        new()
        {
            NotBefore = At.Ticks,
            Address = Address,
            Written = Write?.Bytes ?? [],
            ReadCount = Read,
        };
}

internal enum TransferOutcome
{
    [SavedAs("Done")]
    Done,

    [SavedAs("NotAcknowledged")]
    NotAcknowledged,

    [SavedAs("LostArbitration")]
    LostArbitration,
}

/// <summary>
/// A job for an <see cref="I2cMaster"/>, from START to STOP: a write, a read, or a write and then a read.
/// </summary>
internal sealed class Transfer
{
    [SavedAs("NotBefore")]
    public long NotBefore;

    [SavedAs("Address")]
    public int Address;

    [SavedAs("ReadCount")]
    public int ReadCount;

    [SavedAs("Written")]
    public byte[] Written = [];

    [SavedAs("Read")]
    public List<byte> Read = [];

    [SavedAs("Outcome")]
    public TransferOutcome Outcome;
}
