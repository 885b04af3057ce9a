using System.Globalization;
using System.Text;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;

namespace Mn102.Toolchain.Exports;

internal static class IncludeWriter
{
    public static string Write(RegisterMap map)
    {
        var text = new StringBuilder();
        void Define(string name, int value) => text.Append(CultureInfo.InvariantCulture, $"{name} = 0x{value:X}\n");
        void DefineWithFields(WordLayout layout, int value)
        {
            Define(layout.Name, value);
            foreach (var field in layout.Fields)
            {
                Define($"{layout.Name}_{field.Name}", field.Mask);
                Define($"{layout.Name}_{field.Name}_SHIFT", field.Low);
            }
        }

        Define("RAM_START", MemoryMap.Ram.Start);
        Define("RAM_END", MemoryMap.Ram.End);
        Define("ROM_START", MemoryMap.Rom.Start);
        Define("ROM_END", MemoryMap.Rom.End);
        Define("PSW_IE", Psw.IE);
        Define("PSW_IM", Psw.IM);
        Define("PSW_IM_SHIFT", Psw.IMShift);
        foreach (var register in map.Registers) DefineWithFields(register, register.Address);
        foreach (var word in map.CodeWords) DefineWithFields(word, word.Blank);
        foreach (var group in InterruptGroup.AllIn(map)) Define($"IAGR_{group.Name}", map["IAGR"]["GN"].Set(0, group.Number));
        return text.ToString();
    }
}
