using System.Collections;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.History;

/// <summary>
/// The history of a machine, which lets the debugger go back in time. A moment is named by its tick.
/// <para>
/// The machine never runs backwards. A <i>checkpoint</i> is a copy of its whole state, taken now and then while it
/// runs. An <i>input</i> is anything done to it from outside, such as a key press or an edit, and is kept with its
/// tick. A run depends on nothing else. So any earlier moment is reached by restoring the checkpoint before it and
/// running forward, with each input applied again at its tick. That is a <i>replay</i>.
/// </para>
/// <para>
/// A new input in the past changes what follows, so the later inputs and checkpoints are dropped. When the checkpoints
/// outgrow their memory they are thinned, the more so the further they are from the present.
/// </para>
/// </summary>
internal sealed class Timeline
{
    public const int MaxInputs = 100_000;

    /// <summary>
    /// A checkpoint is due after this many steps, or after a quarter of a second of sleep. Either takes a few
    /// milliseconds to replay.
    /// </summary>
    private const long StepsPerCheckpoint = 100_000;
    private const long TicksPerStep = Ticks.PerSecond / 4 / StepsPerCheckpoint;

    private const long PortionTicks = 4 * Ticks.PerMillisecond;

    private readonly Machine _machine;
    private readonly CallTracker _calls;
    private readonly WrittenRam _ram;
    private readonly List<Checkpoint> _checkpoints = [];
    private readonly List<(long Tick, Action Apply)> _inputs = [];

    /// <summary>How many inputs lie before the present moment, forgotten ones included.</summary>
    private long _inputsApplied;

    /// <summary>How many of the oldest inputs have been dropped from the list.</summary>
    private long _inputsForgotten;

    /// <summary>When the present portion last met an undefined opcode; -1 if it has not.</summary>
    private long _trapTick = -1;

    /// <summary>The index of the last checkpoint at or before now.</summary>
    private int _current;

    public Timeline(Machine machine, CallTracker calls, WrittenRam ram, long maxBytes)
    {
        _machine = machine;
        _calls = calls;
        _ram = ram;
        MaxBytes = maxBytes;
        End = machine.Scheduler.Now;
        machine.Log.Warned += entry =>
        {
            if (entry.Kind == CpuWarnings.UndefinedInstruction)
                _trapTick = Now;
        };
        AddCheckpoint(0);
    }

    /// <summary>
    /// Raised just before an input in the past. Whatever is known of the time after now becomes wrong.
    /// </summary>
    public event Action? Branching;

    public long MaxBytes { get; }

    public long Bytes { get; private set; }

    public long Start => _checkpoints[0].Tick;

    /// <summary>The furthest that the run has come.</summary>
    public long End { get; private set; }

    /// <summary>What happens now has happened before, so the outside world has heard of it already.</summary>
    public bool IsReplaying => Now <= End;

    public bool HasInputAhead => NextInputTick != Ticks.Never;

    private long Now => _machine.Scheduler.Now;

    private int NextInputIndex => (int)(_inputsApplied - _inputsForgotten);

    private long NextInputTick => NextInputIndex < _inputs.Count ? _inputs[NextInputIndex].Tick : Ticks.Never;

    /// <summary>
    /// Does something to the machine from outside, now and in every replay. Any history after now is dropped.
    /// </summary>
    public void Apply(Action input)
    {
        if (Now < End)
            Branching?.Invoke();
        input();
        _inputs.RemoveRange(NextInputIndex, _inputs.Count - NextInputIndex);
        _inputs.Add((Now, input));
        _inputsApplied++;
        while (_checkpoints.Count > _current + 1)
            Drop(_checkpoints.Count - 1);
        End = Now;
        Settle();
    }

    /// <summary>
    /// Runs a little way towards a tick, and less far if the CPU is asked to stop or meets a breakpoint.
    /// </summary>
    /// <param name="limit">The tick to run towards.</param>
    /// <param name="passBreakpoint">Whether to pass over a breakpoint on the very next instruction.</param>
    public void RunPortion(long limit, bool passBreakpoint)
    {
        var end = Math.Min(Math.Min(limit, NextInputTick), Now + PortionTicks);
        var length = Duration.FromTicks(Math.Max(0, end - Now));
        _machine.Control.Run(length, until: null, CancellationToken.None, resume: passBreakpoint);

        // An undefined opcode takes no time. To stop between it and its interrupt would give two moments the same tick.
        if (Now == _trapTick)
            _machine.Control.Step();
        _trapTick = -1;
        ApplyDueInputs();
        End = Math.Max(End, Now);

        while (_current + 1 < _checkpoints.Count && _checkpoints[_current + 1].Tick <= Now)
            _current++;
        var last = _checkpoints[_current];
        var replayCost = _calls.Steps - last.Steps + ((Now - last.Tick) / TicksPerStep);
        if (replayCost >= StepsPerCheckpoint)
            AddCheckpoint(_current + 1);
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
            RunPortion(tick, passBreakpoint: true);
    }

    /// <summary>A run of no length lets the machine react to an input before time moves on.</summary>
    private void Settle() => _machine.Control.Run(default(Duration), until: null, CancellationToken.None);

    private void ApplyDueInputs()
    {
        while (NextInputTick <= Now)
        {
            var input = _inputs[NextInputIndex];
            _inputsApplied++;
            input.Apply();
            Settle();
        }
    }

    private void Restore(int index)
    {
        _current = index;
        var checkpoint = _checkpoints[index];
        _machine.States.Restore(checkpoint.State);
        _calls.Top = checkpoint.Top;
        _calls.Steps = checkpoint.Steps;
        _ram.Bytes = new BitArray(checkpoint.Ram);
        _inputsApplied = checkpoint.Inputs;
        ApplyDueInputs();
    }

    private void AddCheckpoint(int index)
    {
        var state = _machine.States.Capture();
        var checkpoint = new Checkpoint(Now, state, _calls.Top, _calls.Steps, new BitArray(_ram.Bytes), _inputsApplied);
        _checkpoints.Insert(index, checkpoint);
        _current = index;
        Bytes += checkpoint.Bytes;
        while (Bytes > MaxBytes && LeastNeeded() is { } spare)
            Drop(spare);

        // Inputs cannot be thinned. With too many, the history has to begin later.
        while (_inputs.Count > MaxInputs && _current > 0)
        {
            Drop(0);
            _inputs.RemoveRange(0, (int)(_checkpoints[0].Inputs - _inputsForgotten));
            _inputsForgotten = _checkpoints[0].Inputs;
        }
    }

    /// <summary>
    /// The checkpoint whose loss leaves the smallest gap in proportion to its distance from now. So the gaps grow with
    /// distance: the near past is quick to reach, and the far past only slower. The first checkpoint and the current
    /// one are never chosen.
    /// </summary>
    private int? LeastNeeded()
    {
        int? best = null;
        var smallest = double.MaxValue;
        for (var index = 1; index < _checkpoints.Count; index++)
        {
            var after = index + 1 < _checkpoints.Count ? _checkpoints[index + 1].Tick : End;
            var gap = after - _checkpoints[index - 1].Tick;
            var distance = Math.Abs(_checkpoints[index].Tick - Now) + 1;
            var loss = (double)gap / distance;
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
