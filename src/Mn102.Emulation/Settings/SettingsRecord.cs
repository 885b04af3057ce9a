using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Mn102.Files;

namespace Mn102.Emulation.Settings;

/// <summary>
/// A mapping in a YAML file. Its described properties are the keys, for the reader, its error messages and the JSON
/// Schema alike.
/// </summary>
internal abstract record SettingsRecord
{
    public FilePosition Position { get; init; }

    /// <summary>Files that it names in keys of another type than <see cref="FileName"/>, as they are written.</summary>
    public virtual IEnumerable<string> OtherFiles => [];

    /// <summary>Refuses keys that are each legal but do not go together.</summary>
    public virtual void Check() { }
}

/// <summary>
/// On an abstract section: how to tell its kinds apart. With a key, that key's value names the kind. Without one, the
/// kind is the one whose own first key is present.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class ChosenByAttribute(string? key, string noun) : Attribute
{
    public string? Key => key;

    public string Noun => noun;
}

[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class KindAttribute(string name, string description) : Attribute
{
    public string Name => name;

    public string Description => description;
}

/// <summary>The section may be written as just the value of this key.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class ShorthandAttribute(string key) : Attribute
{
    public string Key => key;
}

/// <summary>The range of a number, or of each in a list or mapping.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class LimitsAttribute(double min, double max) : Attribute
{
    public double Min => min;

    public double Max => max;
}

/// <summary>On a <see cref="FileName"/> whose file is brought up to date as well as read.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class RoleAttribute(FileRole role) : Attribute
{
    public FileRole Role => role;
}

internal sealed record SettingKey(string Name, PropertyInfo Property)
{
    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute));

    public string Description => Property.GetCustomAttribute<DescriptionAttribute>()!.Description;

    public LimitsAttribute? Limits => Property.GetCustomAttribute<LimitsAttribute>();

    public FileRole Role => Property.GetCustomAttribute<RoleAttribute>()?.Role ?? FileRole.Other;

    public static string InKebabCase(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    public static List<SettingKey> Of(Type section) =>
        [
            .. section
                .GetProperties()
                .Where(property => property.IsDefined(typeof(DescriptionAttribute)))
                .Select(property => new SettingKey(InKebabCase(property.Name), property)),
        ];

    public static OrderedDictionary<string, Type> KindsOf(Type section) =>
        new(
            from type in section.Assembly.GetTypes()
            where type.IsSubclassOf(section) && !type.IsAbstract
            let name = type.GetCustomAttribute<KindAttribute>()!.Name
            orderby name
            select KeyValuePair.Create(name, type),
            StringComparer.OrdinalIgnoreCase
        );
}
