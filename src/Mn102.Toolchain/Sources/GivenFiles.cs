namespace Mn102.Toolchain.Sources;

/// <summary>
/// For source that must not reach the disk. The files have no folders, so only the last part of a path counts.
/// </summary>
internal sealed class GivenFiles(IReadOnlyList<FoundFile> files) : IFileFinder
{
    /// <summary>Either kind of slash ends a folder's name, on any system.</summary>
    public static string LastPart(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];

    public FoundFile? Find(string name, string includedFrom) =>
        files.FirstOrDefault(file => file.Name.Equals(LastPart(name), StringComparison.OrdinalIgnoreCase));
}
