using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board;

/// <summary>Calls a part back once, at a point of emulated time.</summary>
public sealed class BoardTimer
{
    private readonly Scheduler _scheduler;

    internal BoardTimer(Scheduler scheduler, Alarm alarm)
    {
        _scheduler = scheduler;
        Alarm = alarm;
    }

    /// <summary>Whether it has yet to ring.</summary>
    public bool IsSet => Alarm.IsSet;

    internal Alarm Alarm { get; }

    /// <summary>Sets it, or moves it, to a tick since power-on. One that has passed counts as now.</summary>
    public void SetAt(long tick) => Alarm.SetAtTick(tick);

    /// <summary>Sets it, or moves it, to so many ticks from now.</summary>
    public void SetAfter(long ticks) => SetAt(_scheduler.Now + ticks);

    /// <summary>Keeps it from ringing.</summary>
    public void Cancel() => Alarm.Cancel();
}
