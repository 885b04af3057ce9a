using System.Diagnostics;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Running;
using Mn102.Workbench.Views;

namespace Mn102.Workbench.Hosting;

/// <summary>
/// Holds the newest status and picture. The emulation thread publishes them, and any number of pages take them at their
/// own pace, on their own threads.
/// </summary>
internal sealed class Broadcaster
{
    /// <summary>The least time between two statuses when only time has passed. Other changes go out at once.</summary>
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(100);

    private volatile byte[] _status = [];
    private Revision _ofPicture = Revision.None;
    private Revision _ofStatus = Revision.None;
    private long _statusTimestamp;

    public event Action? Changed;

    /// <summary>An encoded notice. Each new one is a new array. Before the first, it is the empty array.</summary>
    public byte[] Status => _status;

    public ScreenBuffer Screen { get; } = new();

    public void Publish(LiveMachine live)
    {
        var revision = new Revision(live.Changes, live.Debuggee.Now);
        var isStatusDue = IsStatusDue(revision);
        if (isStatusDue)
        {
            _ofStatus = revision;
            _statusTimestamp = Stopwatch.GetTimestamp();
            _status = ProtocolJson.Encode(new StatusNotice(StatusViewBuilder.Build(live)));
        }

        var hasPages = Changed is not null;
        var isPictureDue = hasPages && revision != _ofPicture;
        if (isPictureDue)
        {
            _ofPicture = revision;
            Screen.Draw(live.Debuggee.Machine, live.HiddenLayers);
        }

        if (isStatusDue || isPictureDue)
            Changed?.Invoke();
    }

    private bool IsStatusDue(Revision revision)
    {
        if (revision.Changes != _ofStatus.Changes)
            return true;
        return revision.Tick != _ofStatus.Tick && Stopwatch.GetElapsedTime(_statusTimestamp) >= StatusInterval;
    }

    /// <summary>While this stays the same, a page would show the same.</summary>
    private readonly record struct Revision(long Changes, long Tick)
    {
        public static Revision None => new(-1, 0);
    }
}
