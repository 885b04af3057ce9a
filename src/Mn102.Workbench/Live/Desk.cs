using System.Diagnostics;
using Mn102.Debugging.Errors;

namespace Mn102.Workbench.Live;

/// <summary>The one thread that touches the machine. It runs it, and does others' jobs between two slices.</summary>
internal sealed class Desk : IDisposable
{
    /// <summary>How often the files and instruments are seen to while the machine is paused.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);

    /// <summary>The longest that the machine runs to catch up before jobs and picture get their turn.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromMilliseconds(14);

    /// <summary>Also the monitor that the thread sleeps on.</summary>
    private readonly List<Action> _jobs = [];
    private readonly Action<Exception> _failed;
    private readonly Station _station;
    private readonly Thread _thread;
    private bool _isClosed;

    public Desk(WorkbenchOptions options)
    {
        _station = new Station(options);
        _failed = options.Failed;
        _thread = new Thread(Work) { Name = "machine", IsBackground = true };
    }

    public Feed Feed { get; } = new();

    public void Start() => _thread.Start();

    /// <exception cref="DebugException">The job failed in any way, and this says how.</exception>
    public Task<T> Do<T>(Func<Station, T> job)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Add(() =>
        {
            if (Try(() => outcome.SetResult(job(_station))) is { } problem)
                outcome.SetException(new DebugException(problem));
        });
        return outcome.Task;
    }

    public Task Do(Action<Station> job) =>
        Do(station =>
        {
            job(station);
            return true;
        });

    public void Dispose()
    {
        Add(() => _isClosed = true);
        if (_thread.IsAlive)
            _thread.Join();
        _station.Dispose();
    }

    private void Add(Action job)
    {
        lock (_jobs)
        {
            _jobs.Add(job);
            Monitor.Pulse(_jobs);
        }
    }

    private Action[] TakeJobs(TimeSpan patience)
    {
        lock (_jobs)
        {
            if (_jobs.Count == 0 && patience > TimeSpan.Zero)
            {
                Monitor.Wait(
                    _jobs,
                    (int)Math.Ceiling(Math.Min(patience.TotalMilliseconds, LongestWait.TotalMilliseconds))
                );
            }
            Action[] jobs = [.. _jobs];
            _jobs.Clear();
            return jobs;
        }
    }

    private void Work()
    {
        var transport = _station.Transport;
        while (!_isClosed)
        {
            foreach (var job in TakeJobs(transport.TimeToNextSlice))
                job();
            if (Try(Turn) is { } problem)
                transport.Fail(problem);
            Try(() => Feed.Publish(_station));
        }
    }

    private void Turn()
    {
        var transport = _station.Transport;
        var started = Stopwatch.GetTimestamp();
        while (transport.TimeToNextSlice <= TimeSpan.Zero && Stopwatch.GetElapsedTime(started) < LongestRun)
            transport.RunSlice();
        _station.Tidy();
    }

    /// <summary>
    /// What went wrong, if anything. Not even a fault of our own may cost the user the machine and its history.
    /// </summary>
    private string? Try(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception error)
        {
            if (DebugException.Explain(error) is { } problem)
                return problem;
            _failed(error);
            return $"internal error: {error.Message}";
        }
    }
}
