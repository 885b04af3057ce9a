using System.ComponentModel;
using Mn102.Emulation.Board;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Yaml;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Setup;

/// <summary>The keys of a board file, or of the board in a scenario.</summary>
[Shorthand("base")]
internal sealed record BoardFile : SettingsRecord
{
    public const int MaxParts = 256;
    public const int MaxBases = 8;

    [Description("The board to start from: none (the default), reference-tv, or another board file.")]
    public string Base { get; init; } = "none";

    [Description("Parts of the base to leave out.")]
    public string[] Remove { get; init; } = [];

    [Description("Parts by name. A part replaces one of the same name in the base, and null leaves that one out.")]
    public OrderedDictionary<string, PartSettings?> Parts { get; init; } = [];

    public override IEnumerable<string> OtherFiles => BuiltIn(Base) is null ? [Base] : [];

    public static BoardDefinition? BuiltIn(string name) =>
        name.ToLowerInvariant() switch
        {
            "none" => BoardDefinition.None,
            "reference-tv" => BoardDefinition.ReferenceTv,
            _ => null,
        };

    public static BoardDefinition Load(string path, int depth) =>
        Parse(path, UserFiles.ReadText(path, FileLimits.Script), depth);

    public static BoardDefinition Parse(string path, string text, int depth = 0) =>
        YamlReader.Read(path, text) switch
        {
            [] => throw new InputException(path, "the file is empty; 'mn102 board' prints one to start from"),
            [YamlMap only] => SettingsReader.Read<BoardFile>(only, "a board").Build(depth),
            [var only] => throw only.Position.Error(
                "a board file is a mapping with the key 'parts'; 'mn102 board' prints one to start from"
            ),
            [_, var second, ..] => throw second.Position.Error("a board file holds one board"),
        };

    public BoardDefinition Build(int depth = 0)
    {
        if (depth > MaxBases)
            throw Position.Error($"more than {MaxBases} boards are based on each other; is one its own base?");
        if (Parts.Count > MaxParts)
            throw Position.Error($"more than the limit of {MaxParts} parts");
        var board = BuiltIn(Base) ?? Load(Position.Resolve(Base), depth + 1);
        foreach (var name in Remove)
        {
            if (!board.Has(name))
            {
                var hint = Spelling.HintOrList(name, board.Parts.Select(part => part.Name));
                throw Position.Error($"the base has no part '{name}'{hint}");
            }

            board = board.Without(name);
        }

        foreach (var (name, settings) in Parts)
            board = settings is null ? board.Without(name) : board.With(name, settings);
        return board;
    }
}
