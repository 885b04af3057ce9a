using System.Security.Cryptography;
using System.Text;
using Mn102.Emulation.State;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Emulation.Snapshots;

/// <summary>Says which firmware, chip and board a snapshot was saved from. Its state fits no other.</summary>
internal sealed class MachineIdentity
{
    [SavedAs("Chip")]
    public string Chip = "";

    [SavedAs("Firmware")]
    public string Firmware = "";

    [SavedAs("FirmwareHash")]
    public string FirmwareHash = "";

    [SavedAs("Parts")]
    public string[] Parts = [];

    public static MachineIdentity Of(ISavableMachine machine) =>
        new()
        {
            Chip = machine.Options.Chip.Name,
            Firmware = Path.GetFileName(machine.Image.Name),
            FirmwareHash = HashOf(machine.Image),
            Parts = PartsOf(machine),
        };

    public bool IsOf(FirmwareImage image) => FirmwareHash == HashOf(image);

    public void CheckBoard(string name, ISavableMachine machine)
    {
        var saved = Parts ?? [];
        var present = PartsOf(machine);
        if (saved.Except(present).FirstOrDefault() is { } lacking)
            throw new InputException(name, $"the snapshot is of another board: this one has no {lacking}");
        if (present.Except(saved).FirstOrDefault() is { } extra)
            throw new InputException(name, $"the snapshot is of another board, which had no {extra}");
    }

    private static string[] PartsOf(ISavableMachine machine) =>
        [.. machine.Parts.Select(part => $"part '{part.Name}'{part.Identity}")];

    /// <summary>The same bytes at the same addresses are the same firmware, whatever file they came in.</summary>
    private static string HashOf(FirmwareImage image)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var end = -1;
        foreach (var segment in image.Segments)
        {
            if (segment.Address != end)
                hash.AppendData(Encoding.ASCII.GetBytes($"@{segment.Address:X6}"));
            hash.AppendData(segment.Bytes);
            end = segment.Range.End;
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
