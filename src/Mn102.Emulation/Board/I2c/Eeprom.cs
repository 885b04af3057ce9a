using System.ComponentModel;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;
using Mn102.Files;

namespace Mn102.Emulation.Board.I2c;

[Kind("eeprom", "A serial EEPROM. It starts erased to FF, unless it has a file.")]
internal sealed record EepromSettings : I2cPartSettings
{
    /// <summary>What one I2C address reaches. A larger EEPROM has an address for each block.</summary>
    private const int BlockBytes = 256;
    private const int SmallestModelBytes = 128;

    /// <summary>Each is twice as large as the one before.</summary>
    private static readonly string[] Models = ["24c01", "24c02", "24c04", "24c08", "24c16"];

    [Description("The model: 24c01, 24c02, 24c04, 24c08 or 24c16.")]
    public required string Model { get; init; }

    [Description("Its first 7-bit address. It takes one address for each 256 bytes. Default 0x50."), Limits(0x08, 0x77)]
    public int Address { get; init; } = 0x50;

    [Description("How long it is busy, and does not acknowledge, after a write. Default 5ms.")]
    public Interval WriteTime { get; init; } = Interval.Milliseconds(5);

    [Description("A file that keeps the contents between runs. A scenario only reads it.")]
    [Role(FileRole.Eeprom)]
    public FileName? File { get; init; }

    public int Size => SmallestModelBytes << Array.IndexOf(Models, Model.ToLowerInvariant());

    public int PageBytes => Size <= BlockBytes ? 8 : 16;

    public int Addresses => Math.Max(1, Size / BlockBytes);

    public override void Check()
    {
        base.Check();
        if (!Models.Contains(Model.ToLowerInvariant()))
            throw Position.Error($"'model': '{Model}' is not one of: {string.Join(", ", Models)}");
        if (Address % Addresses != 0)
        {
            throw Position.Error(
                $"a {Model} takes {Addresses} addresses, so the first must be a multiple of {Addresses}"
            );
        }
    }

    public override BoardPart Create(IPartFiles files) => new Eeprom(this);
}

internal sealed class EepromState : I2cSlaveState
{
    [SavedAs("Contents")]
    public byte[] Contents = [];

    [SavedAs("Pointer")]
    public int Pointer;

    /// <summary>The block that the last I2C address selected.</summary>
    [SavedAs("Block")]
    public int Block;

    /// <summary>The first byte of a write is not data, but the position within the block.</summary>
    [SavedAs("AwaitsPointer")]
    public bool AwaitsPointer;

    [SavedAs("BusyUntil")]
    public long BusyUntil;

    /// <summary>The page as it will be once a STOP ends the write; empty if no data has come.</summary>
    [SavedAs("Page")]
    public byte[] Page = [];
}

internal sealed class Eeprom : I2cSlave<EepromState>, IStorage
{
    public Eeprom(EepromSettings settings)
        : base(settings)
    {
        Settings = settings;
        State.Contents = new byte[settings.Size];
        Array.Fill(State.Contents, byte.MaxValue);
    }

    public event Action? Written;

    public EepromSettings Settings { get; }

    public byte[] Contents => State.Contents;

    internal override string Identity => $" of {Settings.Size} bytes";

    private int PageStart => State.Pointer & -Settings.PageBytes;

    protected override bool Select(int address, bool isRead)
    {
        // A write that a START cuts short is never made.
        State.Page = [];
        var block = address - Settings.Address;
        if (block < 0 || block >= Settings.Addresses || Board.Now < State.BusyUntil)
            return false;
        State.Block = block;
        State.AwaitsPointer = !isRead;
        return true;
    }

    protected override bool Write(byte value)
    {
        if (State.AwaitsPointer)
        {
            State.Pointer = ((State.Block << 8) | value) % Contents.Length;
            State.AwaitsPointer = false;
            return true;
        }

        if (State.Page.Length == 0)
            State.Page = Contents[PageStart..(PageStart + Settings.PageBytes)];
        State.Page[State.Pointer - PageStart] = value;

        // A write that passes the end of its page wraps round to the start of the same page.
        State.Pointer = PageStart + ((State.Pointer + 1) % Settings.PageBytes);
        return true;
    }

    protected override byte Read()
    {
        var value = Contents[State.Pointer];
        State.Pointer = (State.Pointer + 1) % Contents.Length;
        return value;
    }

    protected override void EndWrite()
    {
        if (State.Page.Length == 0)
            return;
        State.Page.CopyTo(Contents, PageStart);
        State.Page = [];
        State.BusyUntil = Board.Now + Settings.WriteTime.Ticks;
        Written?.Invoke();
    }
}
