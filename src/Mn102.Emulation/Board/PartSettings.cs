using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board;

/// <summary>
/// The keys of one kind of part in a board file. To add a kind, copy a small file in the Parts folder: Led.cs only
/// looks at a pin, Button.cs drives one, and PulseTrain.cs has a timer and state. Each holds a subclass of this record,
/// which has a <see cref="KindAttribute"/>, and the <see cref="BoardPart"/> that it creates. Nothing needs to be
/// registered: the reader, the JSON Schema and the table in docs/boards.md find the record by reflection.
/// </summary>
[ChosenBy("type", "part")]
internal abstract record PartSettings : SettingsRecord
{
    /// <summary>Makes a new part, once for each machine.</summary>
    public abstract BoardPart Create(IPartFiles files);
}
