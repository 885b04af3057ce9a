using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace Mn102.Emulation.State;

/// <summary>
/// <see cref="PlainData"/> as JSON, with fields and enums by name. A field that a file lacks keeps the value it starts
/// with, so adding one needs no new format. A field that the code lacks is an error, so that state is never dropped
/// without a word.
/// </summary>
internal static class StateJson
{
    private static readonly Dictionary<Type, Func<string, object>> TextParsers = new()
    {
        [typeof(decimal)] = text => decimal.Parse(text, CultureInfo.InvariantCulture),
        [typeof(TimeSpan)] = text => TimeSpan.Parse(text, CultureInfo.InvariantCulture),
        [typeof(StringBuilder)] = text => new StringBuilder(text),
    };

    public static bool IsWrittenAsText(Type type) => TextParsers.ContainsKey(type);

    public static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case Enum member:
                json.WriteStringValue(SavedNames.ToText(member));
                break;
            case byte[] bytes:
                json.WriteBase64StringValue(bytes);
                break;
            case double or float:
                json.WriteStringValue(((IFormattable)value).ToString("R", CultureInfo.InvariantCulture));
                break;
            case char letter:
                json.WriteNumberValue(letter);
                break;
            case IConvertible number when value.GetType().IsPrimitive:
                json.WriteNumberValue(number.ToDecimal(CultureInfo.InvariantCulture));
                break;
            case not null when IsWrittenAsText(value.GetType()):
                json.WriteStringValue(Convert.ToString(value, CultureInfo.InvariantCulture));
                break;
            case IEnumerable items when value is Array || StateCollections.ItemTypeOf(value.GetType()) is not null:
                json.WriteStartArray();
                foreach (var item in items)
                    Write(json, item);
                json.WriteEndArray();
                break;
            default:
                json.WriteStartObject();
                foreach (var (name, field) in SavedNames.FieldsOf(value.GetType()))
                {
                    json.WritePropertyName(name);
                    Write(json, field.GetValue(value));
                }

                json.WriteEndObject();
                break;
        }
    }

    /// <param name="json">The value.</param>
    /// <param name="type">What it is to be.</param>
    /// <param name="initial">
    /// The same thing after power-on, if there is one. An array that never changes size takes that from it.
    /// </param>
    /// <exception cref="FormatException">It does not fit the type.</exception>
    public static object? Read(JsonElement json, Type type, object? initial)
    {
        var underlying = Nullable.GetUnderlyingType(type);
        if (json.ValueKind == JsonValueKind.Null)
            return underlying is not null || !type.IsValueType ? null : throw new FormatException("a value is missing");
        try
        {
            return ReadValue(json, underlying ?? type, initial);
        }
        catch (Exception error)
            when (error is InvalidOperationException or OverflowException or ArgumentException or InvalidCastException)
        {
            throw new FormatException($"a value is not of the type {type.Name}");
        }
    }

    private static object ReadValue(JsonElement json, Type type, object? initial)
    {
        if (PlainData.IsScalar(type))
            return ReadScalar(json, type);
        if (type == typeof(byte[]))
            return json.GetBytesFromBase64();
        if (type.IsSZArray)
            return ReadArray(json, type.GetElementType()!, shape: null);
        if (type.IsArray)
            return ReadArray(json, type.GetElementType()!, (Array?)initial ?? throw new InvalidOperationException());
        if (TextParsers.TryGetValue(type, out var parse))
            return parse(json.GetString()!);
        if (StateCollections.ItemTypeOf(type) is { } item)
            return StateCollections.Create(type, ReadArray(json, item, shape: null), initial);
        return ReadFields(json, type);
    }

    private static object ReadScalar(JsonElement json, Type type)
    {
        if (type == typeof(bool))
            return json.GetBoolean();
        if (type == typeof(string))
            return json.GetString()!;
        if (type == typeof(char))
            return (char)json.GetUInt16();
        if (type.IsEnum)
            return SavedNames.ParseEnum(type, json.GetString()!);

        // These are written as text, because JSON has no number for infinity.
        if (type == typeof(double) || type == typeof(float))
            return Convert.ChangeType(json.GetString(), type, CultureInfo.InvariantCulture)!;
        return Convert.ChangeType(json.GetDecimal(), type, CultureInfo.InvariantCulture);
    }

    private static object ReadFields(JsonElement json, Type type)
    {
        const BindingFlags AnyConstructor = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var hasConstructor = type.GetConstructor(AnyConstructor, []) is not null;
        var value = hasConstructor
            ? Activator.CreateInstance(type, nonPublic: true)!
            : RuntimeHelpers.GetUninitializedObject(type);
        foreach (var member in json.EnumerateObject())
        {
            if (!SavedNames.FieldsOf(type).TryGetValue(member.Name, out var field))
                throw new FormatException($"'{member.Name}' is not known");

            var initial = field.GetValue(value);
            var read = Read(member.Value, field.FieldType, initial);
            if (
                field.IsInitOnly
                && initial is Array { Length: > 0 } fixedSize
                && (read as Array)?.Length != fixedSize.Length
            )
            {
                throw new FormatException($"'{member.Name}' has the wrong size");
            }
            field.SetValue(value, read);
        }

        return value;
    }

    /// <summary>
    /// An array of several dimensions is one flat list in the file, and takes its lengths from the shape.
    /// </summary>
    private static Array ReadArray(JsonElement json, Type item, Array? shape)
    {
        int[] lengths = shape is null
            ? [json.GetArrayLength()]
            : [.. Enumerable.Range(0, shape.Rank).Select(shape.GetLength)];
        var array = Array.CreateInstance(item, lengths);
        if (array.Length != json.GetArrayLength())
            throw new FormatException("an array has the wrong size");

        var indices = new int[lengths.Length];
        foreach (var each in json.EnumerateArray())
        {
            array.SetValue(Read(each, item, initial: null), indices);
            StepIndices(indices, lengths);
        }

        return array;
    }

    /// <summary>Goes to the next element, with the last index running fastest.</summary>
    private static void StepIndices(int[] indices, int[] lengths)
    {
        for (var rank = lengths.Length - 1; rank >= 0; rank--)
        {
            indices[rank]++;
            if (indices[rank] < lengths[rank])
                return;
            indices[rank] = 0;
        }
    }
}
