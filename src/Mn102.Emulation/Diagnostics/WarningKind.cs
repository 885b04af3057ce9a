namespace Mn102.Emulation.Diagnostics;

/// <summary>Every warning the emulator can give. Users' scripts match on the codes, so they never change.</summary>
internal sealed class WarningKind(string code, string summary, bool isNote = false)
{
    // CPU
    public static readonly WarningKind OddAddress = new("odd-address", "A 16- or 24-bit access at an odd address, stack included");
    public static readonly WarningKind UndefinedInstruction = new("undefined-instruction", "An opcode that no instruction has");
    public static readonly WarningKind UndefinedFlag = new("undefined-flag",
        "Code after MUL, MULU or DIVU reads a flag that they leave undefined");
    public static readonly WarningKind DivideOverflow = new("divide-overflow",
        "DIVU overflows or divides by 0, and the code does not test VF");
    public static readonly WarningKind Saturation = new("saturation", "PXST or PSW.ST is used; their behaviour is a guess");
    public static readonly WarningKind StrayPxst = new("stray-pxst", "PXST stands before something other than ADD or SUB");
    public static readonly WarningKind WithdrawnInstruction = new("withdrawn-instruction",
        "`MOV (Di,An),Am` or `MOV Am,(Di,An)`, which Panasonic withdrew", isNote: true);

    // Memory and registers
    public static readonly WarningKind NoResetCode = new("no-reset-code", "The image has nothing at the reset entry");
    public static readonly WarningKind ImageInRam = new("image-in-ram", "The image loads bytes into RAM, which a real chip would not have",
        isNote: true);
    public static readonly WarningKind UnmappedAccess = new("unmapped-access",
        "A read, write or instruction fetch where the chip has nothing");
    public static readonly WarningKind RomWrite = new("rom-write", "A write to ROM or flash");
    public static readonly WarningKind ByteWrite = new("byte-write", "A byte write to a TV peripheral (0x7E00-0x7EFF)");
    public static readonly WarningKind RegisterWidth = new("register-width", "A register is accessed with the wrong width");
    public static readonly WarningKind RegisterPair = new("register-pair",
        "A word access to byte registers where that is known or likely to work", isNote: true);
    public static readonly WarningKind ReadOnlyWrite = new("read-only-write", "A write to a read-only register");
    public static readonly WarningKind WriteOnlyRead = new("write-only-read", "A read of a write-only register, such as an OSD colour");
    public static readonly WarningKind BlockOff = new("block-off", "A register is accessed while its block is switched off");
    public static readonly WarningKind NotEmulated = new("not-emulated",
        "The firmware uses a part of the chip that the emulator does not model");

    // Power and watchdog
    public static readonly WarningKind UndefinedPowerMode = new("undefined-power-mode", "CPUM is given a code that names no mode");
    public static readonly WarningKind PllChangedInNormal = new("pll-changed-in-normal", "PCNT0.PLLPOFF changes in NORMAL mode");
    public static readonly WarningKind NormalWithoutPll = new("normal-without-pll", "NORMAL mode is selected while the PLL is off");
    public static readonly WarningKind SleepWithoutWake = new("sleep-without-wake", "HALT or STOP with no interrupt group enabled");
    public static readonly WarningKind SleepWastesPower = new("sleep-wastes-power",
        "HALT or STOP with floating inputs, or outputs that fight a pull resistor", isNote: true);
    public static readonly WarningKind WatchdogFlagAtStop = new("watchdog-flag-at-stop",
        "WDICR.WDID is set on entering STOP, or is not cleared after it");
    public static readonly WarningKind TestBits = new("test-bits", "A 1 is written to PCNT2's test bits");

    // Interrupts
    public static readonly WarningKind InterruptSetupWhileEnabled = new("interrupt-setup-while-enabled",
        "An xICH register is written while PSW.IE is 1");
    public static readonly WarningKind InterruptLevel7 = new("interrupt-level-7", "A group is enabled at level 7, which never passes");
    public static readonly WarningKind InterruptLevelMisplaced = new("interrupt-level-misplaced",
        "A level is written to an xICH register that has no level field");
    public static readonly WarningKind InterruptNotCleared = new("interrupt-not-cleared",
        "RTI from a handler that did not clear its request or flag");
    public static readonly WarningKind InterruptStack = new("interrupt-stack", "An interrupt is accepted while A3 is outside RAM");
    public static readonly WarningKind UncertainTrigger = new("uncertain-trigger", "EXTMD code 01, whose meaning is not known for sure");

    // Pins
    public static readonly WarningKind PullUpOnOutput = new("pull-up-on-output", "A pull-up is on while its pin is a push-pull output");
    public static readonly WarningKind ReservedPinMode = new("reserved-pin-mode", "A pin's mode field holds a reserved value");
    public static readonly WarningKind AnalogPinOutput = new("analog-pin-output",
        "A pin in an analog mode has its direction set to output");
    public static readonly WarningKind OscillatorPinAsPort = new("oscillator-pin-as-port",
        "P45 or P46 is a port output while OSD1.OSCSEL uses them");
    public static readonly WarningKind PinContention = new("pin-contention", "Chip and board drive a pin to opposite levels");
    public static readonly WarningKind FloatingPin = new("floating-pin",
        "An input that nothing drives is read, or is an enabled interrupt source");
    public static readonly WarningKind ResetPinLow = new("reset-pin-low", "The firmware drives P53, the reset pin, low");
    public static readonly WarningKind PinNotRouted = new("pin-not-routed",
        "A block is in use, but its pin's mode register does not select it");

    // On-screen display
    public static readonly WarningKind OsdByteWrite = new("osd-byte-write", "A byte write to an OSD register");
    public static readonly WarningKind OsdPowerDown = new("osd-power-down", "PCNT0.OSDPOFF is cleared before the display has gone off");
    public static readonly WarningKind OsdInSlow = new("osd-in-slow", "The display runs in SLOW mode");
    public static readonly WarningKind OsdNoSync = new("osd-no-sync", "The display is switched on, but no usable sync arrives");
    public static readonly WarningKind OsdUnterminatedRow = new("osd-unterminated-row",
        "A VRAM row lacks its two position words, in an unused layer too");
    public static readonly WarningKind OsdPosition = new("osd-position", "A text row lies outside the legal positions");

    public string Code => code;

    public string Summary => summary;

    /// <summary>A note is about something legal or harmless. It is shown only on request and never fails a run.</summary>
    public bool IsNote => isNote;
}
