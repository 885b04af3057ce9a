using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board;

/// <summary>
/// The keys of one kind of part. A new subclass is all that a new kind needs: reader and schema find it.
/// </summary>
[ChosenBy("type", "part")]
internal abstract record PartSettings : SettingsRecord
{
    public abstract BoardPart Create(IPartFiles files);
}
