using Mn102.Debugging.Numbers;
using Mn102.Emulation.Inspection;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;

namespace Mn102.Debugging.Inspection;

/// <summary>A register of the chip as it is now, taken apart into its fields.</summary>
internal sealed record RegisterView(RegisterDefinition Definition, int Value)
{
    public string Hex => ValueText.Of(Value, 'x', Definition.Bits);

    /// <summary>How far its address and layout can be trusted.</summary>
    public string Evidence =>
        Definition.Evidence switch
        {
            Hardware.Registers.Evidence.Read => "read in the manual",
            Hardware.Registers.Evidence.Inferred => "inferred",
            _ => "corrected by you",
        } + (Definition.Page is { } page ? $", page {page}" : "");

    public IEnumerable<(BitField Field, int Value)> Fields => Definition.Fields.Select(each => (each, each.Get(Value)));

    public static RegisterView Of(Debuggee debuggee, RegisterDefinition definition) =>
        new(definition, (int)debuggee.Machine.Chip!.Cell(definition).Read());

    public static IEnumerable<(string Name, CpuCell Cell)> OfCpu(Debuggee debuggee) =>
        CpuCell.Names.Select(name => (name, debuggee.Machine.Cpu.Register(name)!));

    /// <summary>Such as "ZF CF IE IM=7".</summary>
    public static string Flags(int psw)
    {
        var words = Psw.FlagNames.Where((_, bit) => ((psw >> bit) & 1) != 0).ToList();
        if ((psw & Psw.IE) != 0)
            words.Add("IE");
        words.Add($"IM={(psw & Psw.IM) >> Psw.IMShift}");
        return string.Join(' ', words);
    }
}
