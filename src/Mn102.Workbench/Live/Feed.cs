using System.Diagnostics;
using System.Text.Json;
using Mn102.Workbench.Views;

namespace Mn102.Workbench.Live;

/// <summary>
/// The newest status and picture, for any number of pages to take at their own pace, on their own threads.
/// </summary>
internal sealed class Feed
{
    /// <summary>While the machine merely runs. Any other change is told at once.</summary>
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(100);

    private volatile byte[] _status = [];
    private (long Changes, long Tick) _drawn = (-1, 0),
        _told = (-1, 0);
    private long _toldAt;

    public event Action? Changed;

    /// <summary>A message for the socket. A new one is a new array, and before the first it is the empty one.</summary>
    public byte[] Status => _status;

    public PictureFeed Picture { get; } = new();

    public void Publish(Station station)
    {
        var now = (station.Changes, station.Session.Debuggee.Now);
        var tells =
            now != _told && (now.Changes != _told.Changes || Stopwatch.GetElapsedTime(_toldAt) >= StatusInterval);
        if (tells)
        {
            _told = now;
            _toldAt = Stopwatch.GetTimestamp();
            _status = JsonSerializer.SerializeToUtf8Bytes(new { status = StatusView.Of(station) }, Request.Json);
        }

        var draws = now != _drawn && Changed is not null;
        if (draws)
        {
            _drawn = now;
            Picture.Draw(station.Session.Debuggee.Machine, station.HiddenLayers);
        }

        if (tells || draws)
            Changed?.Invoke();
    }
}
