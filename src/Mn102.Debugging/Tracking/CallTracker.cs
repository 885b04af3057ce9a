using Mn102.Emulation;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Debugging.Tracking;

internal delegate void StepHandler(in CpuStep step);

/// <summary>
/// Keeps the call stack by watching every instruction, which needs no frame pointers and no debug information.
/// <para>
/// A call or an interrupt entry pushes a <see cref="Frame"/>, which records the stack slot of its return address.
/// Frames are not popped by counting returns, since firmware also leaves them by jumps or by loading A3. A frame is
/// over once A3 has risen above its slot, or a later call has reused the slot.
/// </para>
/// <para>
/// Each instruction and each interrupt entry is one step, and is passed on through <see cref="Stepped"/>.
/// </para>
/// </summary>
internal sealed class CallTracker : ICpuObserver
{
    /// <summary>
    /// More frames than 8 KB of RAM can hold. The stack of code that calls and never returns is emptied here.
    /// </summary>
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

    /// <summary>
    /// Raised after each step has taken effect, while the clock still shows the time at which it began.
    /// </summary>
    public event StepHandler? Stepped;

    /// <summary>The innermost frame; null in the outermost code.</summary>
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
    /// Rebuilds the stack of a machine that was not followed from reset. Any pointer on the stack that points just
    /// behind a call instruction is taken for a return address.
    /// </summary>
    public void GuessFrames()
    {
        const int BytesSearched = 1024;
        Top = null;
        var stack = _cpu.StackPointer & ~1;
        for (var slot = Math.Min(stack + BytesSearched, MemoryMap.AddressMask - 3); slot >= stack; slot -= 2)
            Top = GuessFrameAt(slot) ?? Top;
    }

    private Frame? GuessFrameAt(int slot)
    {
        const int ShortestCall = 2;
        var returnAddress = _machine.Memory.PointerAt(slot);
        var lowestSite = Math.Max(0, returnAddress - InstructionForm.MaxLength);
        for (var site = returnAddress - ShortestCall; site >= lowestSite; site--)
        {
            var isCall = _cpu.TryDecode(site, out var call) && call.Form.Operation == Operation.Call;
            if (!isCall || site + call.Form.Length != returnAddress)
                continue;

            // Where a call through a register went is no longer known.
            var isDirect = call.First.Kind == OperandKind.Label;
            var entry = isDirect ? (returnAddress + call.First.Value) & MemoryMap.AddressMask : returnAddress;
            return new Frame(Top, site, returnAddress, slot, entry) { IsGuessed = true };
        }

        return null;
    }

    private void Push(int site, int returnAddress, string? interrupt)
    {
        var slot = _cpu.StackPointer;
        while (Top is not null && (Top.Slot <= slot || Top.Depth == MaxDepth))
            Top = Top.Depth == MaxDepth ? null : Top.Outer;
        Top = new Frame(Top, site, returnAddress, slot, _cpu.Pc, interrupt);
    }

    /// <summary>
    /// Drops the frames whose slots A3 has risen above. That covers GCC's epilogue helpers, which return for their
    /// caller. Its prologue helper needs a rule of its own: it returns by JMP (An), and leaves A3 below its slot.
    /// </summary>
    private void Unwind(int address, Operation operation)
    {
        if (operation == Operation.Jump && IsReturnByJump(address))
            Top = Top!.Outer;

        while (Top is not null && Top.Slot < _cpu.StackPointer)
            Top = Top.Outer;
    }

    private bool IsReturnByJump(int address) =>
        Top is { Interrupt: null } call
        && call.ReturnAddress == _cpu.Pc
        && _cpu.TryDecode(address, out var jump)
        && jump.First.Kind != OperandKind.Label;
}
