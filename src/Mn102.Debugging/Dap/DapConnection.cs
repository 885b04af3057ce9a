using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Mn102.Debugging.Errors;
using Mn102.Hardware.Input;

namespace Mn102.Debugging.Dap;

internal sealed record DapRequest(long Sequence, string Command, JsonFields Arguments);

/// <summary>The Debug Adapter Protocol's framing: JSON messages, each behind a Content-Length header.</summary>
internal sealed class DapConnection(Stream input, Stream output)
{
    public const int MaxMessageBytes = 4 << 20;
    public const int MaxHeaderBytes = 1024;
    private const string LengthHeader = "Content-Length:";
    private const string Name = "the debug client";

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private long _sequence;

    /// <summary>The next request; null at the end of the input.</summary>
    /// <exception cref="InputException">The stream is out of step, so nothing more can be read from it.</exception>
    public DapRequest? Read()
    {
        while (ReadHeaders() is { } length)
        {
            var body = new byte[length];
            if (input.ReadAtLeast(body, length, throwOnEndOfStream: false) < length)
                return null;
            try
            {
                var message = JsonFields.Parse(body);
                if (message.Text("type") == "request")
                {
                    return new DapRequest(
                        message.Number("seq") ?? 0,
                        message.Text("command") ?? "",
                        message.Object("arguments")
                    );
                }
            }
            catch (DebugException error)
            {
                throw new InputException(Name, error.Message);
            }
        }

        return null;
    }

    public void Respond(DapRequest request, object? body) =>
        Send(
            "response",
            new
            {
                request_seq = request.Sequence,
                success = true,
                command = request.Command,
                body,
            }
        );

    public void Refuse(DapRequest request, string message)
    {
        var error = new
        {
            id = 1,
            format = "{text}",
            variables = new { text = message },
            showUser = request.Command is "launch" or "restart",
        };
        var response = new
        {
            request_seq = request.Sequence,
            success = false,
            command = request.Command,
            message,
            body = new { error },
        };
        Send("response", response);
    }

    public void Announce(string name, object? body = null) => Send("event", new { @event = name, body });

    private void Send(string type, object content)
    {
        var message = JsonSerializer.SerializeToNode(content, Format)!.AsObject();
        _sequence++;
        message["seq"] = _sequence;
        message["type"] = type;
        var bytes = JsonSerializer.SerializeToUtf8Bytes<JsonNode>(message, Format);
        output.Write([.. Encoding.ASCII.GetBytes($"{LengthHeader} {bytes.Length}\r\n\r\n"), .. bytes]);
        output.Flush();
    }

    /// <summary>Reads a message's headers, and gives the length of its body; null at the end of the input.</summary>
    private int? ReadHeaders()
    {
        var headers = new StringBuilder();
        while (headers is not [.., '\r', '\n', '\r', '\n'])
        {
            var next = input.ReadByte();
            if (next < 0)
                return null;
            headers.Append((char)next);
            if (headers.Length > MaxHeaderBytes)
                throw new InputException(Name, $"a header is longer than {MaxHeaderBytes} bytes");
        }

        var lines = headers.ToString().Split("\r\n");
        var header = Array.Find(lines, line => line.StartsWith(LengthHeader, StringComparison.OrdinalIgnoreCase));
        var digits = header?[LengthHeader.Length..].Trim();
        var isNumber = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var length);
        if (!isNumber || length > MaxMessageBytes)
            throw new InputException(Name, $"a message has no Content-Length of up to {MaxMessageBytes >> 20} MB");
        return length;
    }
}
