using Mn102.Emulation.Cpu;
using Mn102.Emulation.State;
using Mn102.Hardware;
using Mn102.Images;

namespace Mn102.Emulation.Chip;

internal sealed record MemoryBlock([field: SavedAs("Address")] int Address, [field: SavedAs("Bytes")] byte[] Bytes);

/// <summary>
/// ROM and RAM as state: only the blocks that differ from the firmware as it was loaded. That keeps checkpoints small.
/// </summary>
internal sealed class MemoryState
{
    private const int BlockBytes = 1024;

    private readonly Device _device;
    private readonly byte[] _image;
    private readonly int[] _blocks;

    public MemoryState(Device device, FirmwareImage image)
    {
        _device = device;
        _image = new byte[device.Memory.Bytes.Length];
        if (device is Microcontroller)
            _image.AsSpan(MemoryMap.Rom.Start, MemoryMap.Rom.Length).Fill(Microcontroller.Erased);
        foreach (var segment in image.Segments)
            segment.Bytes.CopyTo(_image, segment.Address);
        _blocks =
        [
            .. Enumerable
                .Range(0, _image.Length / BlockBytes)
                .Select(block => block * BlockBytes)
                .Where(address => device.Memory.Allows(address, PageAccess.Read)),
        ];
    }

    public MemoryBlock[] Get() =>
        [
            .. from address in _blocks
            where !Block(_device.Memory.Bytes, address).SequenceEqual(Block(_image, address))
            select new MemoryBlock(address, Block(_device.Memory.Bytes, address).ToArray()),
        ];

    /// <summary>A block that stays as it is, is not touched, so that the code in it stays compiled.</summary>
    public void Set(MemoryBlock[] changed)
    {
        var next = 0;
        foreach (var address in _blocks)
        {
            var wanted = Block(_image, address);
            if (
                next < changed.Length
                && changed[next] is { Bytes.Length: BlockBytes } block
                && block.Address == address
            )
            {
                wanted = block.Bytes;
                next++;
            }

            var present = Block(_device.Memory.Bytes, address);
            if (wanted.SequenceEqual(present))
                continue;
            wanted.CopyTo(present);
            _device.MemoryReplaced(new AddressRange(address, address + BlockBytes));
        }

        if (next < changed.Length)
            throw new FormatException("its memory does not fit the chip");
    }

    private static Span<byte> Block(byte[] memory, int address) => memory.AsSpan(address, BlockBytes);
}
