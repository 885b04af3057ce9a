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
    public static void Write(Utf8JsonWriter json, SettingsRecord settings)
    {
        var type = settings.GetType();
        json.WriteStartObject();
        if (type.GetCustomAttribute<KindAttribute>() is { } kind)
            json.WriteString("type", kind.Name);
        foreach (var key in SettingKey.Of(type))
        {
            var value = key.Property.GetValue(settings);
            if (value is null or FileName)
                continue;
            json.WritePropertyName(key.Name);
            WriteValue(json, value);
        }

        json.WriteEndObject();
    }

    /// <exception cref="FormatException">The JSON names a file, or is not what <see cref="Write"/> gives.</exception>
    public static T Read<T>(JsonElement json, FilePosition position, string what)
        where T : SettingsRecord
    {
        var settings = SettingsReader.Read<T>(ToNode(json, position), what);
        var namesFile = SettingKey.Of(settings.GetType()).Exists(key => key.Property.GetValue(settings) is FileName);
        if (namesFile)
            throw new FormatException($"{what} names a file");
        return settings;
    }

    private static void WriteValue(Utf8JsonWriter json, object value)
    {
        switch (value)
        {
            case SettingsRecord settings:
                Write(json, settings);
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

    private static YamlNode ToNode(JsonElement json, FilePosition position)
    {
        if (json.ValueKind == JsonValueKind.Array)
            return new YamlList(position, [.. json.EnumerateArray().Select(item => ToNode(item, position))]);
        if (json.ValueKind != JsonValueKind.Object)
            return new YamlScalar(position, json.GetString());

        var map = new YamlMap(position, new(StringComparer.OrdinalIgnoreCase));
        foreach (var member in json.EnumerateObject())
            map.Entries[member.Name] = (position, ToNode(member.Value, position));
        return map;
    }
}
