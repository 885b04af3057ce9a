using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Hosting;

/// <summary>A message from a page, such as <c>{"id": 7, "do": "seek", "tick": 1000}</c>.</summary>
/// <param name="Sender">Identifies the page, so that it releases only the keys that it pressed.</param>
internal sealed record PageRequest(object Sender)
{
    /// <summary>Goes back with the reply.</summary>
    public long? Id { get; init; }

    public string Name { get; init; } = "";

    public JsonFields Fields { get; init; }

    /// <summary>Why the message could not be read.</summary>
    public string? ParseError { get; init; }

    public CancellationToken Cancellation { get; init; }

    public static PageRequest Parse(ReadOnlySpan<byte> message, object sender)
    {
        var request = new PageRequest(sender);
        if (message.Length > Limits.MessageBytes)
            return request with { ParseError = $"a message may be {Limits.MessageBytes >> 10} KB at most" };
        try
        {
            var fields = JsonFields.Parse(message);
            var header = RequestFields.Read<RequestHeader>(fields);

            // The id comes first, so that an error about the name is sent back with it.
            request = request with { Id = header.Id, Fields = fields };
            return request with { Name = header.Do };
        }
        catch (DebugException error)
        {
            return request with { ParseError = error.Message };
        }
    }

    public byte[] EncodeResult(object? result) => ProtocolJson.Encode(new ResultReply(Id, result));

    public byte[] EncodeError(string error) => ProtocolJson.Encode(new ErrorReply(Id, error));
}
