using System.Text.Json;
using Mn102.Debugging.Errors;

namespace Mn102.Debugging;

/// <summary>
/// The members of a message from a client. One of the wrong type is the client's mistake, and never a crash.
/// </summary>
internal readonly struct JsonFields(JsonElement element)
{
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

    public long? Number(string name) =>
        Member(name, "a number", JsonValueKind.Number) is not { } member ? null
        : member.TryGetInt64(out var value) && Math.Abs((double)value) < 1L << 53 ? value
        : throw new DebugException($"'{name}' must be a whole number");

    /// <summary>The number, which must be within limits; or the lowest of those if it is missing.</summary>
    public int Number(string name, int min, int max) =>
        (Number(name) ?? Math.Max(min, Math.Min(0, max))) is var value && value >= min && value <= max
            ? (int)value
            : throw new DebugException($"'{name}' must be from {min} to {max}");

    public bool? Flag(string name) =>
        Member(name, "true or false", JsonValueKind.True, JsonValueKind.False)?.GetBoolean();

    public JsonFields Object(string name) => new(Member(name, "an object", JsonValueKind.Object) ?? default);

    public bool Has(string name) => Find(name) is not null;

    public List<JsonFields> Objects(string name) => [.. Items(name).Select(item => new JsonFields(item))];

    public List<string> Texts(string name) =>
        [
            .. Items(name)
                .Select(item =>
                    item.ValueKind == JsonValueKind.String
                        ? TextOf(item)
                        : throw new DebugException($"'{name}' must be a list of text")
                ),
        ];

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
            return
                element.ValueKind == JsonValueKind.Object
                && element.TryGetProperty(name, out var member)
                && member.ValueKind != JsonValueKind.Null
                ? member
                : null;
        }
        catch (InvalidOperationException)
        {
            throw new DebugException("a name is not valid Unicode");
        }
    }

    private JsonElement? Member(string name, string expected, params JsonValueKind[] kinds) =>
        Find(name) is not { } member ? null
        : kinds.Contains(member.ValueKind) ? member
        : throw new DebugException($"'{name}' must be {expected}");
}
