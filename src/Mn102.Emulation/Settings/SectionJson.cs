using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Mn102.Emulation.Board.Video;

namespace Mn102.Emulation.Settings;

/// <summary>
/// A <see cref="Section"/> as JSON, with the keys and values that its YAML would have. It is read back by
/// <see cref="SectionReader"/>, and so checked as a user's file is. Keys that name files are left out.
/// </summary>
internal static class SectionJson
{
    public static void Write(Utf8JsonWriter json, Section section)
    {
        var type = section.GetType();
        json.WriteStartObject();
        if (type.GetCustomAttribute<KindAttribute>() is { } kind)
            json.WriteString("type", kind.Name);
        foreach (var key in SectionKey.Of(type))
        {
            if (key.Property.GetValue(section) is not ({ } value and not FileName))
                continue;
            json.WritePropertyName(key.Name);
            WriteValue(json, value);
        }

        json.WriteEndObject();
    }

    /// <exception cref="FormatException">The JSON names a file, or is not what <see cref="Write"/> gives.</exception>
    public static T Read<T>(JsonElement json, Place place, string what)
        where T : Section
    {
        var section = SectionReader.Read<T>(ToNode(json, place), what);
        var namesFile = SectionKey.Of(section.GetType()).Exists(key => key.Property.GetValue(section) is FileName);
        return namesFile ? throw new FormatException($"{what} names a file") : section;
    }

    private static void WriteValue(Utf8JsonWriter json, object value)
    {
        switch (value)
        {
            case Section section:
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
            Enum name => SectionKey.Spelt(name.ToString()),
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

    private static YamlNode ToNode(JsonElement json, Place place)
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
