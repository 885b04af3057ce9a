using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Snapshots;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Debugging.Snapshots;

/// <summary>Decides which firmware and board a snapshot goes on with.</summary>
internal static class SnapshotLoader
{
    public static bool MayBeOfDemo(Snapshot snapshot) => snapshot.FirmwareName == Format1Demo.MainFile;

    /// <summary>The firmware that the snapshot was running.</summary>
    /// <param name="snapshot">Of any format.</param>
    /// <param name="atHand">Taken if it is the same firmware, since it has source lines too.</param>
    /// <param name="registers">The map that the snapshot was saved with.</param>
    /// <returns>
    /// Format 1 holds no firmware, so for that the result may be the image at hand although it does not match.
    /// </returns>
    public static FirmwareImage FirmwareOf(Snapshot snapshot, FirmwareImage? atHand, RegisterMap registers)
    {
        if (atHand is not null && snapshot.IsOf(atHand))
            return atHand;
        if (snapshot.CarriesSetup)
            return snapshot.Firmware();
        if (MayBeOfDemo(snapshot))
        {
            var demo = Format1Demo.Assemble(registers);
            if (snapshot.IsOf(demo))
                return demo;
        }

        return atHand ?? snapshot.Firmware();
    }

    /// <summary>
    /// The machine that takes over from a running one. It keeps that one's firmware and board, and so its sources and
    /// files, as far as they are those of the snapshot.
    /// </summary>
    public static Machine Replace(Machine running, Snapshot snapshot, Programme programme) =>
        Machine.Resume(
            snapshot,
            FirmwareOf(snapshot, running.Image, running.Options.Registers),
            OptionsFor(running, snapshot, programme)
        );

    public static MachineOptions OptionsFor(Machine running, Snapshot snapshot, Programme programme)
    {
        var options = running.Options with { Programme = programme };
        return snapshot.HasOptionsOf(running) ? options : snapshot.Options(options);
    }
}
