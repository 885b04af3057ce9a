using Mn102.Emulation.Board.I2c;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Hosting;

/// <summary>
/// Keeps an EEPROM in its file: a plain dump. The file is only ever replaced whole, shortly after each write and at the
/// end, so a crash loses at most the last moment.
/// </summary>
internal sealed class EepromFile : IDisposable
{
    /// <summary>A fast run makes thousands of writes a second, far more than a disk should be asked to flush.</summary>
    private static readonly TimeSpan SaveDelay = TimeSpan.FromMilliseconds(100);

    private readonly Lock _saving = new();
    private readonly Eeprom _eeprom;
    private readonly string _path;
    private readonly Timer _timer;
    private byte[]? _unsaved;

    public EepromFile(Eeprom eeprom, string path)
    {
        _eeprom = eeprom;
        _path = path;
        _timer = new Timer(_ => TrySave());
        eeprom.Written += OnWritten;
    }

    /// <summary>The files that keep a machine's EEPROMs.</summary>
    public static IEnumerable<PlannedOutput> Of(Machine machine) =>
        machine.Parts.OfType<Eeprom>().Select(eeprom => new PlannedOutput(eeprom.Settings.File?.Path, FileRole.Eeprom));

    /// <summary>
    /// Fills the EEPROM from the file. A file that is missing or empty leaves it erased, and gives false.
    /// </summary>
    public static bool Load(Eeprom eeprom, string path)
    {
        FileGuard.ProtectInput(path, FileRole.Eeprom);
        var bytes = Path.Exists(path) ? UserFiles.ReadBytes(path, role: FileRole.Eeprom) : [];
        if (bytes.Length == 0)
            return false;
        if (bytes.Length != eeprom.Contents.Length)
        {
            throw new InputException(
                path,
                $"has {bytes.Length} bytes, but the board's {eeprom.Settings.Model} holds {eeprom.Contents.Length}"
            );
        }

        bytes.CopyTo(eeprom.Contents, 0);
        return true;
    }

    public void OnWritten()
    {
        // If earlier contents are still unsaved, a save is already on its way, and will take these.
        var earlier = Interlocked.Exchange(ref _unsaved, [.. _eeprom.Contents]);
        if (earlier is null)
            _timer.Change(SaveDelay, Timeout.InfiniteTimeSpan);
    }

    /// <exception cref="InputException">The last contents cannot be written.</exception>
    public void Dispose()
    {
        _eeprom.Written -= OnWritten;
        _timer.Dispose();
        Save();
    }

    private void TrySave()
    {
        try
        {
            Save();
        }
        catch (InputException)
        {
            // The contents stay unsaved, so the end of the run tries again and reports it.
        }
    }

    private void Save()
    {
        lock (_saving)
        {
            // Contents that come in during a write are saved by another turn of the loop.
            while (Volatile.Read(ref _unsaved) is { } bytes)
            {
                UserFiles.Write(_path, bytes, FileRole.Eeprom);
                Interlocked.CompareExchange(ref _unsaved, null, bytes);
            }
        }
    }
}
