using System.Text.Json;
using Mn102.Debugging;
using Mn102.Debugging.Errors;

namespace Mn102.Workbench.Live;

/// <summary>
/// A message from a page, such as <c>{"id": 7, "do": "seek", "tick": 1000}</c>. Page/protocol.js has them all.
/// </summary>
/// <param name="Owner">Stands for the page.</param>
internal sealed record Request(object Owner)
{
    public const string Pause = "pause";

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web);

    /// <summary>Goes back with the answer.</summary>
    public long? Id { get; init; }

    public string Name { get; init; } = "";

    public JsonFields Fields { get; init; }

    /// <summary>Why the message could not be read.</summary>
    public string? Flaw { get; init; }

    public CancellationToken Cancellation { get; init; }

    public static Request Parse(ReadOnlySpan<byte> message, object owner)
    {
        var request = new Request(owner);
        if (message.Length > Limits.MessageBytes)
            return request with { Flaw = $"a message may be {Limits.MessageBytes >> 10} KB at most" };
        try
        {
            var fields = JsonFields.Parse(message);
            request = request with { Id = fields.Number("id"), Fields = fields };
            return request with { Name = fields.RequiredText("do") };
        }
        catch (DebugException error)
        {
            return request with { Flaw = error.Message };
        }
    }

    public byte[] Reply(object? result) => JsonSerializer.SerializeToUtf8Bytes(new { Id, result }, Json);

    public byte[] Refusal(string error) => JsonSerializer.SerializeToUtf8Bytes(new { Id, error }, Json);
}
