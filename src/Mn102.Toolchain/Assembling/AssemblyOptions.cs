using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>How sources are read into object files.</summary>
internal record AssemblyOptions
{
    public IFileFinder Files { get; init; } = new DiskFileFinder();

    /// <summary>What <c>mn102.inc</c> is written from. Asked for only if a source includes that file.</summary>
    public Func<RegisterMap> Registers { get; init; } = () => RegisterMap.Default;

    /// <summary>Each NAME=VALUE, set above the first line of every source.</summary>
    public IReadOnlyList<string> Definitions { get; init; } = [];

    /// <summary>A semicolon starts a comment, as in Panasonic's sources, and does not separate statements.</summary>
    public bool SemicolonComments { get; init; }

    /// <summary>The sources have been through the C preprocessor.</summary>
    public bool IsPreprocessed { get; init; }

    /// <summary>A branch to <c>X-.+X</c> or <c>2*X-.</c> goes to X.</summary>
    public bool OldRomCalls { get; init; }

    /// <summary>
    /// After <c>.origin</c>, a branch to a constant takes the shortest form that reaches, as a patch needs.
    /// </summary>
    public bool ShortBranchesToConstants { get; init; }

    /// <summary>Keeps every line, which only a listing needs.</summary>
    public bool ForListing { get; init; }

    /// <summary>A user's NAME or NAME=VALUE, checked and made one of <see cref="Definitions"/>.</summary>
    public static string Definition(string place, string text)
    {
        var parts = text.Split('=', 2);
        var name = parts[0];
        var isName = name.Length > 0 && !char.IsAsciiDigit(name[0]) && name.All(Scanner.IsWordLetter);
        if (!isName || text.AsSpan().ContainsAny(";\r\n"))
            throw new InputException(place, $"'{text}' is not written NAME or NAME=VALUE");

        return parts.Length == 1 ? $"{text}=1" : text;
    }
}
