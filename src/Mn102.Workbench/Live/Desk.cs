using System.Collections.Concurrent;
using System.Diagnostics;
using Mn102.Debugging;

namespace Mn102.Workbench.Live;

/// <summary>The one thread that touches the machine. It runs it, and does others' jobs between two slices.</summary>
internal sealed class Desk : IDisposable
{
    /// <summary>How often the files and instruments are seen to while the machine is paused.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);

    /// <summary>The longest that the machine runs to catch up before jobs and picture get their turn.</summary>
    private static readonly TimeSpan LongestRun = TimeSpan.FromMilliseconds(14);

    private readonly ConcurrentQueue<Action> _jobs = [];
    private readonly AutoResetEvent _wake = new(initialState: false);
    private readonly Action<Exception> _failed;
    private readonly Bench _bench;
    private readonly Thread _thread;
    private volatile bool _isClosed;

    public Desk(WorkbenchOptions options)
    {
        (_bench, _failed) = (new Bench(options), options.Failed);
        _thread = new Thread(Work) { Name = "machine", IsBackground = true };
        Feed.Publish(_bench);
    }

    public Feed Feed { get; } = new();

    public void Start() => _thread.Start();

    /// <exception cref="DebugException">The job failed in any way, and this says how.</exception>
    public Task<T> Do<T>(Func<Bench, T> job)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _jobs.Enqueue(() =>
        {
            if (Try(() => outcome.SetResult(job(_bench))) is { } problem) outcome.SetException(new DebugException(problem));
        });
        _wake.Set();
        return outcome.Task;
    }

    public Task Do(Action<Bench> job) => Do(bench =>
    {
        job(bench);
        return true;
    });

    public void Dispose()
    {
        _isClosed = true;
        _wake.Set();
        if (_thread.IsAlive) _thread.Join();
        _wake.Dispose();
        _bench.Dispose();
    }

    private void Work()
    {
        var transport = _bench.Transport;
        while (!_isClosed)
        {
            for (var count = _jobs.Count; count > 0 && _jobs.TryDequeue(out var job); count--) job();
            if (Try(Turn) is { } problem) transport.Fail(problem);
            Try(() => Feed.Publish(_bench));
            var wait = Math.Min(transport.TimeToNextSlice.TotalMilliseconds, LongestWait.TotalMilliseconds);
            if (wait > 0 && _jobs.IsEmpty) _wake.WaitOne((int)Math.Ceiling(wait));
        }
    }

    private void Turn()
    {
        var (transport, started) = (_bench.Transport, Stopwatch.GetTimestamp());
        while (transport.TimeToNextSlice <= TimeSpan.Zero && Stopwatch.GetElapsedTime(started) < LongestRun) transport.RunSlice();
        _bench.Tidy();
    }

    /// <summary>What went wrong, if anything. Not even a fault of our own may cost the user the machine and its history.</summary>
    private string? Try(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception error)
        {
            if (DebugException.Explain(error) is { } problem) return problem;
            _failed(error);
            return $"internal error: {error.Message}";
        }
    }
}
