using System.Net.WebSockets;
using System.Threading.Channels;
using Mn102.Debugging.Errors;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Web;

/// <summary>
/// The socket to one open page. Nothing is queued for it: when it is ready it gets the newest status and picture, and
/// its next request is taken up only when the last answer has gone. So a slow page holds up nobody but itself.
/// </summary>
internal sealed class Tab(WebSocket socket, Desk desk, CancellationToken closing) : IDisposable
{
    /// <summary>
    /// Pictures that may be on their way. The page sends an empty binary message for each one that it has shown.
    /// </summary>
    private const int PicturesInFlight = 3;

    /// <summary>
    /// Messages are read this far ahead, so that a pause is seen while a search keeps the others waiting.
    /// </summary>
    private const int WaitingRequests = 64;

    private readonly CancellationTokenSource _end = CancellationTokenSource.CreateLinkedTokenSource(closing);
    private readonly SemaphoreSlim _sending = new(1);
    private readonly Channel<Request> _requests = Channel.CreateBounded<Request>(WaitingRequests);
    private readonly Channel<bool> _news = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    /// <summary>Ends the searches of the past that this page has asked for so far.</summary>
    private CancellationTokenSource _searches = new();
    private int _unshownPictures;

    public async Task Serve()
    {
        desk.Feed.Changed += Wake;
        try
        {
            await desk.Do(station => station.Welcome());
            Task[] loops = [Receive(), Answer(), Push()];
            await Task.WhenAny(loops);
            await _searches.CancelAsync();
            await _end.CancelAsync();
            await Task.WhenAll(loops);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException or IOException)
        {
            // The page has gone.
        }
        finally
        {
            desk.Feed.Changed -= Wake;
            await desk.Do(station => station.Fingers.Lift(owner: this));
        }
    }

    public Task TurnAway(string reason) => socket.CloseAsync(WebSocketCloseStatus.PolicyViolation, reason, _end.Token);

    public void Dispose()
    {
        _end.Dispose();
        _searches.Dispose();
        _sending.Dispose();
    }

    private void Wake() => _news.Writer.TryWrite(true);

    private async Task Receive()
    {
        var buffer = new byte[Limits.MessageBytes + 1];
        while (await ReceiveOne(buffer) is var (type, length) && type != WebSocketMessageType.Close)
        {
            if (type == WebSocketMessageType.Binary)
            {
                if (
                    Volatile.Read(ref _unshownPictures) > 0
                    && Interlocked.Decrement(ref _unshownPictures) == PicturesInFlight - 1
                )
                {
                    Wake();
                }
                continue;
            }

            var request = Request.Parse(buffer.AsSpan(0, length), owner: this);
            if (request.Name == Request.Pause)
            {
                await _searches.CancelAsync();
                _searches = new CancellationTokenSource();
            }

            await _requests.Writer.WriteAsync(request with { Cancellation = _searches.Token }, _end.Token);
        }

        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, _end.Token);
    }

    /// <summary>What does not fit is read and thrown away, and the length is then that of the buffer.</summary>
    private async ValueTask<(WebSocketMessageType Type, int Length)> ReceiveOne(byte[] buffer)
    {
        for (var length = 0; ; )
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length % buffer.Length), _end.Token);
            length = Math.Min(length + part.Count, buffer.Length);
            if (part.EndOfMessage)
                return (part.MessageType, length);
        }
    }

    private async Task Answer()
    {
        await foreach (var request in _requests.Reader.ReadAllAsync(_end.Token))
        {
            byte[] reply;
            try
            {
                reply = await desk.Do(station => request.Reply(station.Answer(request)));
            }
            catch (DebugException error)
            {
                reply = request.Refusal(error.Message);
            }

            await Send(reply, WebSocketMessageType.Text);
        }
    }

    private async Task Push()
    {
        var status = Array.Empty<byte>();
        var viewer = new PictureFeed.Viewer();
        do
        {
            if (desk.Feed.Status is var newest && newest != status)
                await Send(status = newest, WebSocketMessageType.Text);
            if (Volatile.Read(ref _unshownPictures) >= PicturesInFlight)
                continue;
            if (desk.Feed.Picture.NewsFor(viewer) is not { IsEmpty: false } rows)
                continue;
            Interlocked.Increment(ref _unshownPictures);
            await Send(rows, WebSocketMessageType.Binary);
        } while (await _news.Reader.ReadAsync(_end.Token));
    }

    private async Task Send(ReadOnlyMemory<byte> message, WebSocketMessageType type)
    {
        await _sending.WaitAsync(_end.Token);
        try
        {
            await socket.SendAsync(message, type, endOfMessage: true, _end.Token);
        }
        finally
        {
            _sending.Release();
        }
    }
}
