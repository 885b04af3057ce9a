using System.Collections.Concurrent;
using System.Reflection;

namespace Mn102.Emulation.State;

/// <summary>Translates between the names in the code and those in snapshot files.</summary>
internal static class SavedNames
{
    /// <summary>What .NET puts between the members of a flags enum.</summary>
    private const string FlagSeparator = ", ";

    private static readonly ConcurrentDictionary<Type, OrderedDictionary<string, FieldInfo>> Fields = [];

    /// <summary>The fields of a class or struct, or the members of an enum, by their names in a file.</summary>
    public static OrderedDictionary<string, FieldInfo> FieldsOf(Type type) => Fields.GetOrAdd(type, ListFields);

    public static string ToText(Enum value)
    {
        var type = value.GetType();
        var members = value.ToString().Split(FlagSeparator);
        return string.Join(FlagSeparator, members.Select(name => DeclaredName(type.GetField(name)) ?? name));
    }

    /// <exception cref="ArgumentException">The enum has no such member.</exception>
    public static object ParseEnum(Type type, string text)
    {
        var members = text.Split(FlagSeparator).Select(name => FieldsOf(type).GetValueOrDefault(name)?.Name ?? name);
        return Enum.Parse(type, string.Join(FlagSeparator, members));
    }

    private static string? DeclaredName(FieldInfo? field) => field?.GetCustomAttribute<SavedAsAttribute>()?.Name;

    private static OrderedDictionary<string, FieldInfo> ListFields(Type type)
    {
        var fields = type.IsEnum
            ? type.GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(member => KeyValuePair.Create(member.Name, member))
            : PlainData.FieldsOf(type);
        return new(fields.Select(field => KeyValuePair.Create(DeclaredName(field.Value) ?? field.Key, field.Value)));
    }
}
