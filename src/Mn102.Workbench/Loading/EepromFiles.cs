using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Hosting;

namespace Mn102.Workbench.Loading;

/// <summary>Keeps each EEPROM's file up to date, through rewinds and from one machine to the next.</summary>
internal sealed class EepromFiles : IDisposable
{
    /// <summary>
    /// The last EEPROM that had each file. It outlives its machine, as a snapshot's board may have none.
    /// </summary>
    private readonly Dictionary<string, Eeprom> _lastByFile = [];
    private List<SavedEeprom> _attached = [];

    /// <summary>
    /// The TV keeps its settings when it gets other firmware. They are copied from the old EEPROM, because the file may
    /// not have the last of them yet.
    /// </summary>
    public void CopyContentsTo(Machine next)
    {
        foreach (var eeprom in next.Parts.OfType<Eeprom>())
        {
            var old = eeprom.Settings.File is { Path: var path } ? _lastByFile.GetValueOrDefault(path) : null;
            if (old?.Contents.Length == eeprom.Contents.Length)
                old.Contents.CopyTo(eeprom.Contents, 0);
        }
    }

    public void Attach(Machine machine)
    {
        // The old machine's files are saved and closed at the end, even if opening a new one fails.
        using var old = new EepromFiles { _attached = _attached };
        var withFiles = machine.Parts.OfType<Eeprom>().Where(part => part.Settings.File is not null);
        _attached = [.. withFiles.Select(part => new SavedEeprom(part))];
        foreach (var each in _attached)
            _lastByFile[each.Part.Settings.File!.Value.Path] = each.Part;
    }

    /// <summary>Saves changes that came without a write, as they do when the machine goes back in time.</summary>
    public void SaveChanges() => _attached.ForEach(each => each.SaveChanges());

    public void Dispose()
    {
        SaveChanges();
        _attached.ForEach(each => each.Dispose());
    }

    private sealed class SavedEeprom : IDisposable
    {
        private readonly EepromFile _file;
        private byte[] _saved;

        public SavedEeprom(Eeprom part)
        {
            var path = part.Settings.File!.Value.Path;
            Part = part;
            _file = new EepromFile(part, path);
            _saved = new FileInfo(path) is { Exists: true, Length: > 0 } ? [.. part.Contents] : [];
            part.Written += () => _saved = [.. part.Contents];
        }

        public Eeprom Part { get; }

        public void SaveChanges()
        {
            if (_saved.AsSpan().SequenceEqual(Part.Contents))
                return;
            _saved = [.. Part.Contents];
            _file.OnWritten();
        }

        public void Dispose() => _file.Dispose();
    }
}
