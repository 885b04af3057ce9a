using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain;

/// <summary>A build has failed. The message has every error, each with its file, line and column.</summary>
public sealed class AssemblyException : Exception
{
    internal AssemblyException(IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics.SelectMany(diagnostic => diagnostic.Lines()))) =>
        Diagnostics = diagnostics;

    internal IReadOnlyList<Diagnostic> Diagnostics { get; }
}
