namespace Mn102.Toolchain.Sources;

/// <summary>
/// Abandons one statement or fix-up. The assembler notes it and goes on, to report all errors in one run.
/// </summary>
internal sealed class SourceException(SourceLocation location, string cause) : Exception(cause)
{
    public SourceLocation Location => location;
}

/// <summary>The errors, warnings and notes of one build, in the order in which they were found.</summary>
internal sealed class DiagnosticList
{
    /// <summary>Past this many errors, the input is probably not assembly source at all.</summary>
    private const int MaxOfEachSeverity = 100;

    private readonly List<Diagnostic> _all = [];
    private readonly HashSet<string> _seen = [];

    public IReadOnlyList<Diagnostic> All => _all;

    public bool HasErrors { get; private set; }

    public void Add(SourceException error) => Error(error.Location, error.Message);

    public void Error(SourceLocation location, string cause)
    {
        HasErrors = true;
        if (!Add(new Diagnostic(Severity.Error, location, cause)))
            throw Stop(SourceLocation.WholeFile(location.Line.File.Name), $"stopped after {MaxOfEachSeverity} errors");
    }

    public void Warn(SourceLocation location, string cause) => Add(new Diagnostic(Severity.Warning, location, cause));

    public void Note(SourceLocation location, string text) => Add(new Diagnostic(Severity.Note, location, text));

    /// <summary>For an error after which going on would only give more of the same.</summary>
    public AssemblyException Stop(SourceLocation location, string cause) =>
        new([.. _all, new(Severity.Error, location, cause)]);

    /// <summary>Runs a step. If it fails, its error is noted and the caller goes on to the next.</summary>
    public void Try(Action step)
    {
        try
        {
            step();
        }
        catch (SourceException error)
        {
            Add(error);
        }
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
            throw new AssemblyException(_all);
    }

    /// <summary>
    /// False if there is no more room. A fault in a macro is reported once, however often the macro is called.
    /// </summary>
    private bool Add(Diagnostic diagnostic)
    {
        if (_seen.Contains(diagnostic.Headline))
            return true;
        if (_all.Count(other => other.Severity == diagnostic.Severity) == MaxOfEachSeverity)
            return false;
        _seen.Add(diagnostic.Headline);
        _all.Add(diagnostic);
        return true;
    }
}
