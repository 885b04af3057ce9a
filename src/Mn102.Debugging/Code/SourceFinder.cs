using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Code;

/// <summary>
/// Finds an image's source files, and reads each once, so that it stays as it was when it was first shown.
/// <para>
/// A file is looked for where it was built. If it is not there, the project may have moved, so it is looked for near
/// the image and in the current folder. Those are guesses, and many projects have a main.s, so a file found there must
/// have the length that the image records, if it records one.
/// </para>
/// </summary>
/// <param name="image">It names the files.</param>
/// <param name="builtIn">Gives the text of a file that is not on disk, or null.</param>
/// <param name="readsDisk">False to use built-in files only.</param>
internal sealed class SourceFinder(FirmwareImage image, Func<string, string?> builtIn, bool readsDisk = true)
{
    private const int MaxFolderDepth = 4;

    private readonly Dictionary<string, string[]?> _texts = [];
    private readonly Dictionary<string, string?> _paths = [];

    /// <summary>Null for a file that is built in or cannot be found.</summary>
    public string? PathOf(string file)
    {
        if (!_paths.TryGetValue(file, out var path))
        {
            path = Find(file);
            _paths[file] = path;
        }

        return path;
    }

    /// <summary>Where the file is, or failing that, where it was when the image was built.</summary>
    public string LastKnownPathOf(string file) => PathOf(file) ?? OriginOf(file).PathOf(file);

    /// <summary>The full paths of all files that might be this one, the likeliest first.</summary>
    public IEnumerable<string> CandidatesFor(string file)
    {
        if (!readsDisk || builtIn(file) is not null || file.Contains('\0'))
            return [];
        var origin = OriginOf(file);
        var name = UserFiles.WithSlashes(file);
        var buildFolder = origin.PathOf("");
        if (buildFolder.Length > 0 && name.StartsWith(buildFolder, StringComparison.OrdinalIgnoreCase))
            name = name[buildFolder.Length..];

        var imageFolder = Path.GetDirectoryName(image.Name) ?? "";
        string[] nearby = [imageFolder, Path.Combine(imageFolder, ".."), ""];
        string[] paths =
        [
            origin.PathOf(file),
            .. EndsOf(buildFolder).SelectMany(end => nearby.Select(start => Path.Combine(start, end, name))),
            Path.Join(imageFolder, Path.GetFileName(name)),
        ];

        // Devices and pipes have no length, and reading one might never end.
        return paths
            .Where(path => path.Length > 0 && new FileInfo(path) is { Exists: true, Length: > 0 })
            .Select(Path.GetFullPath);
    }

    public string[]? LinesOf(string file)
    {
        if (_texts.TryGetValue(file, out var lines))
            return lines;
        var text = builtIn(file);
        if (text is null && PathOf(file) is { } path && TryRead(path) is { } bytes)
            text = TextDecoder.Decode(bytes);
        lines = text?.Split('\n');
        _texts[file] = lines;
        return lines;
    }

    /// <summary>
    /// Whether a path leads to this very file, by any spelling or link, or to a copy of a built-in one.
    /// </summary>
    public bool IsAt(string file, string fullPath)
    {
        if (PathOf(file) is { } path)
            return RealFile.Find(path).IsSameAs(RealFile.Find(fullPath));
        if (Path.GetFileName(fullPath) != Path.GetFileName(file) || builtIn(file) is not { } text)
            return false;
        return new FileInfo(fullPath) is { Exists: true, Length: > 0 }
            && TryRead(fullPath) is { } bytes
            && TextDecoder.Decode(bytes).ReplaceLineEndings() == text.ReplaceLineEndings();
    }

    /// <summary>
    /// For /old/tv/src: old/tv/src, tv/src, src and nothing. A project that moves keeps the folders within it.
    /// </summary>
    private static IEnumerable<string> EndsOf(string folder)
    {
        var parts = folder.Split('/', StringSplitOptions.RemoveEmptyEntries).TakeLast(MaxFolderDepth).ToArray();
        return Enumerable.Range(0, parts.Length + 1).Select(skipped => string.Join('/', parts[skipped..]));
    }

    private static byte[]? TryRead(string path)
    {
        try
        {
            return UserFiles.ReadBytes(path);
        }
        catch (InputException)
        {
            // The disassembly is shown instead.
            return null;
        }
    }

    /// <summary>With either kind of line end, since Git changes them between Windows and other systems.</summary>
    private static bool HasLength(string path, long length)
    {
        if (TryRead(path) is not { } bytes)
            return false;
        var withLf = bytes.Length - bytes.AsSpan().Count("\r\n"u8);
        var withCrLf = withLf + bytes.AsSpan().Count((byte)'\n');
        return length == bytes.Length || length == withLf || length == withCrLf;
    }

    private SourceFileInfo OriginOf(string file) => image.SourceFiles?.GetValueOrDefault(file) ?? new("", 0);

    private string? Find(string file)
    {
        var origin = OriginOf(file);
        var built = origin.PathOf(file);
        bool IsWhereBuilt(string path) => Path.IsPathFullyQualified(built) && path == Path.GetFullPath(built);
        return CandidatesFor(file)
            .FirstOrDefault(path => origin.Length == 0 || IsWhereBuilt(path) || HasLength(path, origin.Length));
    }
}
