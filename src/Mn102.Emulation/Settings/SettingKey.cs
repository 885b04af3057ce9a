using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Mn102.Files;

namespace Mn102.Emulation.Settings;

/// <summary>One key of a <see cref="SettingsRecord"/>, with its name in YAML.</summary>
internal sealed record SettingKey(string Name, PropertyInfo Property)
{
    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute));

    public string Description => Property.GetCustomAttribute<DescriptionAttribute>()!.Description;

    public LimitsAttribute? Limits => Property.GetCustomAttribute<LimitsAttribute>();

    public FileRole Role => Property.GetCustomAttribute<RoleAttribute>()?.Role ?? FileRole.Other;

    public static string InKebabCase(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    public static List<SettingKey> Of(Type recordType) =>
        [
            .. recordType
                .GetProperties()
                .Where(property => property.IsDefined(typeof(DescriptionAttribute)))
                .Select(property => new SettingKey(InKebabCase(property.Name), property)),
        ];

    /// <summary>The kinds of an abstract record, sorted by name. They must be in the same assembly as it is.</summary>
    public static OrderedDictionary<string, Type> KindsOf(Type recordType)
    {
        var kinds =
            from type in recordType.Assembly.GetTypes()
            where type.IsSubclassOf(recordType) && !type.IsAbstract
            let name = type.GetCustomAttribute<KindAttribute>()!.Name
            orderby name
            select KeyValuePair.Create(name, type);
        return new(kinds, StringComparer.OrdinalIgnoreCase);
    }
}
