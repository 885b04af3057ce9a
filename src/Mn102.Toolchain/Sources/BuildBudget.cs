using Mn102.Hardware;

namespace Mn102.Toolchain.Sources;

/// <summary>
/// The limits of one build. A few lines of source can ask for more than any machine holds, so each expansion is
/// counted against these before it is carried out.
/// </summary>
internal sealed class BuildBudget(DiagnosticList diagnostics)
{
    public const int MaxIncludeDepth = 64;
    public const int MaxMacroDepth = 256;
    private const long MaxStatements = 1 << 22;
    private const long MaxCharacters = 1 << 27;

    private long _statements;
    private long _characters;
    private long _bytes;

    /// <summary>For what a macro, a repetition or an include adds to the source.</summary>
    public void Expand(long statements, long characters, SourceLocation location)
    {
        if (statements > MaxStatements - _statements)
        {
            throw diagnostics.Stop(
                location,
                $"macros, repetitions and includes expand to more than {MaxStatements} statements"
            );
        }
        if (characters > MaxCharacters - _characters)
        {
            throw diagnostics.Stop(
                location,
                $"macros, repetitions and includes expand to more than {MaxCharacters >> 20} MB of text"
            );
        }
        _statements += statements;
        _characters += characters;
    }

    /// <summary>For bytes that are not spelt out in the source.</summary>
    public void Reserve(long bytes, SourceLocation location)
    {
        if (bytes > MemoryMap.Everything.Length - _bytes)
        {
            throw diagnostics.Stop(
                location,
                $"{bytes} more bytes do not fit the {MemoryMap.Everything.Length >> 20} MB address space"
            );
        }
        _bytes += bytes;
    }
}
