using Mn102.Emulation.Bus;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>The values of TMnS: what a 16-bit timer counts. An encoder counts 4 or 1 for each of its cycles.</summary>
internal enum Timer16Source
{
    [SavedAs("Timer0")]
    Timer0,

    [SavedAs("Timer1")]
    Timer1,

    [SavedAs("PinB")]
    PinB,

    [SavedAs("Bosc4")]
    Bosc4,

    [SavedAs("Encoder4")]
    Encoder4,

    [SavedAs("Encoder1")]
    Encoder1,
}

/// <summary>The values of TMnUD. With a pin, the timer counts up while the pin is high.</summary>
internal enum Timer16Direction
{
    Up,
    Down,
    PinA,
    PinB,
}

/// <summary>The values of the field TMnMD. The capture modes use IA alone, or IA and IB.</summary>
internal enum Timer16Function
{
    Compare,
    BufferedCompare,
    CaptureA,
    CaptureAAndB,
}

/// <summary>The registers of timer 4 or 5, and what the codes in its mode register mean.</summary>
internal sealed class Timer16Registers
{
    public Timer16Registers(RegisterBus registers, string name)
    {
        Mode = registers.Claim(name + "MD");
        Counter = registers.Claim(name + "BC");
        A = registers.Claim(name + "CA");
        B = registers.Claim(name + "CB");
        LoadA = registers.Claim(name + "CAX");
        LoadB = registers.Claim(name + "CBX");
        LoadA.IsTrigger = true;
        LoadB.IsTrigger = true;
        Enabled = Mode[name + "EN"];
        Released = Mode[name + "NLD"];
        Triggered = Mode[name + "TGE"];
        OneShot = Mode[name + "ONE"];
        ClearedByPin = Mode[name + "ECLR"];
        Loops = Mode[name + "LP"];
        ShowsToggleA = Mode[name + "ASEL"];
        SourceField = Mode[name + "S"];
        DirectionField = Mode[name + "UD"];
        FunctionField = Mode[name + "MD"];
    }

    public Register Mode { get; }

    public Register Counter { get; }

    public Register A { get; }

    public Register B { get; }

    /// <summary>A write of any value copies <see cref="A"/> to its working copy.</summary>
    public Register LoadA { get; }

    public Register LoadB { get; }

    public Field Enabled { get; }

    /// <summary>NLD. While it is 0, the counter and the flip-flops are held at 0.</summary>
    public Field Released { get; }

    /// <summary>TGE: a falling edge on IB sets <see cref="Enabled"/>.</summary>
    public Field Triggered { get; }

    public Field OneShot { get; }

    /// <summary>ECLR: the counter is held at 0 while IC is high.</summary>
    public Field ClearedByPin { get; }

    public Field Loops { get; }

    public Field ShowsToggleA { get; }

    public Field SourceField { get; }

    public Field DirectionField { get; }

    public Field FunctionField { get; }

    public Timer16Source Source => (Timer16Source)SourceField.Value;

    public bool IsEncoder => Source is Timer16Source.Encoder4 or Timer16Source.Encoder1;

    public Timer16Direction Direction => IsEncoder ? Timer16Direction.Up : (Timer16Direction)DirectionField.Value;

    public Timer16Function Function => (Timer16Function)FunctionField.Value;

    public bool Captures => Function >= Timer16Function.CaptureA;

    /// <summary>Whether the mode takes IOA as an input.</summary>
    public bool UsesPinA => IsEncoder || Captures || Direction == Timer16Direction.PinA;

    /// <summary>Whether the mode takes IOB as an input.</summary>
    public bool UsesPinB =>
        IsEncoder
        || Triggered.IsSet
        || Source == Timer16Source.PinB
        || Function == Timer16Function.CaptureAAndB
        || Direction == Timer16Direction.PinB;

    public void CopyModeTo(ref Counter16 counter)
    {
        counter.Compares = !Captures;
        counter.IsBuffered = Function == Timer16Function.BufferedCompare;
        counter.Loops = Loops.IsSet;
        counter.IsOneShot = OneShot.IsSet;
        counter.ShowsToggleA = ShowsToggleA.IsSet;
        if (!Released.IsSet)
        {
            counter.SetReset = false;
            counter.ToggleA = false;
            counter.ToggleB = false;
        }
    }
}
