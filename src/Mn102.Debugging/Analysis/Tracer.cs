using System.Globalization;
using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;

namespace Mn102.Debugging.Analysis;

[Flags]
internal enum TraceKinds
{
    None = 0,
    Instructions = 1,
    Registers = 2,
    Interrupts = 4,
    All = 7,
}

/// <summary>
/// Writes a line for each event of a run: the cycle, the PC, the place in the code, and what happened.
/// </summary>
internal sealed class Tracer
{
    private readonly Machine _machine;
    private readonly TextWriter _out;
    private readonly ProgramMap _map;
    private readonly CodeView _code;
    private readonly (string Name, CpuCell Cell)[] _registers;
    private readonly long[] _lastValues;

    /// <summary>Accesses are reported before their instruction is, so they wait here to be written after it.</summary>
    private readonly List<string> _accesses = [];
    private readonly TraceKinds _kinds;

    public Tracer(Machine machine, TextWriter output, TraceKinds kinds, ProgramMap map, CodeView code)
    {
        _machine = machine;
        _out = output;
        _kinds = kinds;
        _map = map;
        _code = code;
        _registers = [.. CpuCell.Names.Where(name => name != "pc").Select(name => (name, machine.Cpu.Register(name)!))];
        _lastValues = Array.ConvertAll(_registers, register => register.Cell.Read());
        if (!kinds.HasFlag(TraceKinds.Registers) || machine.Chip is not { } chip)
            return;

        foreach (var range in OutsideMemory)
            machine.Memory.Watch(range, reads: true, writes: true);
        machine.Memory.Accessed += (address, bytes, isWrite, value) =>
        {
            if (MemoryMap.Ram.Contains(address) || MemoryMap.Rom.Contains(address))
                return;
            var digits = value.ToString($"X{2 * bytes}", CultureInfo.InvariantCulture);
            _accesses.Add($"{(isWrite ? "write" : "read ")}   {NameOf(address, chip)} = {digits}");
        };
    }

    /// <summary>
    /// Everything but RAM and ROM is traced, as an address with no known register may hold an unknown one.
    /// </summary>
    private static AddressRange[] OutsideMemory =>
        [
            new(0, MemoryMap.Ram.Start),
            new(MemoryMap.Ram.End, MemoryMap.Rom.Start),
            new(MemoryMap.Rom.End, MemoryMap.Everything.End),
        ];

    public void Add(in CpuStep step)
    {
        var pc = step.From.Pc;
        if (_kinds.HasFlag(TraceKinds.Instructions))
        {
            var changes = Changes();
            if (!step.IsInterruptEntry)
                Write(pc, $"{_code.At(pc).Text, -32}{changes}");
        }

        foreach (var access in _accesses)
            Write(pc, access);
        _accesses.Clear();
        if (!_kinds.HasFlag(TraceKinds.Interrupts))
            return;

        if (step.IsInterruptEntry)
            Write(pc, $"enter   {step.To.Frame!.Interrupt}, {LatencyOf(_machine, step)} cycles after its request");
        else if (step.To.InterruptDepth < step.From.InterruptDepth)
            Write(pc, $"leave   {InnermostInterrupt(step.From.Frame)}");
    }

    /// <summary>The cycles from a request that is enabled to the first instruction of the handler.</summary>
    public static long LatencyOf(Machine machine, in CpuStep entry) =>
        (machine.Chip?.LastInterruptWait ?? 0) + entry.Cycles;

    private static string NameOf(int address, ChipInspector chip) =>
        chip.RegisterAt(address) switch
        {
            null => $"0x{address:X6}",
            var register => address == register.Address ? register.Name : $"{register.Name}+1",
        };

    private static string? InnermostInterrupt(Frame? frame) =>
        frame is null ? null : frame.Interrupt ?? InnermostInterrupt(frame.Outer);

    private string Changes()
    {
        var changes = "";
        for (var i = 0; i < _registers.Length; i++)
        {
            var (name, cell) = _registers[i];
            var value = cell.Read();
            if (value != _lastValues[i])
                changes += cell.Bits == 16 ? $" {name}={value:X4}" : $" {name}={value:X6}";
            _lastValues[i] = value;
        }

        return changes;
    }

    private void Write(int pc, string what) =>
        _out.Write(
            $"{_machine.Cycles, 12} {pc:X6} {_map.Near(pc), -24} {what}".ReplaceLineEndings(" ").TrimEnd() + "\n"
        );
}
