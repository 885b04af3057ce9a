namespace Mn102.Emulation.Diagnostics;

/// <summary>Every warning the emulator can give. Users' scripts match on the codes, so they never change.</summary>
internal sealed class WarningKind(string code, string summary, bool isNote = false)
{
    // CPU
    public static readonly WarningKind OddAddress = new(
        "odd-address",
        "A 16- or 24-bit access at an odd address, stack included"
    );
    public static readonly WarningKind UndefinedInstruction = new(
        "undefined-instruction",
        "An opcode that no instruction has"
    );
    public static readonly WarningKind UndefinedFlag = new(
        "undefined-flag",
        "Code after MUL, MULU or DIVU reads a flag that they leave undefined"
    );
    public static readonly WarningKind DivideOverflow = new(
        "divide-overflow",
        "DIVU overflows or divides by 0, and the code does not test VF"
    );
    public static readonly WarningKind Saturation = new(
        "saturation",
        "PXST or PSW.ST is used; their behaviour is a guess"
    );
    public static readonly WarningKind UnknownPswBit = new(
        "unknown-psw-bit",
        "PSW bit 14 is set; what it does is not known, and it reads 0 here"
    );
    public static readonly WarningKind StrayPxst = new(
        "stray-pxst",
        "PXST stands before something other than ADD or SUB"
    );
    public static readonly WarningKind WithdrawnInstruction = new(
        "withdrawn-instruction",
        "`MOV (Di,An),Am` or `MOV Am,(Di,An)`, which Panasonic withdrew",
        isNote: true
    );

    // Memory and registers
    public static readonly WarningKind NoResetCode = new("no-reset-code", "The image has nothing at the reset entry");
    public static readonly WarningKind ImageInRam = new(
        "image-in-ram",
        "The image loads bytes into RAM, which a real chip would not have",
        isNote: true
    );
    public static readonly WarningKind UnmappedAccess = new(
        "unmapped-access",
        $"A read, write or instruction fetch where the chip has nothing. The first {RunLog.MaxAddresses} are listed"
    );
    public static readonly WarningKind RomWrite = new(
        "rom-write",
        $"A write to ROM or flash. The first {RunLog.MaxAddresses} addresses are listed"
    );
    public static readonly WarningKind ByteWrite = new("byte-write", "A byte write to a TV peripheral (0x7E00-0x7EFF)");
    public static readonly WarningKind RegisterWidth = new(
        "register-width",
        "A register is accessed with the wrong width"
    );
    public static readonly WarningKind RegisterPair = new(
        "register-pair",
        "A word access to byte registers where that is known or likely to work",
        isNote: true
    );
    public static readonly WarningKind ReadOnlyWrite = new("read-only-write", "A write to a read-only register");
    public static readonly WarningKind WriteOnlyRead = new(
        "write-only-read",
        "A read of a write-only register, such as an OSD colour"
    );
    public static readonly WarningKind BlockOff = new(
        "block-off",
        "A register is accessed while its block is switched off"
    );
    public static readonly WarningKind NotEmulated = new(
        "not-emulated",
        "The firmware uses a register that `--registers` added, which only stores its value",
        isNote: true
    );

    // Board
    public static readonly WarningKind PartState = new(
        "part-state",
        "A part of a library user's has a state that no snapshot can hold",
        isNote: true
    );

    // Power and watchdog
    public static readonly WarningKind UndefinedPowerMode = new(
        "undefined-power-mode",
        "CPUM is given a code that names no mode"
    );
    public static readonly WarningKind PllChangedInNormal = new(
        "pll-changed-in-normal",
        "PCNT0.PLLPOFF changes in NORMAL mode"
    );
    public static readonly WarningKind NormalWithoutPll = new(
        "normal-without-pll",
        "NORMAL mode is selected while the PLL is off"
    );
    public static readonly WarningKind SleepWithoutWake = new(
        "sleep-without-wake",
        "HALT or STOP with no interrupt group enabled"
    );
    public static readonly WarningKind SleepWastesPower = new(
        "sleep-wastes-power",
        "HALT or STOP with floating inputs, or outputs that fight a pull resistor",
        isNote: true
    );
    public static readonly WarningKind WatchdogFlagAtStop = new(
        "watchdog-flag-at-stop",
        "WDICR.WDID is set on entering STOP, or is not cleared after it"
    );
    public static readonly WarningKind TestBits = new("test-bits", "A 1 is written to PCNT2's test bits");

    // Interrupts
    public static readonly WarningKind InterruptSetupWhileEnabled = new(
        "interrupt-setup-while-enabled",
        "An xICH register is written while PSW.IE is 1"
    );
    public static readonly WarningKind InterruptLevel7 = new(
        "interrupt-level-7",
        "A group is enabled at level 7, which never passes"
    );
    public static readonly WarningKind InterruptLevelMisplaced = new(
        "interrupt-level-misplaced",
        "A level is written to an xICH register that has no level field"
    );
    public static readonly WarningKind InterruptNotCleared = new(
        "interrupt-not-cleared",
        "RTI from a handler that did not clear its request or flag"
    );
    public static readonly WarningKind InterruptStack = new(
        "interrupt-stack",
        "An interrupt is accepted while A3 is outside RAM"
    );
    public static readonly WarningKind UncertainTrigger = new(
        "uncertain-trigger",
        "EXTMD code 01, whose meaning is not known for sure"
    );

    // Pins
    public static readonly WarningKind PullUpOnOutput = new(
        "pull-up-on-output",
        "A pull-up is on while its pin is a push-pull output"
    );
    public static readonly WarningKind ReservedPinMode = new(
        "reserved-pin-mode",
        "A pin's mode field holds a reserved value"
    );
    public static readonly WarningKind AnalogPinOutput = new(
        "analog-pin-output",
        "A pin in an analog mode has its direction set to output"
    );
    public static readonly WarningKind OscillatorPinAsPort = new(
        "oscillator-pin-as-port",
        "P45 or P46 is a port output while OSD1.OSCSEL uses them"
    );
    public static readonly WarningKind PinContention = new(
        "pin-contention",
        "Chip and board drive a pin to opposite levels"
    );
    public static readonly WarningKind FloatingPin = new(
        "floating-pin",
        "An input that nothing drives is read, or is an enabled interrupt source"
    );
    public static readonly WarningKind ResetPinLow = new(
        "reset-pin-low",
        "The firmware drives P53, the reset pin, low"
    );
    public static readonly WarningKind PinNotRouted = new(
        "pin-not-routed",
        "A block is in use, but its pin's mode register does not select it"
    );
    public static readonly WarningKind NoPullUp = new(
        "no-pull-up",
        "A PWM or I2C pin is in use with no pull-up, inside or outside"
    );

    // Timers
    public static readonly WarningKind TimerStart = new(
        "timer-start",
        "A timer is started with LD still 1, or before NLD was set"
    );
    public static readonly WarningKind TimerSourceChanged = new(
        "timer-source-changed",
        "An 8-bit timer runs after its source was changed without a load"
    );
    public static readonly WarningKind TimerModeChanged = new(
        "timer-mode-changed",
        "A write to TM4MD or TM5MD changes the mode and sets NLD or EN at once"
    );
    public static readonly WarningKind TimerReservedSource = new(
        "timer-reserved-source",
        "Timer 4 or 5 is given source 6 or 7"
    );
    public static readonly WarningKind TimerCaptureWrite = new(
        "timer-capture-write",
        "TMnCA or TMnCB is written in a capture mode"
    );
    public static readonly WarningKind TimerUnbufferedPwm = new(
        "timer-unbuffered-pwm",
        "The period or duty of a PWM output changes without double buffering"
    );
    public static readonly WarningKind TimerBuffersNotLoaded = new(
        "timer-buffers-not-loaded",
        "Double buffering starts before TMnCAX and TMnCBX were written"
    );
    public static readonly WarningKind TimerDirection = new(
        "timer-direction",
        "PWM or capture with a timer that does not count up"
    );
    public static readonly WarningKind TimerCompareRange = new(
        "timer-compare-range",
        "TMnCB is not below TMnCA in a timer that loops",
        isNote: true
    );
    public static readonly WarningKind TimerClockTooFast = new(
        "timer-clock-too-fast",
        "A timer's pin clock is faster than BOSC/4"
    );
    public static readonly WarningKind TimerClockAsynchronous = new(
        "timer-clock-asynchronous",
        "The pin clock of timer 4 or 5 is not in step with BOSC",
        isNote: true
    );
    public static readonly WarningKind TimerInStop = new(
        "timer-in-stop",
        "STOP while timer 4 or 5 runs with an interrupt enabled"
    );
    public static readonly WarningKind TimerTestRegister = new(
        "timer-test-register",
        "An access to an unknown address among the timers"
    );

    // Serial interfaces
    public static readonly WarningKind SerialParity = new("serial-parity", "A reserved parity code");
    public static readonly WarningKind SerialClock = new(
        "serial-clock",
        "A UART or I2C master on timer 1 divided by 2, or an I2C master on the pin clock"
    );
    public static readonly WarningKind SerialClockPin = new(
        "serial-clock-pin",
        "The chip drives the pin that it takes the serial clock from"
    );
    public static readonly WarningKind SerialRate = new(
        "serial-rate",
        "More than 375,000 bit/s as a UART, or 12,000,000 clocked"
    );
    public static readonly WarningKind SerialTimerStopped = new(
        "serial-timer-stopped",
        "A character is sent or arrives while the baud timer is stopped"
    );
    public static readonly WarningKind SerialCharacterDropped = new(
        "serial-character-dropped",
        "SCnTRB is written while the transmitter is busy or off"
    );
    public static readonly WarningKind SerialChangedWhileBusy = new(
        "serial-changed-while-busy",
        "Format, clock or I2CS changes in mid-character"
    );
    public static readonly WarningKind SerialI2cPushPull = new(
        "serial-i2c-push-pull",
        "I2C mode without PCNT0.ODASCIn"
    );
    public static readonly WarningKind SerialI2cSequence = new(
        "serial-i2c-sequence",
        "An I2C byte without a start and an address, or a wait for ISP with the receiver off"
    );

    // Analog-to-digital converter
    public static readonly WarningKind AdcClock = new(
        "adc-clock",
        "A conversion starts with ANCK at 0, its reset value, or 1"
    );
    public static readonly WarningKind AdcChannel = new(
        "adc-channel",
        "A channel above 11, or a sweep started with AN1CH not 0"
    );
    public static readonly WarningKind AdcDisturbed = new(
        "adc-disturbed",
        "Settings change, a trigger comes or STOP begins in mid-conversion"
    );
    public static readonly WarningKind AdcPinOutput = new("adc-pin-output", "A pin that the chip drives is converted");
    public static readonly WarningKind AdcPinNotAnalog = new(
        "adc-pin-not-analog",
        "A pin is converted outside its analog mode",
        isNote: true
    );
    public static readonly WarningKind AdcImpedance = new(
        "adc-impedance",
        "The converted voltage has 8 kilohms or more behind it"
    );

    // I2C controller
    public static readonly WarningKind I2cNoChannel = new(
        "i2c-no-channel",
        "A command with neither PCNT0.I2CSEL0 nor I2CSEL1 set"
    );
    public static readonly WarningKind I2cCommand = new(
        "i2c-command",
        "I2CDTRM is written in mid-byte, with STA and STP together, or ends a read after an acknowledge"
    );
    public static readonly WarningKind I2cBusFreeTime = new(
        "i2c-bus-free-time",
        "A START less than 20 us after a STOP"
    );
    public static readonly WarningKind I2cChangedWhileBusy = new(
        "i2c-changed-while-busy",
        "Channel, I2CCLK or I2COFF changes during a transfer"
    );
    public static readonly WarningKind I2cRate = new(
        "i2c-rate",
        "SCL is above 100 kHz, by an unverified formula",
        isNote: true
    );

    // IR receiver and H counter
    public static readonly WarningKind RemoteDivider = new("remote-divider", "Edges arrive while RMTC is 0");
    public static readonly WarningKind RemoteDividerRead = new(
        "remote-divider-read",
        "RMTC is read between a write and the next edge"
    );
    public static readonly WarningKind RemoteTiming = new(
        "remote-timing",
        "Many gaps of a frame fit neither 0 nor 1: RMTC is wrong, or the remote has another format"
    );
    public static readonly WarningKind RemoteLeaderOverlap = new(
        "remote-leader-overlap",
        "RMLD.LD is 7, 8 or 9 in automatic mode"
    );
    public static readonly WarningKind RemoteOverrun = new(
        "remote-overrun",
        "A byte replaces RMTR while RMIS.DAT8D is still set"
    );
    public static readonly WarningKind HCounterInterval = new("h-counter-interval", "HCCNTn.SELR is 6 or 7");
    public static readonly WarningKind HCounterRace = new(
        "h-counter-race",
        "A count edge comes less than 245 ns after the reset edge",
        isNote: true
    );

    // ROM correction and flash
    public static readonly WarningKind RomCorrectionLive = new(
        "rom-correction-live",
        "An entry's address changes while it is enabled, or a patch lies just ahead of the PC"
    );
    public static readonly WarningKind RomCorrectionAddress = new(
        "rom-correction-address",
        "An enabled entry aims outside ROM, or at the same byte as another"
    );
    public static readonly WarningKind RomCorrectionData = new(
        "rom-correction-data",
        "A corrected byte is read as data, or is part of a pattern that the OSD shows"
    );
    public static readonly WarningKind SerialLoaderStandIn = new(
        "serial-loader-stand-in",
        "Two jumps stand in for the flash parts' serial loader",
        isNote: true
    );
    public static readonly WarningKind SerialLayout = new(
        "serial-layout",
        "An image for the serial loader lacks an entry, or has bytes in the loader's area"
    );
    public static readonly WarningKind SerialWriterPins = new(
        "serial-writer-pins",
        "The board looks like a flash writer to the serial loader"
    );

    // On-screen display
    public static readonly WarningKind OsdByteWrite = new("osd-byte-write", "A byte write to an OSD register");
    public static readonly WarningKind OsdPowerDown = new(
        "osd-power-down",
        "PCNT0.OSDPOFF is cleared before the display has gone off"
    );
    public static readonly WarningKind OsdInSlow = new("osd-in-slow", "The display runs in SLOW mode");
    public static readonly WarningKind OsdNoSync = new(
        "osd-no-sync",
        "The display is switched on, but no usable sync arrives"
    );
    public static readonly WarningKind OsdUnterminatedRow = new(
        "osd-unterminated-row",
        "A VRAM row lacks its two position words, in an unused layer too"
    );
    public static readonly WarningKind OsdPosition = new(
        "osd-position",
        "A row or the cursor lies outside the legal positions, or a row starts on a field's last line"
    );
    public static readonly WarningKind OsdWordOrder = new(
        "osd-word-order",
        "The code words of a row are in an order that is not allowed"
    );
    public static readonly WarningKind OsdLastRow = new(
        "osd-last-row",
        "A layer does not end with LAST and positions smaller than its last row's"
    );
    public static readonly WarningKind OsdOverlap = new("osd-overlap", "Three text rows overlap");
    public static readonly WarningKind OsdShortRow = new(
        "osd-short-row",
        "A text row touches one above it that has far fewer codes; the real limit is not known",
        isNote: true
    );
    public static readonly WarningKind OsdDmaOverrun = new(
        "osd-dma-overrun",
        "An HSYNC arrives before a row has been fetched"
    );
    public static readonly WarningKind OsdSize = new(
        "osd-size",
        "Vertical size 0 without interlace, or size 2 in caption mode"
    );
    public static readonly WarningKind OsdKeying = new("osd-keying", "OSD1.YSPLT is set without OSD2.TRPT and TRPTF");
    public static readonly WarningKind OsdStartField = new("osd-start-field", "EVOD.EOSEL is set without OSD3.CANH");
    public static readonly WarningKind OsdShutterWrite = new(
        "osd-shutter-write",
        "A shutter register is written outside VSYNC while the display is on"
    );
    public static readonly WarningKind OsdShutterFrozen = new(
        "osd-shutter-frozen",
        "A shutter is set to move while PCNT2.OSDREGE is 0"
    );

    // Caption decoders
    public static readonly WarningKind CaptionSetup = new(
        "caption-setup",
        "A caption decoder runs with a wrong FCCNT, window, HSYNC window or interrupt line"
    );
    public static readonly WarningKind CaptionPower = new(
        "caption-power",
        "A caption decoder's logic, converter and pins are not switched on together"
    );
    public static readonly WarningKind CaptionInSlow = new(
        "caption-in-slow",
        "A caption decoder is on in SLOW mode, where it stands still"
    );

    public static IEnumerable<WarningKind> All =>
        typeof(WarningKind).GetFields().Select(each => (WarningKind)each.GetValue(null)!);

    public string Code => code;

    public string Summary => summary;

    /// <summary>
    /// A note is about something legal or harmless. It is shown only on request and never fails a run.
    /// </summary>
    public bool IsNote => isNote;
}
