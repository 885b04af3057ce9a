namespace Mn102.Toolchain.Exports;

/// <summary>Makes text from a user safe to put in generated assembly source.</summary>
internal static class SourceText
{
    /// <summary>The nearest thing to the text that the assembler takes for a symbol.</summary>
    public static string Name(string text)
    {
        var name = string.Concat(
            text.Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '.' ? letter : '_')
        );
        var startsBadly = name is "" or ['.' or (>= '0' and <= '9'), ..];
        var isRegister = name.ToLowerInvariant() is ['a' or 'd', >= '0' and <= '3'] or "psw" or "mdr";
        return startsBadly || isRegister ? "_" + name : name;
    }

    /// <summary>
    /// A file's name without its folder, and without anything that could end a comment or open another.
    /// </summary>
    public static string FileName(string path)
    {
        static bool IsSafe(char letter) => char.IsLetterOrDigit(letter) || " ._-+".Contains(letter);
        return string.Concat(Path.GetFileName(path).Select(letter => IsSafe(letter) ? letter : '?'));
    }
}
