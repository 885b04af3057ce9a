using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Formats.Remotes;

/// <summary>
/// The signals of a remote control, from a Flipper Zero, LIRC or Pronto file. A signal is worked out only when it is
/// asked for, so one that cannot be sent spoils no other.
/// </summary>
internal sealed class RemoteFile
{
    private readonly string _path;
    private readonly OrderedDictionary<string, Func<IrSignal>> _signals = [];

    public RemoteFile(string path, string text)
    {
        _path = path;
        Text = text;

        // Of two signals with one name the first counts, as on a Flipper and in LIRC.
        foreach (var (name, signal) in ReadSignals(path, text))
            _signals.TryAdd(name, signal);
        if (_signals.Count == 0)
            throw new InputException(path, "no signal in it; is it a Flipper .ir file, a lircd.conf or Pronto hex?");
    }

    /// <summary>What it was read from, for a snapshot to carry.</summary>
    public string Text { get; }

    public IEnumerable<string> Names => _signals.Keys;

    public static RemoteFile Load(string path) => new(path, UserFiles.ReadText(path, FileLimits.Data));

    public IrSignal Signal(string name)
    {
        var signal = _signals.GetValueOrDefault(name)
            ?? _signals.FirstOrDefault(each => each.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value
            ?? throw new InputException(_path, $"has no signal '{name}'{Spelling.HintOrList(name, Names)}");
        return signal();
    }

    private static List<NamedSignal> ReadSignals(string path, string text)
    {
        if (LircReader.Recognises(text))
            return LircReader.Read(path, text);
        if (FlipperReader.Recognises(text))
            return FlipperReader.Read(path, text);
        return ProntoReader.Read(path, text);
    }
}

internal readonly record struct NamedSignal(string Name, Func<IrSignal> Build);
