using Mn102.Emulation;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Debugging.Tracking;

internal delegate void StepHandler(in CpuStep step);

/// <summary>
/// Follows every instruction, and keeps the call stack. That needs no frame pointers and no debug information.
/// </summary>
internal sealed class CallTracker : ICpuObserver
{
    /// <summary>Deeper than 8 KB of RAM can hold. Code that calls and never returns starts afresh here.</summary>
    public const int MaxDepth = 4096;

    private readonly Machine _machine;
    private readonly CpuInspector _cpu;

    public CallTracker(Machine machine)
    {
        _machine = machine;
        _cpu = machine.Cpu;
        _cpu.Observer = this;
        GuessFrames();
    }

    /// <summary>The clock is still at the start of the step.</summary>
    public event StepHandler? Stepped;

    public Frame? Top { get; set; }

    /// <summary>Instructions and interrupt entries so far.</summary>
    public long Steps { get; set; }

    public Position Position => new(_cpu.Pc, Top);

    public void Executed(int address, Operation operation, int cycles)
    {
        if (address == MemoryMap.ResetEntry)
            Top = null;
        var from = new Position(address, Top);
        if (operation == Operation.Call)
            Push(address, _machine.Memory.PointerAt(_cpu.StackPointer), interrupt: null);
        else if (operation is Operation.Return or Operation.ReturnFromInterrupt or Operation.Jump)
            Unwind(address, operation);
        Steps++;
        Stepped?.Invoke(new CpuStep(from, Position, operation, cycles));
    }

    public void EnteredInterrupt(int returnAddress, int level, int cycles)
    {
        var from = new Position(returnAddress, Top);
        Push(returnAddress, returnAddress, _machine.Chip?.LastInterruptGroup ?? "PI");
        Steps++;
        Stepped?.Invoke(new CpuStep(from, Position, Operation: null, cycles));
    }

    /// <summary>
    /// For a machine that was not followed from reset: whatever on the stack points just behind a call is taken for
    /// one.
    /// </summary>
    public void GuessFrames()
    {
        const int Searched = 1024;
        Top = null;
        var stack = _cpu.StackPointer & ~1;
        for (var slot = Math.Min(stack + Searched, MemoryMap.AddressMask - 3); slot >= stack; slot -= 2)
        {
            var address = _machine.Memory.PointerAt(slot);
            for (var site = address - 2; site >= Math.Max(0, address - InstructionForm.MaxLength); site--)
            {
                if (
                    !_cpu.TryDecode(site, out var call)
                    || call.Form.Operation != Operation.Call
                    || site + call.Form.Length != address
                )
                {
                    continue;
                }

                var entry =
                    call.First.Kind == OperandKind.Label
                        ? (address + call.First.Value) & MemoryMap.AddressMask
                        : address;
                Top = new Frame(Top, site, address, slot, entry) { IsGuessed = true };
                break;
            }
        }
    }

    private void Push(int site, int returnAddress, string? interrupt)
    {
        var slot = _cpu.StackPointer;
        while (Top is not null && (Top.Slot <= slot || Top.Depth == MaxDepth))
            Top = Top.Depth == MaxDepth ? null : Top.Outer;
        Top = new Frame(Top, site, returnAddress, slot, _cpu.Pc, interrupt);
    }

    /// <summary>
    /// A frame is over once A3 is above its return address, which covers GCC's epilogue helpers that return for their
    /// caller. Its prologue helper goes back by JMP (An) with A3 lower than ever.
    /// </summary>
    private void Unwind(int address, Operation operation)
    {
        if (
            operation == Operation.Jump
            && Top is { Interrupt: null } call
            && call.ReturnAddress == _cpu.Pc
            && _cpu.TryDecode(address, out var jump)
            && jump.First.Kind != OperandKind.Label
        )
        {
            Top = call.Outer;
        }

        while (Top is not null && Top.Slot < _cpu.StackPointer)
            Top = Top.Outer;
    }
}
