namespace Mn102.Toolchain.LinkerScripts;

/// <summary>Looks for a script as ld does: in the current folder, and then in those given with <c>-L</c>.</summary>
internal sealed class ScriptFinder(params IReadOnlyList<string> folders)
{
    /// <summary>
    /// Told of each path before it is tried, found or not: a file that appears there changes the build.
    /// </summary>
    public Action<string>? Trying { get; init; }

    /// <summary>The path of the file; null if there is none.</summary>
    public string? Find(string name, params IEnumerable<string> lastFolders)
    {
        foreach (var folder in folders.Prepend("").Concat(lastFolders))
        {
            var path = Path.Combine(folder, name);
            Trying?.Invoke(path);
            if (File.Exists(path))
                return path;
        }

        return null;
    }
}
