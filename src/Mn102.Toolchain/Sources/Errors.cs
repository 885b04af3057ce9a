namespace Mn102.Toolchain.Sources;

/// <summary>Abandons one statement or fix-up. The assembler notes it and goes on, to report all errors in one run.</summary>
internal sealed class SourceException(SourceLocation location, string cause) : Exception($"{location}: error: {cause}");

/// <summary>The source has errors.</summary>
internal sealed class AssemblyException(IReadOnlyList<string> errors) : Exception(string.Join('\n', errors))
{
    /// <summary>Each as <c>file:line:column: error: cause</c>.</summary>
    public IReadOnlyList<string> Errors => errors;
}

internal sealed class ErrorList
{
    /// <summary>Past this many, the input is probably not assembly source at all.</summary>
    private const int MaxErrors = 100;

    private readonly List<string> _errors = [];

    public bool IsEmpty => _errors.Count == 0;

    public void Add(SourceException error)
    {
        if (!_errors.Contains(error.Message)) _errors.Add(error.Message);
        if (_errors.Count == MaxErrors) throw new AssemblyException([.. _errors, $"stopped after {MaxErrors} errors"]);
    }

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

    public void ThrowIfAny()
    {
        if (!IsEmpty) throw new AssemblyException(_errors);
    }
}
