using Mn102.Emulation.Settings;
using Mn102.Hardware.Input;

namespace Mn102.Scenarios;

internal static class ScenarioFinder
{
    /// <summary>The scenarios in files and under folders, in an order that is the same on every machine.</summary>
    public static List<Scenario> Find(IEnumerable<string> paths)
    {
        List<Scenario> scenarios = [];
        HashSet<string> seen = [];
        foreach (var path in paths)
        {
            var isFolder = Directory.Exists(path);
            var found = (isFolder ? FilesUnder(path) : [path]).Select(file => (File: file, Scenarios: Read(file, isFolder))).ToList();
            if (found.TrueForAll(each => each.Scenarios.Count == 0))
                throw new InputException(path, isFolder ? "there is no scenario (.yaml or .yml) in this folder" : "the file is empty");
            scenarios.AddRange(found.Where(each => seen.Add(Path.GetFullPath(each.File))).SelectMany(each => each.Scenarios));
        }

        return scenarios;
    }

    /// <param name="path">The file.</param>
    /// <param name="mayBeAnything">In a folder, board files and other YAML are passed over.</param>
    private static List<Scenario> Read(string path, bool mayBeAnything)
    {
        var documents = YamlReader.Read(path, UserFiles.ReadText(path));
        var isScenario = documents.Exists(node =>
            node is YamlMap map && (map.Entries.ContainsKey("steps") || map.Entries.ContainsKey("firmware")));
        return mayBeAnything && !isScenario ? [] : documents.ConvertAll(node => SectionReader.Read<Scenario>(node, "a scenario"));
    }

    private static IEnumerable<string> FilesUnder(string folder) =>
        Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 32 })
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".yaml" or ".yml")
            .OrderBy(file => file.Replace('\\', '/'), StringComparer.Ordinal);
}
