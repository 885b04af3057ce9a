using System.Net.WebSockets;
using System.Threading.Channels;
using Mn102.Workbench.Hosting;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Web;

/// <summary>
/// The WebSocket to one open page. Text messages are the JSON of the Protocol folder. A binary message from the server
/// is a picture, and one from the page says that a picture has been shown.
/// <para>
/// Three loops run side by side: one receives requests, one answers them in order, and one sends updates. No output is
/// queued. When the page is ready it gets the newest status and picture, and its next request is taken up only when the
/// last reply has gone. So a slow page holds up nobody but itself.
/// </para>
/// </summary>
internal sealed class PageConnection(WebSocket socket, EmulationThread emulation, CancellationToken closing)
    : IDisposable
{
    /// <summary>How many pictures may have been sent and not yet shown.</summary>
    private const int PicturesInFlight = 3;

    /// <summary>
    /// Messages are read this far ahead, so that a pause is seen while a search keeps the others waiting.
    /// </summary>
    private const int WaitingRequests = 64;

    private readonly CancellationTokenSource _end = CancellationTokenSource.CreateLinkedTokenSource(closing);
    private readonly SemaphoreSlim _sending = new(1);
    private readonly Channel<PageRequest> _requests = Channel.CreateBounded<PageRequest>(WaitingRequests);

    /// <summary>Wakes the loop that sends updates. Any number of signals count as one.</summary>
    private readonly Channel<bool> _updateSignal = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    /// <summary>Ends the searches of the past that this page has asked for so far.</summary>
    private CancellationTokenSource _searches = new();
    private int _unshownPictures;

    public async Task Serve()
    {
        emulation.Broadcaster.Changed += SignalUpdate;
        try
        {
            await emulation.Invoke(live => live.OnPageOpened());
            Task[] loops = [ReceiveRequests(), AnswerRequests(), SendUpdates()];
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
            emulation.Broadcaster.Changed -= SignalUpdate;
            await emulation.Invoke(live => live.Keys.Release(owner: this));
        }
    }

    public Task Refuse(string reason) => socket.CloseAsync(WebSocketCloseStatus.PolicyViolation, reason, _end.Token);

    public void Dispose()
    {
        _end.Dispose();
        _searches.Dispose();
        _sending.Dispose();
    }

    private void SignalUpdate() => _updateSignal.Writer.TryWrite(true);

    private async Task ReceiveRequests()
    {
        // The spare byte tells a message that is too long from one that just fits.
        var buffer = new byte[Limits.MessageBytes + 1];
        while (true)
        {
            var (type, length) = await ReceiveMessage(buffer);
            if (type == WebSocketMessageType.Close)
                break;
            if (type == WebSocketMessageType.Binary)
                OnPictureShown();
            else
                await Enqueue(PageRequest.Parse(buffer.AsSpan(0, length), sender: this));
        }

        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, _end.Token);
    }

    /// <summary>What does not fit is read and thrown away, and the length is then that of the buffer.</summary>
    private async ValueTask<(WebSocketMessageType Type, int Length)> ReceiveMessage(byte[] buffer)
    {
        var length = 0;
        while (true)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length % buffer.Length), _end.Token);
            length = Math.Min(length + part.Count, buffer.Length);
            if (part.EndOfMessage)
                return (part.MessageType, length);
        }
    }

    private void OnPictureShown()
    {
        if (Volatile.Read(ref _unshownPictures) <= 0)
            return;
        var wasAtLimit = Interlocked.Decrement(ref _unshownPictures) == PicturesInFlight - 1;
        if (wasAtLimit)
            SignalUpdate();
    }

    private async Task Enqueue(PageRequest request)
    {
        if (request.Name == PauseCommand.RequestName)
        {
            await _searches.CancelAsync();
            _searches = new CancellationTokenSource();
        }

        await _requests.Writer.WriteAsync(request with { Cancellation = _searches.Token }, _end.Token);
    }

    private async Task AnswerRequests()
    {
        await foreach (var request in _requests.Reader.ReadAllAsync(_end.Token))
        {
            var reply = await emulation.Answer(request);
            await Send(reply, WebSocketMessageType.Text);
        }
    }

    private async Task SendUpdates()
    {
        var sentStatus = Array.Empty<byte>();
        var viewer = new ScreenBuffer.Viewer();
        do
        {
            var status = emulation.Broadcaster.Status;
            if (status != sentStatus)
            {
                sentStatus = status;
                await Send(status, WebSocketMessageType.Text);
            }

            if (Volatile.Read(ref _unshownPictures) >= PicturesInFlight)
                continue;
            var picture = emulation.Broadcaster.Screen.EncodeChanges(viewer);
            if (picture.IsEmpty)
                continue;
            Interlocked.Increment(ref _unshownPictures);
            await Send(picture, WebSocketMessageType.Binary);
        } while (await _updateSignal.Reader.ReadAsync(_end.Token));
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
