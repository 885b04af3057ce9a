using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using Mn102.Emulation.Settings;
using Mn102.Files;

namespace Mn102.Emulation.Yaml;

/// <summary>
/// Fills a <see cref="SettingsRecord"/> from the tree that <see cref="YamlReader"/> makes. It walks the tree and the
/// record's type together, and the type says what each node must be: an array takes a list, a dictionary or another
/// record takes a mapping, and anything else takes a single value. Besides text, numbers, Booleans and enums, any type
/// with a static <c>Parse(string)</c> can be the type of a key.
/// <para>
/// The parameter <c>what</c> is the name that error messages give to the node, such as "the part 'led'" or "'pin'".
/// </para>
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
            return ReadRecord(type, node, what);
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
            // A record that is null stays listed, so that it can cancel one of the same name elsewhere.
            if (value is not YamlScalar { IsNull: true })
                dictionary.Add(name, Read(itemType, value, $"'{name}'", limits));
            else if (itemType.IsAssignableTo(typeof(SettingsRecord)))
                dictionary.Add(name, null);
        }

        return dictionary;
    }

    private static YamlMap AsMap(YamlNode node, string what) =>
        node as YamlMap ?? throw node.Position.Error($"{what} must be a mapping, with lines of the form 'key: value'");

    private static SettingsRecord ReadRecord(Type type, YamlNode node, string what)
    {
        if (node is YamlScalar && type.GetCustomAttribute<ShorthandAttribute>() is { } shorthand)
            node = new YamlMap(node.Position, new() { [shorthand.Key] = (node.Position, node) });
        if (type.GetCustomAttribute<ChosenByAttribute>() is not { } choice)
            return ReadKeys(type, AsMap(node, what), what, kindKey: null);

        var map = AsMap(node, $"a {choice.Noun}");
        var kinds = Kinds.GetOrAdd(type, SettingKey.KindsOf);
        var (name, position) = FindKindName(map, choice, kinds);
        if (!kinds.TryGetValue(name, out var kind))
            throw position.Error($"there is no kind of {choice.Noun} '{name}'{Spelling.HintOrList(name, kinds.Keys)}");
        return ReadKeys(kind, map, $"the {choice.Noun} '{name}'", choice.Key);
    }

    private static (string Name, FilePosition Position) FindKindName(
        YamlMap map,
        ChosenByAttribute choice,
        OrderedDictionary<string, Type> kinds
    )
    {
        if (choice.Key is not { } key)
        {
            // If no key names a kind, the first is most likely a misspelling of one.
            var names = map.Entries.Keys;
            return (names.FirstOrDefault(kinds.ContainsKey) ?? names.FirstOrDefault() ?? "", map.Position);
        }

        if (!map.Entries.TryGetValue(key, out var entry))
            throw map.Position.Error($"a {choice.Noun} needs the key '{key}'");
        var name = (string)Read(typeof(string), entry.Value, $"'{key}'", limits: null);
        return (name, entry.Position);
    }

    /// <summary>Makes a record from a mapping. The key that named its kind, if any, is skipped.</summary>
    private static SettingsRecord ReadKeys(Type type, YamlMap map, string what, string? kindKey)
    {
        var settings = (SettingsRecord)Activator.CreateInstance(type)! with { Position = map.Position };
        var keys = Keys.GetOrAdd(type, SettingKey.Of);
        foreach (var (name, (position, value)) in map.Entries)
        {
            if (name.Equals(kindKey, StringComparison.OrdinalIgnoreCase))
                continue;
            var key = keys.Find(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (key is null)
            {
                var hint = Spelling.HintOrList(name, keys.Select(known => known.Name));
                throw position.Error($"{what} has no key '{name}'{hint}");
            }

            ReadKey(settings, key, value);
        }

        if (keys.Find(key => key.IsRequired && !map.Entries.ContainsKey(key.Name)) is { } missing)
            throw map.Position.Error($"{what} needs the key '{missing.Name}'");
        settings.Check();
        foreach (var path in settings.OtherFiles)
            FileGuard.ProtectInput(settings.Position.Resolve(path));
        return settings;
    }

    private static void ReadKey(SettingsRecord settings, SettingKey key, YamlNode node)
    {
        // An optional key that is null keeps its default.
        if (node is YamlScalar { IsNull: true } && !key.IsRequired)
            return;
        var value = Read(key.Type, node, $"'{key.Name}'", key.Limits);
        if (value is FileName file)
            FileGuard.ProtectInput(file.Path, key.Role);
        key.Property.SetValue(settings, value);
    }

    private static object ReadScalar(Type type, string text, FilePosition position, LimitsAttribute? limits)
    {
        if (type == typeof(string))
            return text;
        if (type == typeof(FileName))
            return new FileName(position.Resolve(text));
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
            var names = Array.ConvertAll(Enum.GetNames(type), SettingKey.InKebabCase);
            return Enum.GetValues(type).GetValue(OneOf(text, names))!;
        }

        var parse = type.GetMethod("Parse", [typeof(string)])!;
        return parse.Invoke(obj: null, BindingFlags.DoNotWrapExceptions, binder: null, [text], culture: null)!;
    }

    /// <summary>The index of the text among the names.</summary>
    private static int OneOf(string text, string[] names)
    {
        var index = Array.FindIndex(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
            throw new FormatException($"'{text}' is not one of: {string.Join(", ", names)}");
        return index;
    }

    private static double InRange(double value, string text, double min, double max)
    {
        if (value >= min && value <= max)
            return value;
        throw new FormatException(string.Create(CultureInfo.InvariantCulture, $"{text} is not from {min} to {max}"));
    }
}
