using System.Collections.Concurrent;
using System.Net;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using Mn102.Workbench;
using Mn102.Workbench.Web;

namespace Mn102.Tests.Workbench;

/// <summary>
/// A workbench on a free port of 127.0.0.1. Disposing fails the test if the server had an error of its own.
/// </summary>
internal sealed class ServerBench : IDisposable
{
    private readonly ConcurrentQueue<Exception> _faults = [];
    private readonly WorkbenchServer _server;

    public ServerBench(WorkbenchOptions options) =>
        _server = new WorkbenchServer(options with { Failed = _faults.Enqueue });

    public Uri Address => _server.Address;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public async Task<SocketClient> Connect()
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(
            new UriBuilder(new Uri(Address, "socket")) { Scheme = "ws" }.Uri,
            TestContext.Current.CancellationToken
        );
        return new SocketClient(socket);
    }

    public Task<(HttpStatusCode Status, string Text)> Upload(string name, byte[] bytes) =>
        Post($"open?name={Uri.EscapeDataString(name)}&size={bytes.Length}", bytes);

    public async Task<(HttpStatusCode Status, string Text)> Post(string path, byte[] body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"{Address}{path}")
        {
            Content = new ByteArrayContent(body),
        };
        request.Headers.ExpectContinue = body.Length > Limits.UploadBytes;
        using var response = await Http.SendAsync(request, TestContext.Current.CancellationToken);
        return (response.StatusCode, await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }

    public void Dispose()
    {
        Http.Dispose();
        _server.Dispose();
        Assert.Empty(_faults);
    }
}

/// <summary>Plays the page's part on the socket. It shows no pictures unless told to.</summary>
internal sealed class SocketClient(ClientWebSocket socket) : IDisposable
{
    private readonly byte[] _buffer = new byte[4 << 20];

    public ClientWebSocket Socket => socket;

    public JsonNode? Status { get; private set; }

    public List<byte[]> Pictures { get; } = [];

    public Task<JsonNode> Do(string name, object? fields = null) => Send(LiveMachineBench.Message(name, fields));

    /// <summary>The answer, whether a result or an error.</summary>
    public async Task<JsonNode> Send(byte[] message)
    {
        await SendWithoutWaiting(message);
        return await ReceiveAnswer();
    }

    public Task SendWithoutWaiting(byte[] message) =>
        socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, TestContext.Current.CancellationToken);

    public async Task<JsonNode> ReceiveAnswer()
    {
        while (true)
        {
            if (await Receive() is { } answer)
                return answer;
            Assert.Equal(WebSocketState.Open, socket.State);
        }
    }

    public Task ShowPicture() =>
        socket.SendAsync(
            Array.Empty<byte>(),
            WebSocketMessageType.Binary,
            endOfMessage: true,
            TestContext.Current.CancellationToken
        );

    public async Task ReceiveUntil(Func<bool> condition)
    {
        while (!condition())
            await Receive();
    }

    public void Dispose() => socket.Dispose();

    private async Task<JsonNode?> Receive()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        var length = 0;
        ValueWebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(_buffer.AsMemory(length), timeout.Token);
            length += part.Count;
        } while (!part.EndOfMessage);

        if (part.MessageType == WebSocketMessageType.Binary)
            Pictures.Add(_buffer[..length]);
        if (part.MessageType != WebSocketMessageType.Text)
            return null;
        var message = JsonNode.Parse(_buffer.AsSpan(0, length))!;
        Status = message["status"] ?? Status;
        return message["status"] is null ? message : null;
    }
}
