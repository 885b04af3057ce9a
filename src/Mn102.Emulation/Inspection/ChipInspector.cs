using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Captions;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Inspection;

/// <summary>What a front end may see of the chip's registers and peripherals. The bare core has none.</summary>
internal sealed class ChipInspector(Microcontroller chip)
{
    public Raster Raster => field ??= new(chip);

    public OsdInspector Osd { get; } = new(chip);

    /// <summary>The name of the group whose interrupt was accepted last.</summary>
    public string LastInterruptGroup => chip.Interrupts.LastAccepted.Group.Name;

    /// <summary>The cycles from the request of the last interrupt to its acceptance.</summary>
    public long LastInterruptWait => chip.Interrupts.LastWait;

    public CaptionDecoder CaptionDecoder(int number) => chip.Blocks.OfType<CaptionDecoder>().ElementAt(number);

    public RegisterDefinition? RegisterAt(int address) => chip.Registers.At(address)?.Definition;

    /// <summary>Whether the CPU has read or written the register since power-on.</summary>
    public bool WasAccessed(RegisterDefinition register) => chip.Registers.Find(register).WasTouched;

    /// <summary>A register, or one field of it.</summary>
    public RegisterCell Cell(RegisterDefinition register, BitField? field = null) =>
        new(chip.Registers, register, field);
}
