using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>The warnings of the timers.</summary>
internal static class TimerWarnings
{
    public static readonly WarningKind Start = new(
        "timer-start",
        "An 8-bit timer is started while LD is still 1, or a 16-bit timer is started before NLD was set"
    );

    public static readonly WarningKind SourceChanged = new(
        "timer-source-changed",
        "An 8-bit timer runs after its source was changed without a load"
    );

    public static readonly WarningKind ModeChanged = new(
        "timer-mode-changed",
        "One write to TM4MD or TM5MD both changes the mode and sets NLD or EN"
    );

    public static readonly WarningKind ReservedSource = new(
        "timer-reserved-source",
        "Timer 4 or 5 is given source 6 or 7, which are reserved"
    );

    public static readonly WarningKind CaptureWrite = new(
        "timer-capture-write",
        "TMnCA or TMnCB is written in a capture mode"
    );

    public static readonly WarningKind UnbufferedPwm = new(
        "timer-unbuffered-pwm",
        "The period or duty of a PWM output changes without double buffering"
    );

    public static readonly WarningKind BuffersNotLoaded = new(
        "timer-buffers-not-loaded",
        "Double buffering starts before TMnCAX and TMnCBX were written"
    );

    public static readonly WarningKind Direction = new(
        "timer-direction",
        "PWM or capture uses a timer that is not set to count up"
    );

    public static readonly WarningKind CompareRange = new(
        "timer-compare-range",
        "TMnCB is not below TMnCA in a timer that loops",
        isNote: true
    );

    public static readonly WarningKind ClockTooFast = new(
        "timer-clock-too-fast",
        "The clock on a timer's pin is faster than BOSC/4"
    );

    public static readonly WarningKind ClockAsynchronous = new(
        "timer-clock-asynchronous",
        "The clock on the pin of timer 4 or 5 is not in step with BOSC",
        isNote: true
    );

    public static readonly WarningKind InStop = new(
        "timer-in-stop",
        "STOP begins while timer 4 or 5 runs with an interrupt enabled"
    );

    public static readonly WarningKind TestRegister = new(
        "timer-test-register",
        "An unknown address among the timers' registers is accessed"
    );
}
