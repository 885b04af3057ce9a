using System.Collections;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Yaml;

/// <summary>
/// The JSON Schema of what <see cref="SettingsReader"/> accepts, for editors to complete and check files with.
/// </summary>
internal static class SchemaWriter
{
    private static readonly JsonSerializerOptions Format = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(Type recordType, string title)
    {
        var schema = SchemaOf(recordType, limits: null);
        schema.Insert(0, "title", title);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        return schema.ToJsonString(Format) + "\n";
    }

    private static JsonObject SchemaOf(Type type, LimitsAttribute? limits)
    {
        if (type.IsArray)
            return SchemaOfList(type.GetElementType()!, limits);
        if (type.IsAssignableTo(typeof(IDictionary)))
            return SchemaOfDictionary(type.GenericTypeArguments[1], limits);
        if (type.GetCustomAttribute<ChosenByAttribute>() is { } choice)
            return AnyOf([.. SettingKey.KindsOf(type).Values.Select(kind => SchemaOfRecord(kind, choice.Key))]);
        if (type.IsDefined(typeof(ShorthandAttribute)))
            return AnyOf([OfType("string"), SchemaOfRecord(type, chosenBy: null)]);
        if (type.IsAssignableTo(typeof(SettingsRecord)))
            return SchemaOfRecord(type, chosenBy: null);
        if (type.IsEnum)
            return new() { ["enum"] = Strings(Enum.GetNames(type).Select(SettingKey.InKebabCase)) };
        if (type == typeof(bool))
            return OfType("boolean");
        if (type == typeof(int) || type == typeof(long))
            return SchemaOfNumber("integer", limits);
        if (type == typeof(double))
            return SchemaOfNumber("number", limits);

        // Anything else is read from text, which an editor may take for a number.
        return new() { ["type"] = Strings(["string", "number"]) };
    }

    /// <summary>A single value may stand for a list of one, unless it is a record.</summary>
    private static JsonObject SchemaOfList(Type itemType, LimitsAttribute? limits)
    {
        var item = SchemaOf(itemType, limits);
        var list = new JsonObject { ["type"] = "array", ["items"] = item };
        return itemType.IsAssignableTo(typeof(SettingsRecord)) ? list : AnyOf([list, item.DeepClone()]);
    }

    private static JsonObject SchemaOfDictionary(Type itemType, LimitsAttribute? limits) =>
        new() { ["type"] = "object", ["additionalProperties"] = OrNull(SchemaOf(itemType, limits)) };

    private static JsonObject SchemaOfNumber(string jsonType, LimitsAttribute? limits)
    {
        var number = OfType(jsonType);
        if (limits is not null)
        {
            number["minimum"] = limits.Min;
            number["maximum"] = limits.Max;
        }

        return number;
    }

    private static JsonObject SchemaOfRecord(Type type, string? chosenBy)
    {
        var schema = OfType("object");
        var properties = new JsonObject();
        var keys = SettingKey.Of(type);
        List<string> required = [.. keys.Where(key => key.IsRequired).Select(key => key.Name)];
        if (type.GetCustomAttribute<KindAttribute>() is { } kind)
        {
            schema["description"] = kind.Description;
            if (chosenBy is not null)
            {
                properties[chosenBy] = new JsonObject { ["const"] = kind.Name };
                required.Insert(0, chosenBy);
            }
        }

        foreach (var key in keys)
        {
            var value = SchemaOf(key.Type, key.Limits);
            properties[key.Name] = key.IsRequired ? value : OrNull(value);
            properties[key.Name]!.AsObject().Insert(0, "description", key.Description);
        }

        schema["properties"] = properties;
        schema["required"] = Strings(required);
        schema["additionalProperties"] = false;
        return schema;
    }

    private static JsonObject OrNull(JsonObject schema)
    {
        if (schema["anyOf"] is JsonArray choices)
            choices.Add(OfType("null"));
        else if (schema["enum"] is JsonArray names)
            names.Add(null);
        else if (schema["type"] is JsonArray types)
            types.Add("null");
        else
            schema["type"] = Strings([(string)schema["type"]!, "null"]);
        return schema;
    }

    private static JsonObject OfType(string type) => new() { ["type"] = type };

    private static JsonObject AnyOf(JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonArray Strings(IEnumerable<string> texts) =>
        new([.. texts.Select(text => JsonValue.Create(text))]);
}
