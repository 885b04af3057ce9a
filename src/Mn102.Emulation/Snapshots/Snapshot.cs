using System.Text.Json;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.State;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Emulation.Snapshots;

/// <summary>
/// A snapshot file that has been read. Its JSON has these members: "machine" says what the state is of, "firmware" and
/// "options" hold what that machine is built from, "programme" is the video that is yet to come, and "state" has every
/// slot of the <see cref="StateCatalog"/>. Format 1 lacks "firmware" and "options", so its user must supply both.
/// </summary>
internal sealed class Snapshot
{
    private readonly JsonElement _json;
    private readonly MachineIdentity _identity;

    /// <exception cref="InputException">The file is damaged, or from a newer release.</exception>
    public Snapshot(string name, byte[] file)
    {
        Name = name;
        _json = Decode(() => SnapshotFile.Unpack(name, file));
        _identity = Decode(() => Member<MachineIdentity>("machine"));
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
    /// Whether the machine has the chip, and as far as the file tells the board and settings, of the saved one.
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

    /// <summary>Its bytes and symbols, without source lines.</summary>
    public FirmwareImage Firmware() =>
        CarriesSetup
            ? Decode(() => SavedSetup.ReadFirmware(_json.GetProperty("firmware"), Name, FirmwareName))
            : throw new InputException(
                Name,
                $"a snapshot of format 1 does not hold its firmware; name {FirmwareName} too, as it was then"
            );

    /// <summary>The saved machine's options. The defaults give what the file does not tell.</summary>
    public MachineOptions Options(MachineOptions defaults) =>
        Decode(() =>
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
        Decode(() =>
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

            if (options.Board.Parts.Any(part => part.Settings is VideoSettings))
            {
                options = options with
                {
                    Programme = Member<SavedProgramme>("programme").Under(options.Programme, Name),
                };
            }
            var machine = build(image, options);
            _identity.CheckBoard(Name, machine);
            Restore(machine, _json.GetProperty("state"));
            return machine;
        });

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

    private T Decode<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error
                    is FormatException
                        or JsonException
                        or InvalidDataException
                        or InvalidOperationException
                        or KeyNotFoundException
            )
        {
            var cause = error is FormatException ? error.Message : "its contents are malformed";
            throw new InputException(Name, $"the snapshot cannot be read: {cause}");
        }
    }
}
