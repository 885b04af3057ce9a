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

    public static string Write(Type section, string title)
    {
        var schema = Describe(section, limits: null);
        schema.Insert(0, "title", title);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        return schema.ToJsonString(Format) + "\n";
    }

    private static JsonObject Describe(Type type, LimitsAttribute? limits)
    {
        if (type.IsArray)
        {
            var item = Describe(type.GetElementType()!, limits);
            var list = new JsonObject { ["type"] = "array", ["items"] = item };
            return type.GetElementType()!.IsAssignableTo(typeof(SettingsRecord))
                ? list
                : AnyOf([list, item.DeepClone()]);
        }

        if (type.IsAssignableTo(typeof(IDictionary)))
        {
            return new()
            {
                ["type"] = "object",
                ["additionalProperties"] = OrNull(Describe(type.GenericTypeArguments[1], limits)),
            };
        }
        if (type.GetCustomAttribute<ChosenByAttribute>() is { } choice)
            return AnyOf([.. SettingKey.KindsOf(type).Values.Select(kind => DescribeSection(kind, choice.Key))]);
        if (type.IsDefined(typeof(ShorthandAttribute)))
            return AnyOf([Of("string"), DescribeSection(type, chosenBy: null)]);
        if (type.IsAssignableTo(typeof(SettingsRecord)))
            return DescribeSection(type, chosenBy: null);
        if (type.IsEnum)
            return new() { ["enum"] = Strings(Enum.GetNames(type).Select(SettingKey.InKebabCase)) };
        if (type == typeof(bool))
            return Of("boolean");
        if (type != typeof(int) && type != typeof(long) && type != typeof(double))
            return new() { ["type"] = Strings(["string", "number"]) };

        var number = Of(type == typeof(double) ? "number" : "integer");
        if (limits is not null)
            (number["minimum"], number["maximum"]) = (limits.Min, limits.Max);
        return number;
    }

    private static JsonObject DescribeSection(Type type, string? chosenBy)
    {
        var schema = Of("object");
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
            var value = Describe(key.Type, key.Limits);
            properties[key.Name] = key.IsRequired ? value : OrNull(value);
            properties[key.Name]!.AsObject().Insert(0, "description", key.Description);
        }

        (schema["properties"], schema["required"], schema["additionalProperties"]) = (
            properties,
            Strings(required),
            false
        );
        return schema;
    }

    private static JsonObject OrNull(JsonObject schema)
    {
        if (schema["anyOf"] is JsonArray choices)
            choices.Add(Of("null"));
        else if (schema["enum"] is JsonArray names)
            names.Add(null);
        else if (schema["type"] is JsonArray types)
            types.Add("null");
        else
            schema["type"] = Strings([(string)schema["type"]!, "null"]);
        return schema;
    }

    private static JsonObject Of(string type) => new() { ["type"] = type };

    private static JsonObject AnyOf(JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonArray Strings(IEnumerable<string> texts) =>
        new([.. texts.Select(text => JsonValue.Create(text))]);
}
