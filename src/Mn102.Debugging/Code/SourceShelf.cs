using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Debugging.Code;

/// <summary>The text of an image's source files, read once so that it stays as it was when it was first shown.</summary>
/// <param name="image">Its files are looked for as they are named, then from its folder and the one above, then beside it.</param>
/// <param name="builtIn">Gives the text of a file that is not on disk, or null.</param>
/// <param name="readsDisk">False to look nowhere else.</param>
internal sealed class SourceShelf(FirmwareImage image, Func<string, string?> builtIn, bool readsDisk = true)
{
    private readonly Dictionary<string, string[]?> _texts = [];

    /// <summary>Null for a file that is built in or cannot be found.</summary>
    public string? PathOf(string file)
    {
        if (!readsDisk || builtIn(file) is not null || file.Contains('\0')) return null;
        var (folder, name) = (Path.GetDirectoryName(image.Name) ?? "", UserFiles.WithSlashes(file));
        string[] places = [name, Path.Combine(folder, name), Path.Combine(folder, "..", name), Path.Join(folder, Path.GetFileName(name))];
        return Array.Find(places, path => new FileInfo(path) is { Exists: true, Length: > 0 }) is { } found
            ? Path.GetFullPath(found)
            : null;
    }

    public string[]? LinesOf(string file)
    {
        if (_texts.TryGetValue(file, out var lines)) return lines;
        try
        {
            lines = (builtIn(file) ?? (PathOf(file) is { } path ? UserFiles.ReadText(path) : null))?.Split('\n');
        }
        catch (InputException)
        {
            // The disassembly is shown instead.
        }

        return _texts[file] = lines;
    }
}
