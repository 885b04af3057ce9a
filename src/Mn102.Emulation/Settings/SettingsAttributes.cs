using Mn102.Files;

namespace Mn102.Emulation.Settings;

/// <summary>Says how to tell the kinds of an abstract <see cref="SettingsRecord"/> apart.</summary>
/// <param name="key">
/// The key whose value names the kind, as in <c>type: led</c>. If it is null, the kind's name is itself a key of the
/// mapping, as in <c>run: 1s</c>.
/// </param>
/// <param name="noun">What messages call the record, such as "part".</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ChosenByAttribute(string? key, string noun) : Attribute
{
    public string? Key => key;

    public string Noun => noun;
}

/// <summary>Gives one kind its name in YAML, and its description in the schema and the docs.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class KindAttribute(string name, string description) : Attribute
{
    public string Name => name;

    public string Description => description;
}

/// <summary>The record may be written as just the value of this key.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ShorthandAttribute(string key) : Attribute
{
    public string Key => key;
}

/// <summary>
/// The range of a number, or of each in a list or mapping. Without it, an int or a double may not be negative.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LimitsAttribute(double min, double max) : Attribute
{
    public double Min => min;

    public double Max => max;
}

/// <summary>Marks a <see cref="FileName"/> whose file is written as well as read.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class RoleAttribute(FileRole role) : Attribute
{
    public FileRole Role => role;
}
