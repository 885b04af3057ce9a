namespace Mn102.Hardware.Pins;

/// <summary>The signals that the multiplexer can put on a port pin, under the manual's names.</summary>
internal enum PinFunction
{
    IRQ0, IRQ1, IRQ2, IRQ3, IRQ4, IRQ5,
    RMIN, WDOUT, STOP, SYSCLK,
    SDA0, SCL0, SDA1, SCL1,
    ADIN0, ADIN1, ADIN2, ADIN3, ADIN4, ADIN5, ADIN6, ADIN7, ADIN8, ADIN9, ADIN10, ADIN11,
    PWM0, PWM1, PWM2, PWM3, PWM4, PWM5, PWM6,
    SBO0, SBI0, SBD0, SBT0, SBO1, SBI1, SBD1, SBT1,
    TM0IO, TM1IO, TM4IOA, TM4IOB, TM4IC, TM5IOA, TM5IOB, TM5IC,
    CLH, CLL, CVBS0, CVBS1, VREF,
    R, G, B, YM, YS, OSDXO, OSDXI, HSYNC, VSYNC,
    HI0, HI1, VI0,
}
