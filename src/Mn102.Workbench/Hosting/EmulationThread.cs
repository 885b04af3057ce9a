using System.Diagnostics;
using Mn102.Debugging.Errors;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Hosting;

/// <summary>
/// The one thread that touches the machine, which therefore needs no locks. Other threads hand it jobs and await their
/// results. It goes round a loop of four steps:
/// <list type="number">
/// <item>Sleep until the next portion is due or a job arrives. A portion is one field of emulated time, and the
/// <see cref="Pacer"/> says when it is due by the host's clock.</item>
/// <item>Do the jobs.</item>
/// <item>Run the portions that are due, but only for so long, so that a machine that has fallen behind still
/// answers.</item>
/// <item>Publish the status and the picture.</item>
/// </list>
/// </summary>
internal sealed class EmulationThread : IDisposable
{
    /// <summary>Watched files and recordings are polled this often while the machine is paused.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);

    /// <summary>The longest that the machine runs to catch up before jobs and picture get their turn.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromMilliseconds(14);

    /// <summary>Also the monitor that the thread sleeps on.</summary>
    private readonly List<Action> _jobs = [];
    private readonly Action<Exception> _failed;
    private readonly LiveMachine _live;
    private readonly RequestDispatcher _dispatcher;
    private readonly Thread _thread;
    private bool _isClosed;

    public EmulationThread(WorkbenchOptions options)
    {
        _live = new LiveMachine(options);
        _dispatcher = new RequestDispatcher(_live);
        _failed = options.Failed;
        _thread = new Thread(Loop) { Name = "machine", IsBackground = true };
    }

    public Broadcaster Broadcaster { get; } = new();

    public void Start() => _thread.Start();

    /// <summary>Does a job on the thread, between two portions.</summary>
    /// <exception cref="DebugException">The job failed in any way, and this says how.</exception>
    public Task<T> Invoke<T>(Func<LiveMachine, T> job)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Enqueue(() =>
        {
            var problem = Attempt(() => outcome.SetResult(job(_live)));
            if (problem is not null)
                outcome.SetException(new DebugException(problem));
        });
        return outcome.Task;
    }

    public Task Invoke(Action<LiveMachine> job) =>
        Invoke(live =>
        {
            job(live);
            return true;
        });

    /// <summary>The reply to send, with the result or with the error.</summary>
    public async Task<byte[]> Answer(PageRequest request)
    {
        try
        {
            return await Invoke(_ => request.EncodeResult(_dispatcher.Answer(request)));
        }
        catch (DebugException error)
        {
            return request.EncodeError(error.Message);
        }
    }

    public void Dispose()
    {
        Enqueue(() => _isClosed = true);
        if (_thread.IsAlive)
            _thread.Join();
        _live.Dispose();
    }

    private void Enqueue(Action job)
    {
        lock (_jobs)
        {
            _jobs.Add(job);
            Monitor.Pulse(_jobs);
        }
    }

    private void Loop()
    {
        var playback = _live.Playback;
        while (!_isClosed)
        {
            foreach (var job in WaitForJobs(playback.TimeToNextPortion))
                job();
            if (Attempt(RunDuePortions) is { } problem)
                playback.Fail(problem);
            Attempt(() => Broadcaster.Publish(_live));
        }
    }

    private Action[] WaitForJobs(TimeSpan timeout)
    {
        lock (_jobs)
        {
            if (_jobs.Count == 0 && timeout > TimeSpan.Zero)
            {
                var milliseconds = Math.Min(timeout.TotalMilliseconds, LongestWait.TotalMilliseconds);
                Monitor.Wait(_jobs, (int)Math.Ceiling(milliseconds));
            }

            Action[] jobs = [.. _jobs];
            _jobs.Clear();
            return jobs;
        }
    }

    private void RunDuePortions()
    {
        var playback = _live.Playback;
        var started = Stopwatch.GetTimestamp();
        while (playback.TimeToNextPortion <= TimeSpan.Zero && Stopwatch.GetElapsedTime(started) < LongestRun)
            playback.RunPortion();
        _live.Poll();
    }

    /// <summary>
    /// Returns what went wrong, or null. It catches everything, so that not even a bug of ours costs the user the
    /// machine and its history.
    /// </summary>
    private string? Attempt(Action action)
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
