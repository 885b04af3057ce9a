using Mn102.Debugging.Errors;
using Mn102.Files;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Inspection;

/// <summary>
/// Tells which of an image's source files a user means. The answer is a list of the image's names for it, since a file
/// that is included from two folders has two.
/// </summary>
internal static class SourceLookup
{
    /// <summary>
    /// Finds a file that the user typed: its path, or enough of the path's end to tell it apart. Nothing is opened.
    /// </summary>
    public static List<string> ByName(string typed, Debuggee debuggee)
    {
        var files = debuggee.Map.Files;
        var matches = files.Contains(typed) ? [typed] : files.Where(file => Matches(typed, file, debuggee)).ToList();
        var paths = matches.Select(debuggee.Sources.LastKnownPathOf).Distinct().ToList();
        if (paths.Count > 1)
            throw new DebugException($"'{typed}' could be {string.Join(" or ", matches)}");
        if (paths.Count == 0)
            throw NoCodeFrom(typed, debuggee);
        return [.. files.Where(file => debuggee.Sources.LastKnownPathOf(file) == paths[0])];
    }

    /// <summary>
    /// Finds a file that is open in an editor. The name is not enough, as another project may have the same.
    /// </summary>
    public static List<string> OnDisk(string fullPath, Debuggee debuggee)
    {
        var matches = debuggee.Map.Files.Where(file => debuggee.Sources.IsAt(file, fullPath)).ToList();
        return matches.Count > 0 ? matches : throw NoCodeFrom(fullPath, debuggee);
    }

    private static bool Matches(string typed, string file, Debuggee debuggee)
    {
        if (typed.Length == 0 || typed.Contains('\0'))
            return false;
        var path = debuggee.Sources.LastKnownPathOf(file);
        var climbs = PartsOf(typed).Contains("..");
        if (EndsWith(path, climbs ? Path.GetFullPath(typed) : typed) || EndsWith(file, typed))
            return true;

        // Of a file that is built in, only the name is known, so any folder may stand before it.
        return !SourceFileInfo.IsRooted(path) && EndsWith(typed, path);
    }

    private static bool EndsWith(string path, string end) =>
        PartsOf(end) is [_, ..] parts
        && PartsOf(path).TakeLast(parts.Length).SequenceEqual(parts, StringComparer.OrdinalIgnoreCase);

    private static string[] PartsOf(string path) => [.. path.Split('/', '\\').Where(part => part is not ("" or "."))];

    private static DebugException NoCodeFrom(string path, Debuggee debuggee)
    {
        var files = debuggee.Map.Files;
        if (files.Count == 0)
            return new DebugException($"{debuggee.Machine.Image.Name} has no source lines");
        var name = PartsOf(path).LastOrDefault("");
        var hint = files.FirstOrDefault(file => EndsWith(file, name)) is { } namesake
            ? $"; the firmware's {name} is another file, {debuggee.Sources.LastKnownPathOf(namesake)}"
            : Spelling.HintOrList(name, files.Select(Path.GetFileName)!);
        return new DebugException($"no code comes from '{path}'{hint}");
    }
}
