using Mn102.Emulation.Yaml;
using Mn102.Files;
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
            var files = isFolder ? FilesUnder(path) : [path];
            var found = files.Select(file => (File: file, Scenarios: Read(file, isFolder))).ToList();
            if (found.TrueForAll(each => each.Scenarios.Count == 0))
            {
                var problem = isFolder ? "there is no scenario (.yaml or .yml) in this folder" : "the file is empty";
                throw new InputException(path, problem);
            }

            var unseen = found.Where(each => seen.Add(Path.GetFullPath(each.File)));
            scenarios.AddRange(unseen.SelectMany(each => each.Scenarios));
        }

        return scenarios;
    }

    /// <summary>
    /// The scenario that FILE.yaml:LINE names, or the first of FILE.yaml; null if the text has neither form.
    /// </summary>
    public static Scenario? FindOne(string text)
    {
        var colon = text.LastIndexOf(':');
        var line = 0;
        var path = colon > 0 && int.TryParse(text.AsSpan(colon + 1), out line) ? text[..colon] : text;
        if (!IsYaml(path))
            return null;
        var scenarios = Find([path]);
        return scenarios.FindLast(scenario => scenario.Position.Line <= line) ?? scenarios[0];
    }

    private static bool IsYaml(string path) => Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml";

    /// <param name="path">The file.</param>
    /// <param name="mayBeAnything">In a folder, board files and other YAML are passed over.</param>
    private static List<Scenario> Read(string path, bool mayBeAnything)
    {
        var documents = YamlReader.Read(path, UserFiles.ReadText(path, FileLimits.Script));
        var isScenario = documents.Exists(node =>
            node is YamlMap map && (map.Entries.ContainsKey("steps") || map.Entries.ContainsKey("firmware"))
        );
        return mayBeAnything && !isScenario
            ? []
            : documents.ConvertAll(node => SettingsReader.Read<Scenario>(node, "a scenario"));
    }

    private static IEnumerable<string> FilesUnder(string folder)
    {
        var recursive = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 32 };
        var files = Directory.EnumerateFiles(folder, "*", recursive).Where(IsYaml);
        return files.OrderBy(file => file.Replace('\\', '/'), StringComparer.Ordinal);
    }
}
