using Mn102.Hardware.Registers;

namespace Mn102.Toolchain.Exports;

/// <summary>What every export says about a row of the map.</summary>
internal static class Descriptions
{
    public const string Caveat =
        "A row whose evidence is inferred has an address, layout or reset value that is a deduction or a guess.";

    public static string Of(RegisterDefinition register) =>
        register.Access switch
        {
            AccessWidth.Byte => $"{register.Bits} bits, byte access. {EvidenceFor(register)}",
            AccessWidth.Word => $"{register.Bits} bits, word access. {EvidenceFor(register)}",
            _ => $"{register.Bits} bits. {EvidenceFor(register)}",
        };

    public static string Of(CodeWordDefinition word) => $"OSD code word. {EvidenceFor(word)}";

    private static string EvidenceFor(WordLayout layout)
    {
        var page = layout.Page is null ? "" : $" (manual page {layout.Page})";
        return $"Evidence: {layout.Evidence.ToString().ToLowerInvariant()}{page}.";
    }
}
