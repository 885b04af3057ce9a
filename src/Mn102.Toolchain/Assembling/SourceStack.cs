using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

internal enum SourceKind
{
    File,
    Macro,
    Repetition,
}

/// <summary>The files, macro calls and repetitions that are being read, innermost on top.</summary>
internal sealed class SourceStack(DiagnosticList diagnostics)
{
    private readonly Stack<Source> _sources = [];
    private int _files;

    /// <summary>
    /// Each source has its own, so a conditional cannot reach out of the macro or file that opened it.
    /// </summary>
    public Conditionals Conditionals => _sources.Peek().Conditionals;

    public void Push(SourceKind kind, IEnumerable<Statement> statements, SourceLocation location, string name)
    {
        if (kind == SourceKind.File && _files == BuildBudget.MaxIncludeDepth)
        {
            throw diagnostics.Stop(
                location,
                $"includes are nested more than {BuildBudget.MaxIncludeDepth} deep; does '{name}' include itself?"
            );
        }
        if (_sources.Count - _files == BuildBudget.MaxMacroDepth)
        {
            throw diagnostics.Stop(
                location,
                $"macros are nested more than {BuildBudget.MaxMacroDepth} deep; does '{name}' call itself for ever?"
            );
        }

        if (kind == SourceKind.File)
            _files++;
        _sources.Push(new Source(kind, statements.GetEnumerator(), new Conditionals()));
    }

    public bool TryRead(out Statement statement)
    {
        while (_sources.Count > 0)
        {
            if (TryReadFromTop(out statement))
                return true;
            if (Pop().Conditionals.Unclosed is { } location)
                diagnostics.Error(location, "this .if is never closed with .endif");
        }

        statement = default;
        return false;
    }

    /// <summary>For a body, which must end in the source where it starts.</summary>
    public bool TryReadFromTop(out Statement statement)
    {
        var statements = _sources.Peek().Statements;
        var hasMore = statements.MoveNext();
        statement = hasMore ? statements.Current : default;
        return hasMore;
    }

    /// <summary>Leaves the innermost macro or repetition; false if there is none.</summary>
    public bool Exit()
    {
        if (_sources.Count == _files)
            return false;
        while (_sources.Peek().Kind == SourceKind.File)
            Pop();
        Pop();
        return true;
    }

    public void End()
    {
        while (_sources.Count > 0)
            Pop();
    }

    private Source Pop()
    {
        var source = _sources.Pop();
        source.Statements.Dispose();
        if (source.Kind == SourceKind.File)
            _files--;
        return source;
    }

    private sealed record Source(SourceKind Kind, IEnumerator<Statement> Statements, Conditionals Conditionals);
}
