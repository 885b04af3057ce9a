using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Files;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Dap;

/// <summary>The protocol's Source. One with a reference is not on disk, and the client asks for its text.</summary>
internal sealed record DapSource(string Name, string? Path, int? SourceReference = null);

/// <summary>A file that a client has named.</summary>
/// <param name="Name">Its full path if it is on disk; otherwise a name to look for among the image's files.</param>
/// <param name="IsOnDisk">Which of the two it is.</param>
internal sealed record ClientFile(string Name, bool IsOnDisk)
{
    /// <summary>The same for each spelling of one file, as with a link or Windows' c: and C:.</summary>
    public string Key
    {
        get
        {
            if (!IsOnDisk)
                return Name;
            var path = RealFile.Find(Name).Path;
            return OperatingSystem.IsLinux() ? path : path.ToUpperInvariant();
        }
    }
}

/// <summary>Translates source files and line numbers between the image's terms and the client's.</summary>
internal sealed class DapSources(DebugSession session, DapDialect dialect)
{
    private Debuggee Debuggee => session.Debuggee;

    public int LineFromClient(int line) => line + 1 - dialect.FirstLine;

    public int? LineForClient(SourceLine? line) => line?.Line - 1 + dialect.FirstLine;

    public DapSource? SourceOf(SourceLine? line)
    {
        if (line is not { File: var file })
            return null;
        if (Debuggee.Sources.PathOf(file) is { } path)
            return new DapSource(Path.GetFileName(file), dialect.PathFor(path));
        if (Debuggee.Sources.LinesOf(file) is null)
            return null;

        // With a reference, the path is only a label. It is given because nvim-dap sends back nothing else.
        var reference = Debuggee.Map.Files.ToList().IndexOf(file) + 1;
        return new DapSource(file, dialect.UsesUris ? null : file, reference);
    }

    public string TextOf(JsonFields arguments)
    {
        var reference = arguments.Object("source").Number("sourceReference")
            ?? arguments.Number("sourceReference")
            ?? 0;
        var lines = FileNumbered(reference) is { } file ? Debuggee.Sources.LinesOf(file) : null;
        return string.Join('\n', lines ?? throw new DebugException("there is no source for this"));
    }

    /// <summary>
    /// Every member of a Source is optional. Its reference counts first, then its path, then its name.
    /// </summary>
    public ClientFile FileOf(JsonFields source)
    {
        if (source.Number("sourceReference") is > 0 and var reference)
            return ByReference(reference);
        var path = source.Text("path") is [_, ..] given ? given : source.Text("name");
        if (path is null or "" || path.Contains('\0'))
            throw new DebugException("'source' needs a 'path', a 'name' or a 'sourceReference'");

        path = DapDialect.PathFrom(path);
        if (Path.IsPathFullyQualified(path))
            return new ClientFile(Path.GetFullPath(path), IsOnDisk: true);

        // This is what nvim-dap calls the buffer of a reference: dap-src://SESSION/REFERENCE/PATH.
        return path.Split('/') is ["dap-src:", "", _, var number, ..] && long.TryParse(number, out var inBuffer)
            ? ByReference(inBuffer)
            : new ClientFile(path, IsOnDisk: false);
    }

    /// <summary>
    /// An editor keeps breakpoints from earlier sessions, whose references mean nothing for a file on disk.
    /// </summary>
    private ClientFile ByReference(long reference) =>
        FileNumbered(reference) is { } file && Debuggee.Sources.PathOf(file) is null
            ? new ClientFile(file, IsOnDisk: false)
            : new ClientFile($"source {reference}", IsOnDisk: false);

    private string? FileNumbered(long reference) =>
        reference >= 1 && reference <= Debuggee.Map.Files.Count ? Debuggee.Map.Files[(int)reference - 1] : null;
}
