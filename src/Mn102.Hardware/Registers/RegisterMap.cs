using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Hardware.Registers;

/// <summary>Every register of the chip and every OSD code word, with the evidence for each.</summary>
public sealed class RegisterMap
{
    private const string CodeWordFile = "osd-code-words.tsv";

    private readonly Dictionary<string, WordLayout> _byName;

    private RegisterMap(Dictionary<string, WordLayout> byName)
    {
        _byName = byName;
        Registers = [.. byName.Values.OfType<RegisterDefinition>().OrderBy(register => register.Address)];
        CodeWords = [.. byName.Values.OfType<CodeWordDefinition>()];
    }

    /// <summary>The map that ships with the library.</summary>
    public static RegisterMap Default { get; } = ReadEmbedded();

    /// <summary>In address order.</summary>
    internal IReadOnlyList<RegisterDefinition> Registers { get; }

    internal IReadOnlyList<CodeWordDefinition> CodeWords { get; }

    /// <summary>The text of each corrections file that made this map from the default one.</summary>
    internal IReadOnlyList<string> Corrections { get; private init; } = [];

    internal IReadOnlyList<InputWarning> Warnings { get; private init; } = [];

    internal IEnumerable<string> Names => _byName.Keys;

    internal RegisterDefinition this[string name] => (RegisterDefinition)_byName[name];

    /// <summary>This map with the rows of a corrections file applied; docs/registers.md describes the format.</summary>
    /// <exception cref="InputException">The file cannot be read, or the corrected map is not consistent.</exception>
    public RegisterMap WithCorrections(string path) =>
        WithCorrections(path, UserFiles.ReadText(path, FileLimits.Table));

    internal RegisterMap WithCorrections(string file, string text)
    {
        var layouts = new Dictionary<string, WordLayout>(_byName, _byName.Comparer);
        var changed = new Dictionary<string, MapRow>(_byName.Comparer);
        var table = new MapTable(file, text);
        foreach (var row in table.Rows)
        {
            if (!changed.TryAdd(row.Name, row))
                throw row.Error($"{row.Name} is already corrected on line {changed[row.Name].Line}");
            var old = Find(row.Name) ?? NewRegister(row);
            var corrected = row.ApplyTo(old);

            // A row copied whole from the map still says "inferred", whatever the user changed in it.
            var differs = corrected with { Fields = old.Fields } != old || !corrected.Fields.SequenceEqual(old.Fields);
            layouts[old.Name] = differs ? corrected with { Evidence = Evidence.Corrected } : old;
        }

        var map = new RegisterMap(layouts)
        {
            Corrections = [.. Corrections, text],
            Warnings = [.. Warnings, .. table.Warnings],
        };
        foreach (var row in changed.Values)
        {
            if (MapRules.FaultIn(layouts[row.Name], map) is { } fault)
                throw row.Error(fault);
        }

        return map;
    }

    internal CodeWordDefinition CodeWord(string name) => (CodeWordDefinition)_byName[name];

    internal WordLayout? Find(string name) => _byName.GetValueOrDefault(name);

    private RegisterDefinition NewRegister(MapRow row) =>
        row.DescribesWholeRegister
            ? new RegisterDefinition(row.Name.ToUpperInvariant(), Block: "user")
            : throw row.Error(
                $"no register is named '{row.Name}', and a new one needs address, bits, writable and readable"
                    + Spelling.Hint(row.Name, Names)
            );

    private static RegisterMap ReadEmbedded()
    {
        var layouts = new Dictionary<string, WordLayout>(StringComparer.OrdinalIgnoreCase);
        var assembly = typeof(RegisterMap).Assembly;
        foreach (var file in assembly.GetManifestResourceNames())
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(file)!);
            var block = Path.GetFileNameWithoutExtension(file);
            foreach (var row in new MapTable(file, reader.ReadToEnd()).Rows)
            {
                WordLayout blank =
                    file == CodeWordFile ? new CodeWordDefinition(row.Name) : new RegisterDefinition(row.Name, block);
                layouts.Add(row.Name, row.ApplyTo(blank));
            }
        }

        return new RegisterMap(layouts);
    }
}
