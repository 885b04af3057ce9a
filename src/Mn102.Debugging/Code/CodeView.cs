using Mn102.Emulation;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Disassembling;

namespace Mn102.Debugging.Code;

/// <summary>The form is null for a byte that starts no instruction.</summary>
internal sealed record CodeLine(int Address, byte[] Bytes, string Text, InstructionForm? Form)
{
    public int Next => (Address + Bytes.Length) & MemoryMap.AddressMask;
}

/// <summary>Disassembles the machine's memory as the CPU would fetch it now, ROM corrections included.</summary>
internal sealed class CodeView(Machine machine, ProgramMap map)
{
    private readonly Dictionary<int, string> _registers =
        machine.Options.Chip == ChipModel.Core
            ? []
            : machine.Options.Registers.Registers.ToDictionary(register => register.Address, register => register.Name);

    public CodeLine At(int address)
    {
        address &= MemoryMap.AddressMask;
        var isValid = machine.Cpu.TryDecode(address, out var instruction);
        var bytes = new byte[isValid ? instruction.Form.Length : 1];
        for (var i = 0; i < bytes.Length; i++)
            bytes[i] = machine.Cpu.FetchCode(address + i);
        return isValid
            ? new CodeLine(address, bytes, InstructionText.Format(instruction, address, NameOf), instruction.Form)
            : new CodeLine(address, bytes, $".byte   0x{bytes[0]:X2}", null);
    }

    public IEnumerable<CodeLine> From(int address)
    {
        for (var line = At(address); ; line = At(line.Next))
            yield return line;
    }

    /// <summary>
    /// So many instructions that end at an address. Where the image does not tell their starts, this is a good guess.
    /// </summary>
    public List<CodeLine> Before(int address, int count)
    {
        var earliest = Math.Max(0, address - (count * InstructionForm.MaxLength));
        var starts = Enumerable
            .Range(earliest, Math.Min(address - earliest, InstructionForm.MaxLength))
            .OrderByDescending(start => map.LineAt(start)?.Range.Start == start);
        var lines = starts
            .Select(start => From(start).TakeWhile(line => line.Address < address && line.Address >= start).ToList())
            .FirstOrDefault(run => run[^1].Next == address)
            ?? [];
        while (lines.Count < count)
        {
            var at = ((lines.Count == 0 ? address : lines[0].Address) - 1) & MemoryMap.AddressMask;
            var value = machine.Cpu.FetchCode(at);
            lines.Insert(0, new CodeLine(at, [value], $".byte   0x{value:X2}", null));
        }

        return lines[^count..];
    }

    private string? NameOf(int address) => _registers.GetValueOrDefault(address) ?? map.NameOf(address);
}
