using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>
/// The counter, the two comparators and the three flip-flops of a 16-bit timer. It knows nothing of time, pins or
/// registers, and is only told how many count clocks have come.
/// <para>
/// <see cref="Step"/> is the model of one clock. Most clocks just change the value by one. The others are called stops
/// here: they leave a compare value, or the end of the range. <see cref="Advance"/> and <see cref="RunTo"/> jump from
/// stop to stop, and run the model only there.
/// </para>
/// <para>
/// It is a struct, so a timer can copy it and run the copy into the future to learn when the next event is due.
/// </para>
/// </summary>
internal record struct Counter16
{
    public const int Top = 0xFFFF;

    /// <summary>
    /// How far <see cref="RunTo"/> looks ahead. An event that can happen at all does so within the present period,
    /// which may still run on old values, and two whole periods after it. A period has three stops at most, which makes
    /// nine; the rest is a margin.
    /// </summary>
    private const int StopsToSettle = 12;

    /// <summary>TMnBC.</summary>
    [SavedAs("Value")]
    public int Value;

    /// <summary>TMnCA.</summary>
    [SavedAs("A")]
    public int A;

    /// <summary>TMnCB.</summary>
    [SavedAs("B")]
    public int B;

    /// <summary>TMnCAX, the hidden copy of A that is compared while <see cref="IsBuffered"/>.</summary>
    [SavedAs("WorkingA")]
    public int WorkingA;

    /// <summary>TMnCBX, the same for B.</summary>
    [SavedAs("WorkingB")]
    public int WorkingB;

    /// <summary>EN. A one-shot clears it at match A.</summary>
    [SavedAs("IsEnabled")]
    public bool IsEnabled;

    /// <summary>The direction, whether it comes from UD, from a pin or from an encoder.</summary>
    [SavedAs("CountsDown")]
    public bool CountsDown;

    /// <summary>False in the capture modes, which have no matches.</summary>
    [SavedAs("Compares")]
    public bool Compares;

    /// <summary>Double buffering: new values of A and B take effect at the next match A.</summary>
    [SavedAs("IsBuffered")]
    public bool IsBuffered;

    /// <summary>LP: the range ends at A instead of at <see cref="Top"/>.</summary>
    [SavedAs("Loops")]
    public bool Loops;

    /// <summary>ONE: the counter stops at match A.</summary>
    [SavedAs("IsOneShot")]
    public bool IsOneShot;

    /// <summary>ASEL: output A shows <see cref="ToggleA"/> instead of <see cref="SetReset"/>.</summary>
    [SavedAs("ShowsToggleA")]
    public bool ShowsToggleA;

    /// <summary>The flip-flop that match B sets and match A resets.</summary>
    [SavedAs("SetReset")]
    public bool SetReset;

    /// <summary>The flip-flop that match A toggles.</summary>
    [SavedAs("ToggleA")]
    public bool ToggleA;

    /// <summary>The flip-flop that match B toggles. Output B always shows it.</summary>
    [SavedAs("ToggleB")]
    public bool ToggleB;

    public readonly bool OutputA => ShowsToggleA ? ToggleA : SetReset;

    private readonly int ActiveA => IsBuffered ? WorkingA : A;

    private readonly int ActiveB => IsBuffered ? WorkingB : B;

    private readonly int CountsToNextStop
    {
        get
        {
            var toEndOfRange = CountsToLeave(CountsDown ? 0 : Top);
            if (!Compares)
                return toEndOfRange;
            var toMatch = Math.Min(CountsToLeave(ActiveA), CountsToLeave(ActiveB));
            return Math.Min(toEndOfRange, toMatch);
        }
    }

    /// <summary>One count clock. A match belongs to the clock that leaves the matching value.</summary>
    public CounterEvents Step()
    {
        var matchA = Compares && Value == ActiveA;
        var matchB = Compares && Value == ActiveB;
        var oldOutputA = OutputA;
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

        // B goes first, so that the reset wins if both match.
        if (matchB)
        {
            events |= CounterEvents.MatchB | CounterEvents.OutputB;
            ToggleB = !ToggleB;
            SetReset = true;
        }

        if (matchA)
        {
            events |= CounterEvents.MatchA;
            OnMatchA();
        }

        if (OutputA != oldOutputA)
            events |= CounterEvents.OutputA;
        return events;
    }

    /// <summary>
    /// Takes any number of clocks, in a time that does not depend on the number. Returns the events of all the clocks,
    /// and those of the last clock alone.
    /// </summary>
    public (CounterEvents All, CounterEvents Last) Advance(long counts)
    {
        var all = CounterEvents.None;
        var last = CounterEvents.None;

        // Brent's cycle detection: the state is remembered after 1, 2, 4, ... stops. Once a remembered state comes
        // again, the counter is repeating itself, and all the whole repetitions that remain can be left out.
        var remembered = this;
        var countsWhenRemembered = counts;
        for (var stops = 1; counts > 0; stops++)
        {
            var distance = CountsToNextStop;
            if (!IsEnabled)
                return (all, CounterEvents.None);
            if (counts < distance)
            {
                Skip((int)counts);
                return (all, CounterEvents.None);
            }

            Skip(distance - 1);
            last = Step();
            all |= last;
            counts -= distance;
            if (this == remembered)
            {
                var countsPerRepetition = countsWhenRemembered - counts;
                counts %= countsPerRepetition;
            }
            else if (int.IsPow2(stops))
            {
                remembered = this;
                countsWhenRemembered = counts;
            }
        }

        return (all, last);
    }

    /// <summary>
    /// Counts until one of the events comes. Returns the clocks that took, or null if none ever will.
    /// </summary>
    public long? RunTo(CounterEvents wanted)
    {
        if (wanted == CounterEvents.None)
            return null;

        long counts = 0;
        for (var stops = 0; stops < StopsToSettle && IsEnabled; stops++)
        {
            var distance = CountsToNextStop;
            Skip(distance - 1);
            counts += distance;
            var events = Step();
            if ((events & wanted) != 0)
                return counts;
        }

        return null;
    }

    /// <summary>Whether both will count alike from here on, whatever their flip-flops hold.</summary>
    public readonly bool IsInStepWith(in Counter16 other) =>
        (Value, WorkingA, WorkingB, IsEnabled) == (other.Value, other.WorkingA, other.WorkingB, other.IsEnabled);

    private void OnMatchA()
    {
        if (IsBuffered)
        {
            WorkingA = A;
            WorkingB = B;
        }

        ToggleA = !ToggleA;

        // B = FFFF stands for -1, and gives an output that is always high (inferred from p.95 and p.100).
        SetReset = ActiveB == Top;
        if (IsOneShot)
            IsEnabled = false;
    }

    /// <summary>The clocks up to and including the one that leaves the value.</summary>
    private readonly int CountsToLeave(int value)
    {
        var countsToReach = (CountsDown ? Value - value : value - Value) & Top;
        return countsToReach + 1;
    }

    /// <summary>Clocks that only change the value.</summary>
    private void Skip(int counts) => Value = (Value + (CountsDown ? -counts : counts)) & Top;
}
