using System.Text.Json;
using Mn102.Debugging.Errors;

namespace Mn102.Debugging;

/// <summary>
/// The members of a message from a client. One of the wrong type is the client's mistake, and never a crash.
/// </summary>
internal readonly struct JsonFields(JsonElement element)
{
    /// <summary>JavaScript holds whole numbers exactly only below this.</summary>
    public const long ExactNumberLimit = 1L << 53;

    public static JsonFields Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return new JsonFields(JsonSerializer.Deserialize<JsonElement>(json));
        }
        catch (JsonException)
        {
            throw new DebugException("a message is not JSON");
        }
    }

    public string? Text(string name) =>
        Member(name, "text", JsonValueKind.String) is { } member ? TextOf(member) : null;

    public string RequiredText(string name) => Text(name) ?? throw new DebugException($"'{name}' is missing");

    public long? Number(string name)
    {
        if (Member(name, "a number", JsonValueKind.Number) is not { } member)
            return null;
        if (!member.TryGetInt64(out var value) || Math.Abs((double)value) >= ExactNumberLimit)
            throw new DebugException($"'{name}' must be a whole number");
        return value;
    }

    /// <summary>
    /// A number that must be within limits. If it is missing, the number within them that is nearest to 0.
    /// </summary>
    public int Number(string name, int min, int max)
    {
        var value = Number(name) ?? Math.Max(min, Math.Min(0, max));
        if (value < min || value > max)
            throw new DebugException($"'{name}' must be from {min} to {max}");
        return (int)value;
    }

    public bool? Flag(string name) =>
        Member(name, "true or false", JsonValueKind.True, JsonValueKind.False)?.GetBoolean();

    public JsonFields Object(string name) => new(Member(name, "an object", JsonValueKind.Object) ?? default);

    public bool Has(string name) => Find(name) is not null;

    public List<JsonFields> Objects(string name) => [.. Items(name).Select(item => new JsonFields(item))];

    public List<string> Texts(string name) =>
        Items(name)
            .ConvertAll(item =>
                item.ValueKind == JsonValueKind.String
                    ? TextOf(item)
                    : throw new DebugException($"'{name}' must be a list of text")
            );

    private static string TextOf(JsonElement text)
    {
        try
        {
            return text.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw new DebugException("a text is not valid Unicode");
        }
    }

    private List<JsonElement> Items(string name) =>
        Member(name, "a list", JsonValueKind.Array) is { } list ? [.. list.EnumerateArray()] : [];

    private JsonElement? Find(string name)
    {
        try
        {
            if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(name, out var member))
                return null;
            return member.ValueKind == JsonValueKind.Null ? null : member;
        }
        catch (InvalidOperationException)
        {
            throw new DebugException("a name is not valid Unicode");
        }
    }

    private JsonElement? Member(string name, string expected, params JsonValueKind[] kinds)
    {
        var member = Find(name);
        if (member is { ValueKind: var kind } && !kinds.Contains(kind))
            throw new DebugException($"'{name}' must be {expected}");
        return member;
    }
}
