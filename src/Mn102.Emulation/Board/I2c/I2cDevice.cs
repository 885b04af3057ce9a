using System.ComponentModel;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.I2c;

[Kind("i2c-device", "A slave that is a plain array of registers, such as a tuner or a video or sound processor.")]
internal sealed record I2cDeviceSettings : I2cPartSettings
{
    [Description("Its 7-bit address."), Limits(0, 0x7F)]
    public required int Address { get; init; }

    [Description("How many one-byte registers it has. The pointer wraps at the end. Default 256."), Limits(1, 65536)]
    public int Size { get; init; } = 256;

    [Description(
        "How many bytes at the start of a write give the register number. "
            + "With 0, every transfer starts at register 0. Default 1."
    )]
    [Limits(0, 2)]
    public int PointerBytes { get; init; } = 1;

    [Description("What the first registers hold at power-on, in hexadecimal. The rest hold 0.")]
    public HexBytes? Contents { get; init; }

    [Description("Bytes in hexadecimal that each read gives in place of the registers. They repeat as needed.")]
    public HexBytes? Replies { get; init; }

    [Description("How long it holds SCL low after each byte. Default not at all.")]
    public Interval Stretch { get; init; }

    public override void Check()
    {
        base.Check();
        if (Contents?.Bytes.Length > Size)
            throw Position.Error($"'contents' has more than the device's {Size} bytes");
    }

    public override BoardPart Create(IPartFiles files) => new I2cDevice(this);
}

internal sealed class I2cDeviceState : I2cSlaveState
{
    [SavedAs("Contents")]
    public byte[] Contents = [];

    [SavedAs("Pointer")]
    public int Pointer;

    [SavedAs("BytesInTransfer")]
    public int BytesInTransfer;
}

internal sealed class I2cDevice : I2cSlave<I2cDeviceState>, IStorage
{
    private readonly I2cDeviceSettings _settings;

    public I2cDevice(I2cDeviceSettings settings)
        : base(settings, settings.Stretch.Ticks)
    {
        _settings = settings;
        State.Contents = new byte[settings.Size];
        settings.Contents?.Bytes.CopyTo(State.Contents, 0);
    }

    public byte[] Contents => State.Contents;

    internal override string Identity => $" of {_settings.Size} bytes";

    protected override bool Select(int address, bool isRead)
    {
        if (address != _settings.Address)
            return false;
        State.BytesInTransfer = 0;
        if (_settings.PointerBytes == 0)
            State.Pointer = 0;
        return true;
    }

    protected override bool Write(byte value)
    {
        var index = State.BytesInTransfer;
        State.BytesInTransfer++;
        if (index >= _settings.PointerBytes)
            Contents[AdvancePointer()] = value;
        else if (index == 0)
            State.Pointer = value;
        else
            State.Pointer = (State.Pointer << 8) | value;
        return true;
    }

    protected override byte Read()
    {
        if (_settings.Replies is not { Bytes: var replies })
            return Contents[AdvancePointer()];
        var reply = replies[State.BytesInTransfer % replies.Length];
        State.BytesInTransfer++;
        return reply;
    }

    /// <summary>Returns the register that the pointer is at, and moves the pointer on.</summary>
    private int AdvancePointer()
    {
        var register = State.Pointer % Contents.Length;
        State.Pointer = register + 1;
        return register;
    }
}
