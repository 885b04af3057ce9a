using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Hosting;

namespace Mn102.Workbench.Live;

/// <summary>Keeps each EEPROM's file as the EEPROM is now, through rewinds and from one machine to the next.</summary>
internal sealed class EepromFiles : IDisposable
{
    /// <summary>The last EEPROM that each file kept. A snapshot's own board may have had none since.</summary>
    private readonly Dictionary<string, Eeprom> _lastByFile = [];
    private List<Kept> _kept = [];

    /// <summary>
    /// The set keeps its settings when it gets other firmware. The file may not have the last of them yet.
    /// </summary>
    public void HandOver(Machine next)
    {
        foreach (var eeprom in next.Parts.OfType<Eeprom>())
        {
            var old = eeprom.Settings.File is { Path: var path } ? _lastByFile.GetValueOrDefault(path) : null;
            if (old?.Contents.Length == eeprom.Contents.Length)
                old.Contents.CopyTo(eeprom.Contents, 0);
        }
    }

    public void Follow(Machine machine)
    {
        using var old = new EepromFiles { _kept = _kept };
        _kept =
        [
            .. machine
                .Parts.OfType<Eeprom>()
                .Where(part => part.Settings.File is not null)
                .Select(part => new Kept(part)),
        ];
        foreach (var each in _kept)
            _lastByFile[each.Part.Settings.File!.Value.Path] = each.Part;
    }

    /// <summary>Going back in time changes the contents without a write.</summary>
    public void CatchUp() => _kept.ForEach(each => each.CatchUp());

    public void Dispose()
    {
        CatchUp();
        _kept.ForEach(each => each.Dispose());
    }

    private sealed class Kept : IDisposable
    {
        private readonly EepromFile _file;
        private byte[] _saved;

        public Kept(Eeprom part)
        {
            var path = part.Settings.File!.Value.Path;
            Part = part;
            _file = new EepromFile(part, path);
            _saved = new FileInfo(path) is { Exists: true, Length: > 0 } ? [.. part.Contents] : [];
            part.Written += () => _saved = [.. part.Contents];
        }

        public Eeprom Part { get; }

        public void CatchUp()
        {
            if (_saved.AsSpan().SequenceEqual(Part.Contents))
                return;
            _saved = [.. Part.Contents];
            _file.OnWritten();
        }

        public void Dispose() => _file.Dispose();
    }
}
