using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.State;
using Mn102.Hardware;
using Mn102.Images;

namespace Mn102.Emulation.Chip;

/// <summary>The CPU alone on 16 MB of RAM, at 12 MHz. An undefined instruction is its only interrupt.</summary>
internal class BareCore : Device
{
    private bool _trapped;

    public BareCore(ChipOptions options)
        : base(MemoryMap.Everything.End, options)
    {
        Memory.Map(MemoryMap.Everything, PageAccess.Ram);
    }

    public override bool IsAtInstruction => !_trapped;

    protected override string MemoryDescription => $"RAM ({MemoryMap.Everything})";

    /// <summary>
    /// Programs for other MN102H parts are linked at other addresses, so one that has nothing at the reset entry starts
    /// at its own entry point.
    /// </summary>
    public override void Load(FirmwareImage image)
    {
        base.Load(image);
        if (image.HasByteAt(MemoryMap.ResetEntry))
            return;
        var start = image.Entry is { } entry && image.HasByteAt(entry) ? entry : image.Segments[0].Address;
        Cpu.State.Pc = (uint)start;
    }

    public override int Read(int address, int bytes) =>
        bytes == 1 ? Memory.Bytes[address] : Memory.Bytes[address] | (Memory.Bytes[address + 1] << 8);

    public override void Write(int address, int bytes, int value)
    {
        for (var i = 0; i < bytes; i++)
            Memory.Bytes[address + i] = (byte)(value >> (8 * i));
    }

    public override void TrapUndefinedInstruction()
    {
        Log.RelyOn(InterruptAssumptions.NmiLatch);
        _trapped = true;
    }

    public override void ReturnFromInterrupt(int frame) { }

    public override void AddStateTo(StateCatalog states, FirmwareImage image, Func<string?, WarningKind?> findWarning)
    {
        base.AddStateTo(states, image, findWarning);
        states.Add("trapped", () => _trapped, trapped => _trapped = trapped);
    }

    public override bool StallSleepOrInterrupt(long deadline)
    {
        _trapped = false;
        Scheduler.AdvanceCycles(Cpu.EnterInterrupt(level: 0));
        return true;
    }
}
