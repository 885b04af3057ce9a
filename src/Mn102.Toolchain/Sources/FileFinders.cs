using Mn102.Files;

namespace Mn102.Toolchain.Sources;

internal sealed record FoundFile(string Name, byte[] Bytes, bool DiffersInCase = false);

/// <summary>Where <c>.include</c> and <c>.incbin</c> get their files.</summary>
internal interface IFileFinder
{
    /// <summary>Null if there is no such file.</summary>
    FoundFile? Find(string name, string includedFrom);
}

/// <summary>
/// Looks beside the including file, in the current folder and in the given ones; failing that, in any letter case.
/// </summary>
internal sealed class DiskFileFinder(params IReadOnlyList<string> folders) : IFileFinder
{
    private static readonly EnumerationOptions AllEntries = new() { AttributesToSkip = 0 };

    /// <summary>
    /// Told of each path before it is tried, found or not: a file that appears there later changes the build.
    /// </summary>
    public Action<string>? Trying { get; set; }

    public FoundFile? Find(string name, string includedFrom)
    {
        name = UserFiles.WithSlashes(name);
        string[] starts = [Path.GetDirectoryName(includedFrom) ?? "", "", .. folders];
        foreach (var start in starts)
        {
            var path = Path.Combine(start, name);
            Trying?.Invoke(path);
            if (File.Exists(path))
                return Load(path, differsInCase: false);
        }

        return starts.Select(start => InAnyCase(start, name)).FirstOrDefault(File.Exists) is { } found
            ? Load(found, differsInCase: true)
            : null;
    }

    private static string? InAnyCase(string start, string name)
    {
        var root = Path.GetPathRoot(name) ?? "";
        var path = root.Length > 0 ? root : start;
        foreach (var part in name[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (EntryInAnyCase(path, part) is not { } entry)
                return null;
            path = Path.Combine(path, entry);
        }

        return path;
    }

    /// <summary>The entry of exactly that name, or else the first that differs from it only in letter case.</summary>
    private static string? EntryInAnyCase(string path, string name)
    {
        var folder = path.Length == 0 ? "." : path;
        if (!Directory.Exists(folder))
            return null;
        if (Path.Exists(Path.Combine(path, name)))
            return name;
        return Directory
            .EnumerateFileSystemEntries(folder, "*", AllEntries)
            .Select(Path.GetFileName)
            .Where(entry => name.Equals(entry, StringComparison.OrdinalIgnoreCase))
            .Min(StringComparer.Ordinal);
    }

    private FoundFile Load(string path, bool differsInCase)
    {
        Trying?.Invoke(path);
        return new FoundFile(path, UserFiles.ReadBytes(path), differsInCase);
    }
}
