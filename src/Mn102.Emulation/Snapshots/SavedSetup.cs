using System.Text.Json;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Setup;
using Mn102.Emulation.Yaml;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Contents;

namespace Mn102.Emulation.Snapshots;

/// <summary>
/// All that a machine is built from, so that a snapshot needs no other file. Snapshots are sent to other people, so
/// this holds no source text and no path, and what is read from it can reach no file, stream or port of the host.
/// </summary>
internal static class SavedSetup
{
    /// <summary>Far more than a ROM has room for.</summary>
    private const int MaxSymbols = 100_000;

    public static void WriteFirmware(Utf8JsonWriter json, FirmwareImage image)
    {
        json.WriteStartObject();
        json.WriteStartArray("segments");
        foreach (var segment in image.Segments)
        {
            json.WriteStartObject();
            json.WriteNumber("address", segment.Address);
            json.WriteBase64String("bytes", segment.Bytes);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("symbols");
        foreach (var symbol in image.Symbols.Take(MaxSymbols))
            WriteSymbol(json, symbol);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static FirmwareImage ReadFirmware(JsonElement json, string snapshotName, string firmwareName)
    {
        var segments = json.GetProperty("segments").EnumerateArray().ToList();
        var collector = new SegmentCollector(snapshotName);
        foreach (var segment in segments)
            collector.Add(segment.GetProperty("address").GetInt32(), segment.GetProperty("bytes").GetBytesFromBase64());
        return new FirmwareImage(firmwareName, segments.Count == 0 ? [] : collector.Finish())
        {
            Symbols = [.. json.GetProperty("symbols").EnumerateArray().Select(ReadSymbol)],
        };
    }

    public static void WriteOptions(Utf8JsonWriter json, ISavableMachine machine)
    {
        var options = machine.Options;
        json.WriteStartObject();
        json.WriteStartArray("parts");
        foreach (var part in machine.Parts)
            WritePart(json, part, options.Board.Parts.First(recipe => recipe.Name == part.Name).Settings);
        json.WriteEndArray();

        json.WriteStartArray("corrections");
        foreach (var text in options.Registers.Corrections)
            json.WriteStringValue(text);
        json.WriteEndArray();
        if (options.Characters.Text is { } characters)
            json.WriteString("characters", characters);
        if (options.WatchdogCycles is { } cycles)
            json.WriteNumber("watchdogCycles", cycles);
        json.WriteEndObject();
    }

    /// <summary>Reads the saved options. The chip, the engine and the programme stay as in the defaults.</summary>
    public static MachineOptions ReadOptions(JsonElement json, string snapshotName, MachineOptions defaults)
    {
        var parts = json.GetProperty("parts");
        if (parts.GetArrayLength() > BoardFile.MaxParts)
            throw new FormatException("its board has too many parts");
        var board = BoardDefinition.None;
        foreach (var part in parts.EnumerateArray())
            board = WithPart(board, part, snapshotName);

        var registers = RegisterMap.Default;
        foreach (var text in json.GetProperty("corrections").EnumerateArray())
            registers = registers.WithCorrections($"{snapshotName} (register corrections)", TextOf(text));

        int? watchdogCycles = json.TryGetProperty("watchdogCycles", out var cycles) ? cycles.GetInt32() : null;
        if (watchdogCycles <= 0)
            throw new FormatException("its watchdog has no period");
        return defaults with
        {
            Board = board,
            Registers = registers,
            WatchdogCycles = watchdogCycles,
            Characters = json.TryGetProperty("characters", out var characters)
                ? CharacterMap.Parse($"{snapshotName} (character map)", TextOf(characters))
                : CharacterMap.Default,
        };
    }

    private static string TextOf(JsonElement json) =>
        json.GetString() ?? throw new FormatException("a text is missing");

    private static void WriteSymbol(Utf8JsonWriter json, Symbol symbol)
    {
        json.WriteStartObject();
        json.WriteString("name", symbol.Name);
        json.WriteNumber("address", symbol.Address);
        json.WriteNumber("size", symbol.Size);
        json.WriteNumber("kind", (int)symbol.Kind);
        json.WriteBoolean("global", symbol.IsGlobal);
        json.WriteBoolean("constant", symbol.IsConstant);
        json.WriteEndObject();
    }

    private static Symbol ReadSymbol(JsonElement json) =>
        new(
            TextOf(json.GetProperty("name")),
            json.GetProperty("address").GetInt32(),
            json.GetProperty("global").GetBoolean(),
            json.GetProperty("constant").GetBoolean()
        )
        {
            Size = json.GetProperty("size").GetInt32(),
            Kind = (SymbolKind)json.GetProperty("kind").GetInt32(),
        };

    /// <summary>A library user's part is code, and so has no settings.</summary>
    private static void WritePart(Utf8JsonWriter json, BoardPart part, PartSettings? settings)
    {
        json.WriteStartObject();
        json.WriteString("name", part.Name);
        if (settings is not null)
        {
            json.WritePropertyName("settings");
            SettingsJson.Write(json, Disconnected(settings));
        }

        if (part is RemoteControl { KeyFile: { } keys })
            json.WriteString("keys", keys.Text);
        json.WriteEndObject();
    }

    private static BoardDefinition WithPart(BoardDefinition board, JsonElement json, string snapshotName)
    {
        var name = TextOf(json.GetProperty("name"));
        if (!json.TryGetProperty("settings", out var saved))
        {
            // This is an error only if a machine is built from this board, and not from the program's own.
            var cause =
                $"the part '{name}' belongs to the program that saved the snapshot, and only that program can open it";
            return board.With(name, () => throw new InputException(snapshotName, cause));
        }

        var position = new FilePosition(snapshotName, Line: 0);
        var settings = Disconnected(SettingsJson.Read<PartSettings>(saved, position, $"the part '{name}'"));
        if (settings is RemoteControlSettings remote && json.TryGetProperty("keys", out var keys))
            settings = remote with { Carried = new RemoteFile($"{snapshotName} (remote control)", TextOf(keys)) };
        return board.With(name, settings);
    }

    private static PartSettings Disconnected(PartSettings settings) =>
        settings is UartSettings uart ? uart with { Connect = UartConnection.None, Port = 0 } : settings;
}
