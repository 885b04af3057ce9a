using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Pins;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Images;

namespace Mn102.Emulation.Chip;

/// <summary>
/// Two jumps in place of Panasonic's serial loader, of which no copy is known, for flash images that leave room for it
/// (appendix B).
/// </summary>
internal static class SerialLoaderStandIn
{
    /// <summary>The loader listens for the serial writer on SBT1 and SBD1 (p.321).</summary>
    private const string WriterClock = "P24";
    private const string WriterData = "P25";

    public static bool IsNeededBy(FirmwareImage image) =>
        !image.HasByteAt(MemoryMap.ResetEntry)
        && image.Segments.Any(segment =>
            MemoryMap.Rom.Contains(segment.Range.End - 1) && segment.Range.End > MemoryMap.SerialLoader.End
        );

    public static void Install(FirmwareImage image, byte[] memory, RunLog log)
    {
        log.RelyOn(ChipAssumptions.SerialLoader);
        log.Warn(
            ChipWarnings.SerialLoaderStandIn,
            $"two jumps stand in for the serial loader at {MemoryMap.SerialLoader}"
        );
        if (!image.HasByteAt(MemoryMap.UserResetEntry))
        {
            log.Warn(
                ChipWarnings.SerialLayout,
                "reset",
                $"the image has no code at 0x{MemoryMap.UserResetEntry:X6}, where the loader starts it"
            );
        }

        if (
            !InstructionDecoder.TryDecode(memory.AsSpan(MemoryMap.UserInterruptEntry), out var first)
            || first.Form.Operation != Operation.Jump
        )
        {
            log.Warn(
                ChipWarnings.SerialLayout,
                "interrupt",
                $"the image has no JMP at 0x{MemoryMap.UserInterruptEntry:X6}, where the loader sends interrupts"
            );
        }

        if (image.Segments.FirstOrDefault(segment => segment.Range.Overlaps(MemoryMap.SerialLoader)) is { } low)
        {
            log.Warn(
                ChipWarnings.SerialLayout,
                "loader",
                $"{low.Range} reaches into the loader's {MemoryMap.SerialLoader}; link with --layout serial"
            );
        }

        WriteJump(memory, MemoryMap.ResetEntry, MemoryMap.UserResetEntry);
        WriteJump(memory, MemoryMap.InterruptEntry, MemoryMap.UserInterruptEntry);
    }

    public static void CheckForWriter(PinSet pins, RunLog log)
    {
        if (pins[WriterClock].Level != PinLevel.High || pins[WriterData].Level != PinLevel.Low)
            return;
        log.Warn(
            ChipWarnings.SerialWriterPins,
            $"the board holds {WriterClock} high and {WriterData} low at reset, "
                + $"which the real loader takes for a flash writer; pull {WriterData} up"
        );
    }

    private static void WriteJump(byte[] memory, int from, int to)
    {
        var jump = InstructionTable.Forms.First(form => form.Syntax == "JMP label16");
        var distance = new Operand(OperandKind.Label, Value: to - from - jump.Length);
        jump.Encoding.Encode(new Instruction(jump, distance, Operand.None), memory.AsSpan(from, jump.Length));
    }
}
