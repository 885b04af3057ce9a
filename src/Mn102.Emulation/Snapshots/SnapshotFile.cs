using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Mn102.Emulation.Board.Video;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Snapshots;

/// <summary>
/// A line "mn102-snapshot VERSION SHA256", and then the gzipped JSON that the checksum is of. docs/debugging.md has the rest.
/// </summary>
internal static class SnapshotFile
{
    public const int Version = 1;
    private const string Magic = "mn102-snapshot";

    public static byte[] Write(Machine machine)
    {
        using var body = new MemoryStream();
        using (var zip = new GZipStream(body, CompressionLevel.Optimal, leaveOpen: true))
        using (var json = new Utf8JsonWriter(zip))
        {
            WriteJson(json, machine);
        }

        return Seal(body.ToArray());
    }

    public static void WriteJson(Utf8JsonWriter json, Machine machine)
    {
        json.WriteStartObject();
        json.WritePropertyName("machine");
        StateJson.Write(json, Identity.Of(machine));
        json.WritePropertyName("programme");
        StateJson.Write(json, SavedProgramme.Of(machine.Programme));
        json.WriteStartObject("state");
        foreach (var slot in machine.States.Slots)
        {
            if (PlainData.FindImpurity(slot.Type) is { } impurity)
                throw new InputException(slot.Name, $"cannot be saved, because its state is not plain data ({impurity})");
            json.WritePropertyName(slot.Name);
            StateJson.Write(json, slot.Get());
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    public static byte[] Seal(byte[] body) => [.. Encoding.ASCII.GetBytes($"{Magic} {Version} {Hash(body)}\n"), .. body];

    public static Machine Read(string name, byte[] file, FirmwareImage image, MachineOptions options)
    {
        var body = Unseal(name, file);
        try
        {
            using var document =
                JsonDocument.Parse(UserFiles.ReadToEnd(name, new GZipStream(new MemoryStream(body), CompressionMode.Decompress)));
            T Part<T>(string part) => (T?)StateJson.Read(document.RootElement.GetProperty(part), typeof(T), null)
                ?? throw new FormatException($"it has no {part}");

            var identity = Part<Identity>("machine");
            identity.Check(name, image, options);
            var hasVideo = options.Board.Parts.Any(part => part.Settings is VideoSettings);
            var machine = new Machine(image, hasVideo
                ? options with { Programme = Part<SavedProgramme>("programme").Under(options.Programme, name) } : options);
            identity.CheckBoard(name, machine);
            Restore(machine, document.RootElement.GetProperty("state"));
            return machine;
        }
        catch (Exception error) when (error is FormatException or JsonException or InvalidDataException
            or InvalidOperationException or KeyNotFoundException)
        {
            throw new InputException(name,
                $"the snapshot cannot be read: {(error is FormatException ? error.Message : "its contents are malformed")}");
        }
    }

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static byte[] Unseal(string name, byte[] file)
    {
        const int LongestHeader = 100;
        var end = file.AsSpan(0, Math.Min(file.Length, LongestHeader)).IndexOf((byte)'\n');
        var words = Encoding.ASCII.GetString(file, 0, end < 0 ? Math.Min(file.Length, LongestHeader) : end).Split(' ');
        if (words[0] != Magic) throw new InputException(name, file.Length == 0 ? "the file is empty" : "not an mn102 snapshot");
        if (words.Length > 1 && int.TryParse(words[1], out var version) && version > Version)
            throw new InputException(name, $"a snapshot of format {version}, from a newer mn102; this one reads up to format {Version}");
        return end > 0 && words is [_, "1", var checksum] && checksum == Hash(file.AsSpan(end + 1))
            ? file[(end + 1)..]
            : throw new InputException(name, "the snapshot is damaged or cut short: its checksum is wrong");
    }

    private static void Restore(Machine machine, JsonElement saved)
    {
        var (slots, state) = (machine.States.Slots, machine.States.Capture());
        var indices = slots.Index().ToDictionary(each => each.Item.Name, each => each.Index);
        var values = (object?[])state.Values.Clone();
        foreach (var member in saved.EnumerateObject())
        {
            if (!indices.TryGetValue(member.Name, out var index))
                throw new FormatException($"this machine has no '{member.Name}'; was it saved with another board or --registers?");
            try
            {
                values[index] = StateJson.Read(member.Value, slots[index].Type, values[index]) ?? throw new FormatException("it is empty");
            }
            catch (FormatException error)
            {
                throw new FormatException($"in '{member.Name}', {error.Message}");
            }
        }

        machine.States.Restore(state with { Values = values });
    }

    /// <summary>What the state is of.</summary>
    private sealed class Identity
    {
        public string Chip = "", Firmware = "", FirmwareHash = "";
        public string[] Parts = [];

        public static Identity Of(Machine machine) => new()
        {
            Chip = machine.Options.Chip.Name,
            Firmware = Path.GetFileName(machine.Image.Name),
            FirmwareHash = HashOf(machine.Image),
            Parts = PartsOf(machine),
        };

        public void Check(string name, FirmwareImage image, MachineOptions options)
        {
            if (FirmwareHash != HashOf(image))
                throw new InputException(name, $"the snapshot is of other firmware ({Firmware} as it was then), not of {image.Name}");
            if (Chip != options.Chip.Name) throw new InputException(name, $"the snapshot is of the chip {Chip}, not {options.Chip}");
        }

        public void CheckBoard(string name, Machine machine)
        {
            var (saved, present) = (Parts ?? [], PartsOf(machine));
            if (saved.Except(present).FirstOrDefault() is { } lacking)
                throw new InputException(name, $"the snapshot is of another board: this one has no {lacking}");
            if (present.Except(saved).FirstOrDefault() is { } extra)
                throw new InputException(name, $"the snapshot is of another board, which had no {extra}");
        }

        private static string[] PartsOf(Machine machine) => [.. machine.Parts.Select(part => $"part '{part.Name}'{part.Identity}")];

        /// <summary>The same bytes at the same addresses are the same firmware, whatever file they came in.</summary>
        private static string HashOf(FirmwareImage image)
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            var end = -1;
            foreach (var segment in image.Segments)
            {
                if (segment.Address != end) hash.AppendData(Encoding.ASCII.GetBytes($"@{segment.Address:X6}"));
                hash.AppendData(segment.Bytes);
                end = segment.Range.End;
            }

            return Convert.ToHexStringLower(hash.GetHashAndReset());
        }
    }

    /// <summary>The input that is yet to come, so that a run goes on without its files.</summary>
    private sealed class SavedProgramme
    {
        public byte[]? Png;
        public CaptionFile? Captions, Field2Captions;
        public Timecode? CaptionsStart;

        public static SavedProgramme Of(Programme now) =>
            new()
            {
                Png = now.Picture?.ToPng(),
                Captions = now.Captions,
                Field2Captions = now.Field2Captions,
                CaptionsStart = now.CaptionsStart
            };

        /// <summary>A picture or captions that are asked for now take the place of the saved ones.</summary>
        public Programme Under(Programme wanted, string name)
        {
            var picture = wanted.Picture ?? (Png is null ? null : Picture.FromPng(name, Png));
            return wanted.CaptionsName is null
                ? new Programme
                {
                    Picture = picture,
                    Captions = Captions,
                    Field2Captions = Field2Captions,
                    CaptionsStart = wanted.CaptionsStart ?? CaptionsStart
                }
                : wanted with { Picture = picture };
        }
    }
}
