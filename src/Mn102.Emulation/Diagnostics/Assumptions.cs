using Mn102.Emulation.Peripherals.HCounters;
using Mn102.Emulation.Peripherals.Infrared;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Hardware.Pins;
using static Mn102.Emulation.Peripherals.Timers.Timer8Source;

namespace Mn102.Emulation.Diagnostics;

/// <summary>The guesses about behaviour. Guesses about addresses and bit layouts are in the register map.</summary>
internal static class Assumptions
{
    // CPU
    public static readonly Assumption AdditionCycles = new(
        "mn102h-cycles",
        "Cycle counts of the 30 MN102H additions are estimated from base forms of the same length"
    );

    public static readonly Assumption BitOperationFlags = new(
        "mn102h-bit-flags",
        "The added BSET and BCLR forms keep the flags (one second-hand source)"
    );

    public static readonly Assumption SignedQuickMultiply = new(
        "mulq-signed",
        "MULQ, MULQL and MULQH multiply signed operands, and MULQL keeps bits 23:16 of the product"
    );

    public static readonly Assumption<(uint Lowest, uint Highest)> Saturation = new(
        "saturation",
        (0xFF8000, 0x007FFF),
        "ST is bit 15 of the PSW; with it or PXST, but not both, ADD and SUB into Dn clamp to 16 signed bits; "
            + "the flags come from the unclamped result"
    );

    public static readonly Assumption UndefinedResults = new(
        "undefined-results",
        "Undefined flags are cleared, and a DIVU that overflows keeps Dm and MDR"
    );

    public static readonly Assumption OddAddress = new(
        "odd-address",
        "A word access at an odd address ignores address bit 0"
    );

    public static readonly Assumption<Func<byte, int>> UndefinedOpcodeLength = new(
        "undefined-opcode-length",
        first =>
            first switch
            {
                0xFF => 1,
                0xF5 => 3,
                0xF7 => 4,
                0xF4 => 5,
                _ => 2,
            },
        "An undefined opcode stacks its address plus 1 (FF), 2 (F0-F3), 3 (F5), 4 (F7) or 5 (F4)"
    );

    // Bus
    public static readonly Assumption UnmappedAccess = new(
        "unmapped-access",
        "Unmapped addresses read 0 and drop writes; nothing is mirrored"
    );

    public static readonly Assumption<(int TvRegisters, int CoreRegisters)> WaitStates = new(
        "wait-states",
        (0, 0),
        "Register accesses cost no wait cycles, whatever EXWMD and MEMMD1 hold"
    );
    public static readonly Assumption DroppedByteWrite = new(
        "dropped-byte-write",
        "A byte write to a TV peripheral changes nothing"
    );
    public static readonly Assumption WriteOnlyValue = new("write-only-value", "A write-only register reads 0");

    // Power and watchdog
    public static readonly Assumption PowerModeCodes = new(
        "power-mode-codes",
        "CPUM's OSC1:OSC0 = 00 is NORMAL and anything else SLOW; "
            + "a change applies after the writing instruction, and the PLL locks at once"
    );

    public static readonly Assumption WakeRule = new(
        "wake-rule",
        "Any enabled request ends HALT or STOP, even one that the PSW masks; the chip resumes at the speed it left"
    );

    public static readonly Assumption StopWait = new(
        "stop-wait",
        "Leaving STOP takes one watchdog period and then sets WDICR.WDID without an interrupt"
    );

    public static readonly Assumption<int> WatchdogPeriod = new(
        "watchdog-period",
        65_536,
        "The watchdog overflows every 65,536 cycles"
    );

    public static readonly Assumption WatchdogControl = new(
        "watchdog-control",
        "The watchdog is cleared by NWDEN = 1, pauses in HALT, and goes on counting after an overflow"
    );

    public static readonly Assumption PllSwitch = new(
        "pll-switch",
        "PCNT0.PLLPOFF = 1 stops the PLL, and with it the OSD's dot clock"
    );
    public static readonly Assumption PowerGates = new(
        "power-gates",
        "RMCOFF, HCNTOFF and I2COFF freeze their block while they are 1, and leave its registers accessible"
    );

    // Interrupts
    public static readonly Assumption<int> InterruptEntryCycles = new(
        "interrupt-entry-cycles",
        9,
        "Interrupt entry takes 9 cycles (a damaged figure on p.39; related chips take 7), and a multiply or divide finishes first"
    );

    public static readonly Assumption IagrLatched = new(
        "iagr-latched",
        "IAGR holds the accepted group until the next interrupt is accepted"
    );

    public static readonly Assumption SoftwareRequest = new(
        "software-request",
        "Writing 1 to an IR bit raises the request; writing 1 to a nonmaskable flag raises nothing"
    );

    public static readonly Assumption NmiLatch = new(
        "nmi-latch",
        "One event gives one nonmaskable interrupt, whether or not its flag is cleared"
    );

    public static readonly Assumption ExternalTriggers = new(
        "external-triggers",
        "EXTMD codes are 00 low level, 01 both edges, 10 falling and 11 rising; a floating pin is not a low level"
    );

    // Pins
    public static readonly Assumption PinDriveRules = new(
        "pin-drive-rules",
        "Which functions drive their pin, which need PnDIR, and which inputs need their mode is read from the labels of the port figures"
    );
    public static readonly Assumption ResetPinOutput = new(
        "reset-pin-output",
        "The chip does not reset itself by driving P53 low"
    );

    public static readonly Assumption OpenDrainPorts = new(
        "open-drain-ports",
        "The four I2C pins are open drain as port outputs too"
    );

    public static readonly Assumption ForcedPullUps = new(
        "forced-pull-ups",
        "Ports 7 and 8 are pulled up while PCNT2.P7P8CNT is 0"
    );

    public static readonly Assumption FloatingLevel = new(
        "floating-level",
        "A floating input reads 0, but is an idle line to the IR receiver and to a UART that waits for a start bit"
    );

    public static readonly Assumption<IReadOnlyList<int>> ClockOutputDividers = new(
        "clock-output-dividers",
        [1, 2, 4, 8],
        "PCNT0.SCLKF divides the clock on P50 by 1, 2, 4 or 8"
    );

    public static readonly Assumption StatusPins = new(
        "status-pins",
        "WDOUT is high while WDICR.WDID is set, and STOP is high in STOP mode"
    );

    // Timers and PWM
    public static readonly Assumption<Timer8Source[][]> Timer8Sources = new(
        "timer8-sources",
        [
            [Bosc4, Bosc64, Bosc512, Pin],
            [Bosc4, Bosc64, Cascade, Pin],
            [Bosc4, Bosc256, Cascade, Bosc512],
            [Bosc4, Bosc256, Cascade, Bosc512],
        ],
        "TM0S is BOSC/4, /64, /512 or the pin; TM1S is BOSC/4, /64, cascade or the pin; TM3S is like TM2S, which is documented"
    );

    public static readonly Assumption Timer8Counting = new(
        "timer8-counting",
        "Dividers run freely; LD holds the counter at BR and the output at 0; a cascade pulses its users only when all of it reloads"
    );

    public static readonly Assumption Timer16Modes = new(
        "timer16-modes",
        "Most codes of TM4MD and TM5MD are those of the older MN1020012A; a write to CAX or CBX loads it; pins act without delay"
    );

    public static readonly Assumption Timer16Matches = new(
        "timer16-matches",
        "A match comes on the clock that leaves the value; B sets output A and A resets it; only counting down from 0 is an underflow"
    );

    public static readonly Assumption Timer16Encoder = new(
        "timer16-encoder",
        "An encoder counts up when IA leads IB; the 1x mode counts the edges of IA while IB is high"
    );

    public static readonly Assumption PwmWaveform = new(
        "pwm-waveform",
        "All PWMs give one low pulse from the start of a common period; a write acts at once; PWMOFF freezes them"
    );

    // Serial interfaces
    public static readonly Assumption SerialControl = new(
        "serial-control",
        "SCnCTR's codes come from related chips; S = 2 is timer 1 divided by 2, and S = 0 makes the interface clocked whatever PTL says"
    );

    public static readonly Assumption SerialTiming = new(
        "serial-timing",
        "A UART samples 8 times a bit and ends at the first stop bit; clocked data changes on the fall of SBT and is taken on its rise"
    );

    public static readonly Assumption SerialI2c = new(
        "serial-i2c",
        "In I2C mode, I2CS makes start and stop, the parity bit is the acknowledge, and there is no clock stretching or arbitration"
    );

    // Analog-to-digital converter
    public static readonly Assumption<int[]> AdcClocks = new(
        "adc-clocks",
        [2, 4, 8, 16],
        "ANCK divides BOSC by 2, 4, 8 or 16"
    );

    public static readonly Assumption AdcConversion = new(
        "adc-conversion",
        "The converter is ideal, samples as a conversion begins, leaves no gap between two, and requests once for a sweep"
    );

    // I2C controller
    public static readonly Assumption I2cModel = new(
        "i2c-model",
        "Commands, status and the state machine are rebuilt from the I2C standard and the like block of Panasonic's UniPhier chips"
    );

    public static readonly Assumption<(int HalfPeriodOffset, int DataHold)> I2cTiming = new(
        "i2c-timing",
        (10, 4),
        "SCL is low and high for I2CCLK + 10 cycles each, and SDA changes 4 cycles after SCL falls"
    );

    // IR receiver and H counter
    public static readonly Assumption RemoteModel = new(
        "remote-model",
        "The senses of MODAUTO, MODSEL, POLSEL and BCEDGS are chosen; bits shift in from the top; a trailer is 64 TS without an edge"
    );

    public static readonly Assumption<RemoteClocks[]> RemoteClocks = new(
        "remote-slow-clocks",
        [new(32, 256, 1024), new(8, 32, 128)],
        "With RMLD.SPSLW, the IR receiver's divider runs on SYSCLK/8 and its filter on SYSCLK/32 or /128"
    );

    public static readonly Assumption<HInterval[]> HCounterControl = new(
        "h-counter-control",
        [
            new(12288),
            new(24576),
            new(49152),
            new(98304),
            new(Pin: PinFunction.VI0),
            new(Pin: PinFunction.VSYNC),
            default,
            default,
        ],
        "All of HCCNTn is this project's choice: SELR is 1024, 2048, 4096 or 8192 us at 12 MHz, VI0 or VSYNC"
    );

    // ROM correction and flash
    public static readonly Assumption RomCorrection = new(
        "rom-correction",
        "Only instruction fetches are corrected, by the lowest entry that matches; entries 0 to 3 request ADM0 to ADM3 when executed"
    );

    public static readonly Assumption SerialLoader = new(
        "serial-loader",
        "The serial loader is two jumps, to 082010 and 082018, and touches no register or RAM"
    );
}
