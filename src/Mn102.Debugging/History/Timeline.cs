using System.Collections;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.History;

/// <summary>
/// The past of a machine: checkpoints, and everything that came from outside. A run depends on nothing else, so any
/// earlier moment is reached by replaying from the checkpoint before it. A moment is named by its tick.
/// </summary>
internal sealed class Timeline
{
    public const int MaxInputs = 100_000;

    /// <summary>
    /// A checkpoint is due after so many steps, or a quarter of a second of sleep: a few milliseconds of replay either
    /// way.
    /// </summary>
    private const long StepsPerCheckpoint = 100_000,
        TicksPerStep = Ticks.PerSecond / 4 / StepsPerCheckpoint;

    private const long SliceTicks = 4 * Ticks.PerMillisecond;

    private readonly Machine _machine;
    private readonly CallTracker _calls;
    private readonly WrittenRam _ram;
    private readonly List<Checkpoint> _checkpoints = [];
    private readonly List<(long Tick, Action Apply)> _inputs = [];
    private long _inputsApplied,
        _inputsForgotten,
        _trapTick = -1;

    /// <summary>The last checkpoint at or before now.</summary>
    private int _current;

    public Timeline(Machine machine, CallTracker calls, WrittenRam ram, long maxBytes)
    {
        _machine = machine;
        _calls = calls;
        _ram = ram;
        MaxBytes = maxBytes;
        End = machine.Scheduler.Now;
        machine.Log.Warned += entry => _trapTick = entry.Kind == CpuWarnings.UndefinedInstruction ? Now : _trapTick;
        AddCheckpoint(0);
    }

    /// <summary>An input is about to end the old future: whatever is known of the time after now is void.</summary>
    public event Action? Branching;

    public long MaxBytes { get; }

    public long Bytes { get; private set; }

    public long Start => _checkpoints[0].Tick;

    /// <summary>The furthest that the run has come.</summary>
    public long End { get; private set; }

    /// <summary>What happens now has happened before, so the outside world has heard of it already.</summary>
    public bool IsReplaying => Now <= End;

    public bool HasInputAhead => NextInput != Ticks.Never;

    private long Now => _machine.Scheduler.Now;

    private long NextInput =>
        _inputsApplied - _inputsForgotten < _inputs.Count
            ? _inputs[(int)(_inputsApplied - _inputsForgotten)].Tick
            : Ticks.Never;

    /// <summary>
    /// Does something to the machine from outside, now and in every replay. In the past, it ends the old future.
    /// </summary>
    public void Apply(Action input)
    {
        if (Now < End)
            Branching?.Invoke();
        input();
        var kept = (int)(_inputsApplied++ - _inputsForgotten);
        _inputs.RemoveRange(kept, _inputs.Count - kept);
        _inputs.Add((Now, input));
        while (_checkpoints.Count > _current + 1)
            Drop(_checkpoints.Count - 1);
        End = Now;
        Settle();
    }

    /// <summary>
    /// Runs a little way towards a tick, and less far if the CPU is asked to stop or meets a breakpoint.
    /// </summary>
    /// <param name="limit">The tick.</param>
    /// <param name="passBreakpoint">One on the instruction that is next now does not stop it.</param>
    public void RunSlice(long limit, bool passBreakpoint)
    {
        var end = Math.Min(Math.Min(limit, NextInput), Now + SliceTicks);
        _machine.Control.Run(
            Duration.FromTicks(Math.Max(0, end - Now)),
            until: null,
            CancellationToken.None,
            resume: passBreakpoint
        );

        // An undefined opcode takes no time, so to stop between it and its interrupt would give two moments one tick.
        if (Now == _trapTick)
            _machine.Control.Step();
        _trapTick = -1;
        ApplyDueInputs();
        End = Math.Max(End, Now);

        while (_current + 1 < _checkpoints.Count && _checkpoints[_current + 1].Tick <= Now)
            _current++;
        var last = _checkpoints[_current];
        if (_calls.Steps - last.Steps + ((Now - last.Tick) / TicksPerStep) >= StepsPerCheckpoint)
            AddCheckpoint(++_current);
    }

    /// <summary>Goes to the last checkpoint before a tick, and tells whether there is one.</summary>
    public bool RestoreBefore(long tick)
    {
        if (tick <= Start)
            return false;
        Restore(_checkpoints.FindLastIndex(checkpoint => checkpoint.Tick < tick));
        return true;
    }

    /// <summary>Goes to the first moment at or after a tick, past any breakpoint.</summary>
    public void GoTo(long tick)
    {
        var index = Math.Max(0, _checkpoints.FindLastIndex(checkpoint => checkpoint.Tick <= tick));
        if (tick < Now || _checkpoints[index].Tick > Now)
            Restore(index);
        while (Now < tick)
            RunSlice(tick, passBreakpoint: true);
    }

    private void Settle() => _machine.Control.Run(default(Duration), until: null, CancellationToken.None);

    private void ApplyDueInputs()
    {
        while (NextInput <= Now)
        {
            _inputs[(int)(_inputsApplied++ - _inputsForgotten)].Apply();
            Settle();
        }
    }

    private void Restore(int index)
    {
        var checkpoint = _checkpoints[_current = index];
        _machine.States.Restore(checkpoint.State);
        _calls.Top = checkpoint.Top;
        _calls.Steps = checkpoint.Steps;
        _ram.Bytes = new BitArray(checkpoint.Ram);
        _inputsApplied = checkpoint.Inputs;
        ApplyDueInputs();
    }

    private void AddCheckpoint(int index)
    {
        _checkpoints.Insert(
            index,
            new Checkpoint(
                Now,
                _machine.States.Capture(),
                _calls.Top,
                _calls.Steps,
                new BitArray(_ram.Bytes),
                _inputsApplied
            )
        );
        Bytes += _checkpoints[index].Bytes;
        while (Bytes > MaxBytes && LeastNeeded() is { } spare)
            Drop(spare);
        while (_inputs.Count > MaxInputs && _current > 0)
        {
            Drop(0);
            _inputs.RemoveRange(0, (int)(_checkpoints[0].Inputs - _inputsForgotten));
            _inputsForgotten = _checkpoints[0].Inputs;
        }
    }

    /// <summary>
    /// The one that leaves the smallest gap for its distance, so that the far past stays in reach and is only slower.
    /// </summary>
    private int? LeastNeeded()
    {
        var best = (int?)null;
        var smallest = double.MaxValue;
        for (var index = 1; index < _checkpoints.Count; index++)
        {
            var after = index + 1 < _checkpoints.Count ? _checkpoints[index + 1].Tick : End;
            var loss = (double)(after - _checkpoints[index - 1].Tick) / (Math.Abs(_checkpoints[index].Tick - Now) + 1);
            if (index != _current && loss < smallest)
            {
                best = index;
                smallest = loss;
            }
        }

        return best;
    }

    private void Drop(int index)
    {
        Bytes -= _checkpoints[index].Bytes;
        _checkpoints.RemoveAt(index);
        if (index < _current)
            _current--;
    }

    private sealed record Checkpoint(long Tick, MachineState State, Frame? Top, long Steps, BitArray Ram, long Inputs)
    {
        public long Bytes => State.Bytes + (Ram.Length / 8);
    }
}
