using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>The keywords of ld that are refused by name, so that none is mistaken for a symbol or a section.</summary>
internal static class UnsupportedWords
{
    // csharpier-ignore
    private static readonly string[] Words =
    [
        "INPUT", "GROUP", "STARTUP", "INSERT", "VERSION", "OVERLAY", "INPUT_SECTION_FLAGS", "CREATE_OBJECT_SYMBOLS",
        "COPY", "INFO", "DSECT", "READONLY", "ASCIZ", "LINKER_VERSION",
    ];

    public static SourceException Error(string word, SourceLocation location) =>
        new(location, $"{word} is not supported in linker scripts");

    /// <summary>Throws if one of them is next, and otherwise reads nothing.</summary>
    public static void Refuse(ScriptScanner scanner)
    {
        var location = scanner.Location;
        var position = scanner.Position;
        var word = scanner.ReadWord();
        if (Words.Contains(word))
            throw Error(word, location);
        scanner.Position = position;
    }
}
