using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;

namespace Mn102.Toolchain.Exports;

/// <summary>Names for firmware to use, the same in assembly and in C.</summary>
/// <param name="Comment">What they describe.</param>
/// <param name="Constants">Names and values.</param>
/// <param name="Register">The register whose fields they are. Each language names its address in its own way.</param>
internal sealed record ConstantGroup(
    string Comment,
    IReadOnlyList<(string Name, int Value)> Constants,
    RegisterDefinition? Register = null
)
{
    public static List<ConstantGroup> AllIn(RegisterMap map) =>
        [
            Memory(),
            new("Processor status word", [("PSW_IE", Psw.IE), ("PSW_IM", Psw.IM), ("PSW_IM_SHIFT", Psw.IMShift)]),
            .. map.Registers.Select(OfRegister),
            .. map.CodeWords.Select(OfCodeWord),
            InterruptNumbers(map),
        ];

    private static ConstantGroup Memory() =>
        new(
            "Memory; an end is the first address past",
            [
                ("RAM_START", MemoryMap.Ram.Start),
                ("RAM_END", MemoryMap.Ram.End),
                ("ROM_START", MemoryMap.Rom.Start),
                ("ROM_END", MemoryMap.Rom.End),
            ]
        );

    private static ConstantGroup OfRegister(RegisterDefinition register) =>
        new($"{register.Name}: {Descriptions.Of(register)}", [.. FieldsOf(register)], register);

    private static ConstantGroup OfCodeWord(CodeWordDefinition word) =>
        new($"{word.Name}: {Descriptions.Of(word)}", [(word.Name, word.Blank), .. FieldsOf(word)]);

    private static ConstantGroup InterruptNumbers(RegisterMap map)
    {
        var groupNumber = map["IAGR"]["GN"];
        var values = InterruptGroup
            .AllIn(map)
            .Select(group => ($"IAGR_{group.Name}", groupNumber.Set(0, group.Number)));
        return new("What IAGR reads for each interrupt", [.. values]);
    }

    private static IEnumerable<(string, int)> FieldsOf(WordLayout layout)
    {
        foreach (var field in layout.Fields)
        {
            yield return ($"{layout.Name}_{field.Name}", field.Mask);
            yield return ($"{layout.Name}_{field.Name}_SHIFT", field.Low);
        }
    }
}
