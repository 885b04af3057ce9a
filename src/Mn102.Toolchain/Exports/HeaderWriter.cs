using System.Globalization;
using System.Text;
using Mn102.Hardware.Registers;

namespace Mn102.Toolchain.Exports;

/// <summary>
/// The register map as a C header. It is C89 and includes nothing, because the compilers for this CPU are old.
/// </summary>
internal static class HeaderWriter
{
    public static string Write(RegisterMap map)
    {
        var text = new StringBuilder(
            $"""
            /* MN102H75K/85K registers, fields and OSD code words, written by mn102.
               {Descriptions.Caveat} */
            #ifndef MN102_H
            #define MN102_H

            """.ReplaceLineEndings("\n")
        );
        void Define(string name, string value) =>
            text.Append(CultureInfo.InvariantCulture, $"#define {name} {value}\n");
        foreach (var group in ConstantGroup.AllIn(map))
        {
            text.Append(CultureInfo.InvariantCulture, $"\n/* {group.Comment} */\n");
            if (group.Register is { } register)
            {
                var qualifiers = register.Writable == 0 ? "const volatile" : "volatile";
                var type = register.Bits == 8 ? "unsigned char" : "unsigned short";
                Define($"{register.Name}_ADDRESS", $"0x{register.Address:X}UL");
                Define(register.Name, $"(*({qualifiers} {type} *){register.Name}_ADDRESS)");
            }

            foreach (var (name, value) in group.Constants)
                Define(name, $"0x{value:X}U");
        }

        return text.Append("\n#endif\n").ToString();
    }
}
