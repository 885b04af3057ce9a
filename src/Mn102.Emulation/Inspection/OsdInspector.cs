using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Osd;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Inspection;

/// <summary>What a front end may see of the on-screen display.</summary>
internal sealed class OsdInspector(Microcontroller chip)
{
    /// <summary>The last two whole fields.</summary>
    public OsdFrame Frame => chip.Osd.Frame;

    /// <summary>The memory that holds VRAM and the patterns, for the painters.</summary>
    public Memory Memory => chip.Memory;

    public RowDma Dma => chip.Blocks.OfType<RowDma>().Single();

    /// <summary>The settings that the registers hold now.</summary>
    public OsdSettings PeekSettings() => chip.Osd.PeekSettings();

    /// <summary>A reader of a layer's rows in VRAM, which leaves no trace in the machine's own log.</summary>
    public VramLayer Vram(Layer layer)
    {
        var unreadLog = new RunLog(() => 0);
        return layer == Layer.Text
            ? VramLayer.Text(chip.Registers, chip.Memory, unreadLog)
            : VramLayer.Graphics(chip.Registers, chip.Memory, unreadLog);
    }
}
