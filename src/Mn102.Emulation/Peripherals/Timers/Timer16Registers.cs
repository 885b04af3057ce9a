using Mn102.Emulation.Bus;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Timers;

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

internal enum Timer16Direction
{
    Up,
    Down,
    PinA,
    PinB,
}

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
        LoadA.IsTrigger = LoadB.IsTrigger = true;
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

    public Field Released { get; }

    public Field Triggered { get; }

    public Field OneShot { get; }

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
}
