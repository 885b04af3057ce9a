using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Yaml;

/// <summary>
/// A <see cref="SettingsRecord"/> as JSON, with the keys and values that its YAML would have. It is read back by
/// <see cref="SettingsReader"/>, and so checked as a user's file is. Keys that name files are left out.
/// </summary>
internal static class SettingsJson
{
    public static void Write(Utf8JsonWriter json, SettingsRecord section)
    {
        var type = section.GetType();
        json.WriteStartObject();
        if (type.GetCustomAttribute<KindAttribute>() is { } kind)
            json.WriteString("type", kind.Name);
        foreach (var key in SettingKey.Of(type))
        {
            if (key.Property.GetValue(section) is not ({ } value and not FileName))
                continue;
            json.WritePropertyName(key.Name);
            WriteValue(json, value);
        }

        json.WriteEndObject();
    }

    /// <exception cref="FormatException">The JSON names a file, or is not what <see cref="Write"/> gives.</exception>
    public static T Read<T>(JsonElement json, FilePosition place, string what)
        where T : SettingsRecord
    {
        var section = SettingsReader.Read<T>(ToNode(json, place), what);
        var namesFile = SettingKey.Of(section.GetType()).Exists(key => key.Property.GetValue(section) is FileName);
        return namesFile ? throw new FormatException($"{what} names a file") : section;
    }

    private static void WriteValue(Utf8JsonWriter json, object value)
    {
        switch (value)
        {
            case SettingsRecord section:
                Write(json, section);
                break;
            case IDictionary entries:
                json.WriteStartObject();
                foreach (string name in entries.Keys)
                {
                    json.WritePropertyName(name);
                    WriteValue(json, entries[name]!);
                }

                json.WriteEndObject();
                break;
            case Array items:
                json.WriteStartArray();
                foreach (var item in items)
                    WriteValue(json, item);
                json.WriteEndArray();
                break;
            default:
                json.WriteStringValue(TextOf(value));
                break;
        }
    }

    private static string TextOf(object value) =>
        value switch
        {
            string or PinName or HexBytes => value.ToString()!,
            bool flag => flag ? "true" : "false",
            Enum name => SettingKey.InKebabCase(name.ToString()),
            int number => number.ToString(CultureInfo.InvariantCulture),
            double number => Quantity.ToText(number),
            Frequency frequency => Quantity.ToText(frequency.Hertz) + "Hz",
            Voltage voltage => Quantity.ToText(voltage.Volts) + "V",
            Percentage percentage => Quantity.ToText(percentage.Percent) + "%",
            Interval interval => interval.ToText(),
            Timecode timecode => timecode.ToText(),
            _ => throw new NotSupportedException(
                $"A key of the type {value.GetType().Name} needs a way to be written."
            ),
        };

    private static YamlNode ToNode(JsonElement json, FilePosition place)
    {
        if (json.ValueKind == JsonValueKind.Array)
            return new YamlList(place, [.. json.EnumerateArray().Select(item => ToNode(item, place))]);
        if (json.ValueKind != JsonValueKind.Object)
            return new YamlScalar(place, json.GetString());

        var map = new YamlMap(place, new(StringComparer.OrdinalIgnoreCase));
        foreach (var member in json.EnumerateObject())
            map.Entries[member.Name] = (place, ToNode(member.Value, place));
        return map;
    }
}
