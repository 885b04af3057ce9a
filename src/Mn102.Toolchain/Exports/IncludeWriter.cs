using System.Globalization;
using System.Text;
using Mn102.Hardware.Registers;

namespace Mn102.Toolchain.Exports;

/// <summary>The register map as assembly source: <c>mn102.inc</c>.</summary>
internal static class IncludeWriter
{
    public static string Write(RegisterMap map)
    {
        var text = new StringBuilder(
            $"# MN102H75K/85K registers, fields and OSD code words, written by mn102.\n# {Descriptions.Caveat}\n"
        );
        void Define(string name, int value) => text.Append(CultureInfo.InvariantCulture, $"{name} = 0x{value:X}\n");
        foreach (var group in ConstantGroup.AllIn(map))
        {
            text.Append(CultureInfo.InvariantCulture, $"\n# {group.Comment}\n");
            if (group.Register is { } register)
                Define(register.Name, register.Address);
            foreach (var (name, value) in group.Constants)
                Define(name, value);
        }

        return text.ToString();
    }
}
