using System.Text.Json;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.State;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Emulation.Snapshots;

/// <summary>
/// Saves a machine to a snapshot file, and makes a new machine from one. An instance is a file that has been read.
/// Inside the wrapping of <see cref="SnapshotFile"/> is one JSON object with these members:
/// <list type="bullet">
/// <item>"machine" is the <see cref="MachineIdentity"/>, which says what the state fits.</item>
/// <item>"firmware" and "options" are what that machine was built from; see <see cref="SavedSetup"/>. Format 1 lacks
/// them, so its user must supply both.</item>
/// <item>"programme" is the picture and captions; see <see cref="SavedProgramme"/>.</item>
/// <item>"state" has every slot of the <see cref="StateCatalog"/>, under its saved name.</item>
/// </list>
/// To resume, a machine is built as at power-on, and the saved state is then laid over its own. Whatever the file lacks
/// keeps its power-on value, which is why an old file still loads after a field has been added.
/// </summary>
internal sealed class Snapshot
{
    private readonly JsonElement _json;
    private readonly MachineIdentity _identity;

    /// <exception cref="InputException">The file is damaged, or from a newer release.</exception>
    public Snapshot(string name, byte[] file)
    {
        Name = name;
        _json = ReportingDamage(() => SnapshotFile.Unpack(name, file));
        _identity = ReportingDamage(() => Member<MachineIdentity>("machine"));
    }

    public string Name { get; }

    /// <summary>The file that the firmware came from, without its folder.</summary>
    public string FirmwareName => _identity.Firmware ?? "";

    public bool CarriesSetup => _json.TryGetProperty("firmware", out _);

    public static Snapshot Load(string path) => new(path, UserFiles.ReadBytes(path, role: FileRole.Snapshot));

    public static byte[] Save(ISavableMachine machine) =>
        SnapshotFile.Pack(json =>
        {
            json.WriteStartObject();
            json.WritePropertyName("machine");
            StateJson.Write(json, MachineIdentity.Of(machine));
            json.WritePropertyName("firmware");
            SavedSetup.WriteFirmware(json, machine.Image);
            json.WritePropertyName("options");
            SavedSetup.WriteOptions(json, machine);
            json.WritePropertyName("programme");
            StateJson.Write(json, SavedProgramme.Of(machine.VideoSource));
            json.WritePropertyName("state");
            WriteState(json, machine);
            json.WriteEndObject();
        });

    private static void WriteState(Utf8JsonWriter json, ISavableMachine machine)
    {
        json.WriteStartObject();
        foreach (var slot in machine.States.Slots)
        {
            if (PlainData.Objection(slot.Type) is { } objection)
                throw new InputException(slot.Name, $"cannot be saved, because {objection}");
            json.WritePropertyName(slot.Name);
            StateJson.Write(json, slot.Get());
        }

        json.WriteEndObject();
    }

    public bool IsOf(FirmwareImage image) => _identity.IsOf(image);

    /// <summary>
    /// Whether a machine has the same chip, board and settings as the saved one. Format 1 tells only the chip.
    /// </summary>
    public bool HasOptionsOf(ISavableMachine machine)
    {
        if (_identity.Chip != machine.Options.Chip.Name)
            return false;
        if (!_json.TryGetProperty("options", out var saved))
            return true;

        using var present = new MemoryStream();
        using (var json = new Utf8JsonWriter(present))
            SavedSetup.WriteOptions(json, machine);
        return JsonElement.DeepEquals(saved, JsonElement.Parse(present.ToArray()));
    }

    /// <summary>The saved firmware's bytes and symbols. It has no source lines.</summary>
    public FirmwareImage Firmware()
    {
        if (!CarriesSetup)
        {
            throw new InputException(
                Name,
                $"a snapshot of format 1 does not hold its firmware; name {FirmwareName} too, as it was then"
            );
        }

        return ReportingDamage(() => SavedSetup.ReadFirmware(_json.GetProperty("firmware"), Name, FirmwareName));
    }

    /// <summary>The saved machine's options. The defaults give what the file does not tell.</summary>
    public MachineOptions Options(MachineOptions defaults) =>
        ReportingDamage(() =>
        {
            var chip = ChipModel.All.FirstOrDefault(model => model.Name == _identity.Chip)
                ?? throw new FormatException("it is of an unknown chip");
            var options = defaults with { Chip = chip };
            return CarriesSetup ? SavedSetup.ReadOptions(_json.GetProperty("options"), Name, options) : options;
        });

    /// <summary>A new machine at the saved moment.</summary>
    /// <exception cref="InputException">The firmware, chip or board is not the saved one.</exception>
    public TMachine Resume<TMachine>(
        FirmwareImage image,
        MachineOptions options,
        Func<FirmwareImage, MachineOptions, TMachine> build
    )
        where TMachine : ISavableMachine =>
        ReportingDamage(() =>
        {
            CheckFirmwareAndChip(image, options);
            var machine = build(image, WithSavedProgramme(options));
            _identity.CheckBoard(Name, machine);
            Restore(machine, _json.GetProperty("state"));
            return machine;
        });

    private void CheckFirmwareAndChip(FirmwareImage image, MachineOptions options)
    {
        if (!IsOf(image))
        {
            var remedy = CarriesSetup ? "; it holds its own, so name no firmware beside it" : "";
            throw new InputException(
                Name,
                $"the snapshot is of other firmware ({FirmwareName} as it was then), not of {image.Name}{remedy}"
            );
        }

        if (_identity.Chip != options.Chip.Name)
            throw new InputException(Name, $"the snapshot is of the chip {_identity.Chip}, not {options.Chip}");
    }

    private MachineOptions WithSavedProgramme(MachineOptions options)
    {
        if (!options.Board.Parts.Any(part => part.Settings is VideoSettings))
            return options;
        var saved = Member<SavedProgramme>("programme");
        return options with { Programme = saved.OverriddenBy(options.Programme, Name) };
    }

    private static void Restore(ISavableMachine machine, JsonElement saved)
    {
        var slots = machine.States.Slots;
        var state = machine.States.Capture();
        var indices = slots.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        var values = (object?[])state.Values.Clone();
        foreach (var member in saved.EnumerateObject())
        {
            if (!indices.TryGetValue(member.Name, out var index))
            {
                throw new FormatException(
                    $"this machine has no '{member.Name}'; was it saved with another board or --registers?"
                );
            }
            try
            {
                values[index] = StateJson.Read(member.Value, slots[index].Type, values[index])
                    ?? throw new FormatException("it is empty");
            }
            catch (FormatException error)
            {
                throw new FormatException($"in '{member.Name}', {error.Message}");
            }
        }

        machine.States.Restore(state with { Values = values });
    }

    private T Member<T>(string name) =>
        (T?)StateJson.Read(_json.GetProperty(name), typeof(T), initial: null)
        ?? throw new FormatException($"it has no {name}");

    private static bool IsFromDamage(Exception error) =>
        error
            is FormatException
                or JsonException
                or InvalidDataException
                or InvalidOperationException
                or KeyNotFoundException;

    /// <summary>Runs code that reads the file, and turns what a damaged file makes it throw into a message.</summary>
    private T ReportingDamage<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsFromDamage(error))
        {
            var cause = error is FormatException ? error.Message : "its contents are malformed";
            throw new InputException(Name, $"the snapshot cannot be read: {cause}");
        }
    }
}
