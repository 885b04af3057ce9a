using Mn102.Emulation;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Disassembling;

namespace Mn102.Debugging.Code;

/// <summary>One line of disassembly. The form is null for a byte that starts no instruction.</summary>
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
    /// The instructions that lead up to an address. Where the image does not tell their starts, this is a guess.
    /// </summary>
    public List<CodeLine> Before(int address, int count)
    {
        var earliest = Math.Max(0, address - (count * InstructionForm.MaxLength));

        // Try each address at which the first of them could start, and prefer the start of a source line.
        var starts = Enumerable
            .Range(earliest, Math.Min(address - earliest, InstructionForm.MaxLength))
            .OrderByDescending(start => map.LineAt(start)?.Range.Start == start);
        var lines = starts.Select(start => Between(start, address)).FirstOrDefault(run => run[^1].Next == address)
            ?? [];
        while (lines.Count < count)
        {
            var at = ((lines.Count == 0 ? address : lines[0].Address) - 1) & MemoryMap.AddressMask;
            var value = machine.Cpu.FetchCode(at);
            lines.Insert(0, new CodeLine(at, [value], $".byte   0x{value:X2}", null));
        }

        return lines[^count..];
    }

    /// <summary>The instructions that start from one address up to another, which is left out.</summary>
    public List<CodeLine> Between(int start, int end) =>
        [.. From(start).TakeWhile(line => line.Address < end && line.Address >= start)];

    private string? NameOf(int address) => _registers.GetValueOrDefault(address) ?? map.NameOf(address);
}
