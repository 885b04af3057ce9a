using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Timers;

[Flags]
internal enum CounterEvents
{
    [SavedAs("None")]
    None = 0,

    [SavedAs("MatchA")]
    MatchA = 1,

    [SavedAs("MatchB")]
    MatchB = 2,

    [SavedAs("Underflow")]
    Underflow = 4,

    [SavedAs("OutputA")]
    OutputA = 8,

    [SavedAs("OutputB")]
    OutputB = 16,
}

/// <summary>
/// The counter, comparators and flip-flops of a 16-bit timer. It is a value, so a copy can be run into the future.
/// </summary>
internal record struct Counter16
{
    public const int Top = 0xFFFF;

    /// <summary>
    /// Whatever can happen at all does so within a stale period and two whole ones, of three events each.
    /// </summary>
    private const int EventsToSettle = 12;

    [SavedAs("Value")]
    public int Value;

    /// <summary>TMnCA and TMnCB, and their hidden working copies.</summary>
    [SavedAs("A")]
    public int A;

    [SavedAs("B")]
    public int B;

    [SavedAs("WorkingA")]
    public int WorkingA;

    [SavedAs("WorkingB")]
    public int WorkingB;

    [SavedAs("IsEnabled")]
    public bool IsEnabled;

    [SavedAs("CountsDown")]
    public bool CountsDown;

    [SavedAs("Compares")]
    public bool Compares;

    [SavedAs("IsBuffered")]
    public bool IsBuffered;

    [SavedAs("Loops")]
    public bool Loops;

    [SavedAs("IsOneShot")]
    public bool IsOneShot;

    [SavedAs("ShowsToggleA")]
    public bool ShowsToggleA;

    [SavedAs("SetReset")]
    public bool SetReset;

    [SavedAs("ToggleA")]
    public bool ToggleA;

    [SavedAs("ToggleB")]
    public bool ToggleB;

    public readonly bool OutputA => ShowsToggleA ? ToggleA : SetReset;

    private readonly int ActiveA => IsBuffered ? WorkingA : A;

    private readonly int ActiveB => IsBuffered ? WorkingB : B;

    private readonly int CountsToEvent =>
        Math.Min(
            CountsToLeave(CountsDown ? 0 : Top),
            Compares ? Math.Min(CountsToLeave(ActiveA), CountsToLeave(ActiveB)) : int.MaxValue
        );

    /// <summary>One count clock. A match belongs to the clock that leaves the value.</summary>
    public CounterEvents Step()
    {
        bool matchA = Compares && Value == ActiveA,
            matchB = Compares && Value == ActiveB,
            outputA = OutputA;
        var events = CounterEvents.None;
        if (CountsDown && Value == 0)
        {
            Value = Compares && Loops ? ActiveA : Top;
            events = CounterEvents.Underflow;
        }
        else if (!CountsDown && matchA && (Loops || IsOneShot))
        {
            Value = 0;
        }
        else
        {
            Skip(1);
        }

        if (matchB)
        {
            events = events | CounterEvents.MatchB | CounterEvents.OutputB;
            ToggleB = !ToggleB;
            SetReset = true;
        }
        if (matchA)
        {
            if (IsBuffered)
            {
                WorkingA = A;
                WorkingB = B;
            }
            (events, ToggleA, SetReset) = (events | CounterEvents.MatchA, !ToggleA, ActiveB == Top);
            IsEnabled &= !IsOneShot;
        }

        return OutputA == outputA ? events : events | CounterEvents.OutputA;
    }

    /// <summary>
    /// Any number of clocks, in a time that does not depend on it. Gives the events of all of them, and of the last.
    /// </summary>
    public (CounterEvents All, CounterEvents Last) Advance(long counts)
    {
        CounterEvents all = default,
            last = default;

        // Brent's search for a cycle: once a state comes again, whole rounds can be left out.
        var mark = this;
        var countsAtMark = counts;
        for (var events = 1; counts > 0; events++)
        {
            var distance = CountsToEvent;
            if (!IsEnabled)
                return (all, default);
            if (counts < distance)
            {
                Skip((int)counts);
                return (all, default);
            }

            Skip(distance - 1);
            all |= last = Step();
            counts -= distance;
            if (this == mark)
            {
                counts %= countsAtMark - counts;
            }
            else if (int.IsPow2(events))
            {
                mark = this;
                countsAtMark = counts;
            }
        }

        return (all, last);
    }

    /// <summary>Counts until one of the events, and gives the clocks that took; null if none will ever come.</summary>
    public long? RunTo(CounterEvents wanted)
    {
        long counts = 0;
        for (var i = 0; i < EventsToSettle && IsEnabled && wanted != default; i++)
        {
            var distance = CountsToEvent;
            Skip(distance - 1);
            counts += distance;
            if ((Step() & wanted) != 0)
                return counts;
        }

        return null;
    }

    /// <summary>Whether both will count alike from here on, whatever their flip-flops hold.</summary>
    public readonly bool IsInStepWith(in Counter16 other) =>
        (Value, WorkingA, WorkingB, IsEnabled) == (other.Value, other.WorkingA, other.WorkingB, other.IsEnabled);

    private readonly int CountsToLeave(int value) => ((CountsDown ? Value - value : value - Value) & Top) + 1;

    private void Skip(int counts) => Value = (Value + (CountsDown ? -counts : counts)) & Top;
}
