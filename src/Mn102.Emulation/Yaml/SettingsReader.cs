using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using Mn102.Emulation.Settings;
using Mn102.Files;

namespace Mn102.Emulation.Yaml;

/// <summary>
/// Fills <see cref="SettingsRecord"/>s from YAML. Any type with a static <c>Parse(string)</c> can be the type of a key.
/// </summary>
internal static class SettingsReader
{
    private static readonly ConcurrentDictionary<Type, List<SettingKey>> Keys = [];
    private static readonly ConcurrentDictionary<Type, OrderedDictionary<string, Type>> Kinds = [];

    public static T Read<T>(YamlNode node, string what)
        where T : SettingsRecord => (T)Read(typeof(T), node, what, limits: null);

    private static object Read(Type type, YamlNode node, string what, LimitsAttribute? limits)
    {
        if (type.IsArray)
            return ReadList(type.GetElementType()!, node, what, limits);
        if (type.IsAssignableTo(typeof(IDictionary)))
            return ReadDictionary(type, node, what, limits);
        if (type.IsAssignableTo(typeof(SettingsRecord)))
            return ReadSection(type, node, what);
        if (node is not YamlScalar scalar)
            throw node.Position.Error($"{what} takes a single value, not a list or mapping");

        // Where text is required, as in "expect-text: NULL", the word can only be meant as it is written.
        if (scalar.Text is null || (scalar.IsNull && type != typeof(string)))
            throw node.Position.Error($"{what} has no value");
        try
        {
            return ReadScalar(type, scalar.Text, node.Position, limits);
        }
        catch (FormatException error)
        {
            throw node.Position.Error($"{what}: {error.Message}");
        }
    }

    /// <summary>A single value stands for a list of one.</summary>
    private static Array ReadList(Type itemType, YamlNode node, string what, LimitsAttribute? limits)
    {
        var items = node is YamlList list ? list.Items : [node];
        var array = Array.CreateInstance(itemType, items.Count);
        for (var i = 0; i < items.Count; i++)
            array.SetValue(Read(itemType, items[i], what, limits), i);
        return array;
    }

    private static IDictionary ReadDictionary(Type type, YamlNode node, string what, LimitsAttribute? limits)
    {
        var dictionary = (IDictionary)Activator.CreateInstance(type, StringComparer.OrdinalIgnoreCase)!;
        var itemType = type.GenericTypeArguments[1];
        foreach (var (name, (_, value)) in AsMap(node, what).Entries)
        {
            // A section that is null stays listed, so that it can cancel one of the same name elsewhere.
            if (value is not YamlScalar { IsNull: true })
                dictionary.Add(name, Read(itemType, value, $"'{name}'", limits));
            else if (itemType.IsAssignableTo(typeof(SettingsRecord)))
                dictionary.Add(name, null);
        }

        return dictionary;
    }

    private static YamlMap AsMap(YamlNode node, string what) =>
        node as YamlMap ?? throw node.Position.Error($"{what} must be a mapping, with lines of the form 'key: value'");

    private static SettingsRecord ReadSection(Type type, YamlNode node, string what)
    {
        if (node is YamlScalar && type.GetCustomAttribute<ShorthandAttribute>() is { Key: var only })
            node = new YamlMap(node.Position, new() { [only] = (node.Position, node) });
        var choice = type.GetCustomAttribute<ChosenByAttribute>();
        var map = AsMap(node, choice is null ? what : $"a {choice.Noun}");
        if (choice is not null)
            (what, type) = Choose(Kinds.GetOrAdd(type, SettingKey.KindsOf), choice, map);

        var section = (SettingsRecord)Activator.CreateInstance(type)! with { Position = map.Position };
        var keys = Keys.GetOrAdd(type, SettingKey.Of);
        foreach (var (name, (place, value)) in map.Entries)
        {
            if (name.Equals(choice?.Key, StringComparison.OrdinalIgnoreCase))
                continue;
            var key = keys.Find(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw place.Error(
                    $"{what} has no key '{name}'{Spelling.HintOrList(name, keys.Select(key => key.Name))}"
                );
            if (value is YamlScalar { IsNull: true } && !key.IsRequired)
                continue;
            var setting = Read(key.Type, value, $"'{key.Name}'", key.Limits);
            if (setting is FileName file)
                FileGuard.ProtectInput(file.Path, key.Role);
            key.Property.SetValue(section, setting);
        }

        if (keys.Find(key => key.IsRequired && !map.Entries.ContainsKey(key.Name)) is { } missing)
            throw map.Position.Error($"{what} needs the key '{missing.Name}'");
        section.Check();
        foreach (var path in section.OtherFiles)
            FileGuard.ProtectInput(section.Position.Resolve(path));
        return section;
    }

    private static (string What, Type Type) Choose(
        OrderedDictionary<string, Type> kinds,
        ChosenByAttribute choice,
        YamlMap map
    )
    {
        var name = map.Entries.Keys.FirstOrDefault(kinds.ContainsKey) ?? map.Entries.Keys.FirstOrDefault() ?? "";
        var place = map.Position;
        if (choice.Key is { } key)
        {
            if (!map.Entries.TryGetValue(key, out var entry))
                throw place.Error($"a {choice.Noun} needs the key '{key}'");
            name = (string)Read(typeof(string), entry.Value, $"'{key}'", limits: null);
            place = entry.Position;
        }

        return kinds.TryGetValue(name, out var type)
            ? ($"the {choice.Noun} '{name}'", type)
            : throw place.Error($"there is no kind of {choice.Noun} '{name}'{Spelling.HintOrList(name, kinds.Keys)}");
    }

    private static object ReadScalar(Type type, string text, FilePosition place, LimitsAttribute? limits)
    {
        if (type == typeof(string))
            return text;
        if (type == typeof(FileName))
            return new FileName(place.Resolve(text));
        if (type == typeof(int))
            return (int)InRange(Quantity.Whole(text), text, limits?.Min ?? 0, limits?.Max ?? int.MaxValue);
        if (type == typeof(long))
            return Quantity.Whole(text);
        if (type == typeof(double))
            return InRange(Quantity.Parse(text, "a number"), text, limits?.Min ?? 0, limits?.Max ?? double.MaxValue);
        if (type == typeof(bool))
            return OneOf(text, ["false", "true"]) == 1;
        if (type.IsEnum)
        {
            return Enum.GetValues(type)
                .GetValue(OneOf(text, Array.ConvertAll(Enum.GetNames(type), SettingKey.InKebabCase)))!;
        }
        return type.GetMethod("Parse", [typeof(string)])!
            .Invoke(null, BindingFlags.DoNotWrapExceptions, null, [text], null)!;
    }

    private static int OneOf(string text, string[] names) =>
        Array.FindIndex(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase)) is var index and >= 0
            ? index
            : throw new FormatException($"'{text}' is not one of: {string.Join(", ", names)}");

    private static double InRange(double value, string text, double min, double max) =>
        value >= min && value <= max
            ? value
            : throw new FormatException(
                string.Create(CultureInfo.InvariantCulture, $"{text} is not from {min} to {max}")
            );
}
