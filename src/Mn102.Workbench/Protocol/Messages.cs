using System.Text.Json;
using System.Text.Json.Serialization;

namespace Mn102.Workbench.Protocol;

/// <summary>
/// The records of this folder define every text message of the socket. The types in Page/protocol.js are generated from
/// them, so that <c>tsc</c> checks the page against them. After a change, run ProtocolTests with MN102_UPDATE_DOCS=1.
/// </summary>
internal static class ProtocolJson
{
    public static JsonSerializerOptions Options { get; } =
        new(JsonSerializerDefaults.Web)
        {
            Converters = { new JsonStringEnumConverter<SlicerPointKind>(JsonNamingPolicy.CamelCase) },
        };

    public static byte[] Encode(ServerMessage message) =>
        JsonSerializer.SerializeToUtf8Bytes(message, message.GetType(), Options);
}

/// <summary>What every request has beside its own fields: an id that comes back in the reply, and its name.</summary>
internal sealed record RequestHeader : RequestFields
{
    public long? Id => OptionalNumber();

    public string Do => RequiredText();
}

/// <summary>A text message from the server. Each request gets one reply, and replies come in order.</summary>
internal abstract record ServerMessage;

/// <summary>The result is a view for a query, and null for a command.</summary>
internal sealed record ResultReply(long? Id, object? Result) : ServerMessage;

/// <summary>The id is null if the request could not be read that far.</summary>
internal sealed record ErrorReply(long? Id, string Error) : ServerMessage;

/// <summary>Sent to every page without being asked for.</summary>
internal sealed record StatusNotice(StatusView Status) : ServerMessage;
