using Mn102.Emulation.Bus;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals;
using Mn102.Emulation.Peripherals.Adc;
using Mn102.Emulation.Peripherals.Captions;
using Mn102.Emulation.Peripherals.HCounters;
using Mn102.Emulation.Peripherals.I2c;
using Mn102.Emulation.Peripherals.Infrared;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Osd;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Peripherals.Power;
using Mn102.Emulation.Peripherals.Pwm;
using Mn102.Emulation.Peripherals.RomCorrection;
using Mn102.Emulation.Peripherals.Serial;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Pins;
using Mn102.Images;

namespace Mn102.Emulation.Chip;

/// <summary>
/// The whole MN102H75K or 85K. It builds the peripherals and wires them together, answers the CPU's accesses outside
/// ROM and RAM, and tells the <see cref="RunLoop"/> when a stall, sleep or interrupt keeps the CPU from its next
/// instruction.
/// </summary>
internal sealed class Microcontroller : Device
{
    private const string FurtherAddresses = " (any further addresses are counted here too)";

    public const byte Erased = 0xFF;

    private readonly ChipModel _model;
    private readonly WaitStates _waitStates;
    private readonly ChipServices _services;
    private readonly RegisterBus _registers;
    private readonly InterruptController _interrupts;
    private readonly PowerControl _power;
    private readonly CpuStall _stall;
    private readonly ResetInput _reset;
    private readonly Peripheral[] _blocks;
    private readonly Alarm _loaderStart;
    private bool _hasLoaderStandIn;

    public Microcontroller(ChipOptions options)
        : base(MemoryMap.Rom.End, options)
    {
        _model = options.Model;
        _waitStates = options.WaitStates;
        Memory.Map(MemoryMap.Ram, PageAccess.Ram);
        Memory.Map(MemoryMap.Rom, PageAccess.Rom);
        Memory.Bytes.AsSpan(MemoryMap.Rom.Start, MemoryMap.Rom.Length).Fill(Erased);

        _registers = new RegisterBus(options.Registers, Log);
        var services = new ChipServices(Scheduler, _registers, Log);
        _services = services;
        Pins = new PinSet(_model, Scheduler, Log);
        _reset = new ResetInput(Pins[PinTable.ResetPin]);
        _stall = new CpuStall(services);
        _interrupts = new InterruptController(services, Cpu.State);
        Ports = new PortMultiplexer(services, Pins, Cpu.BitsBeingRead);
        var watchdog = new Watchdog(services, _interrupts, Ports, options.WatchdogCycles);
        _power = new PowerControl(services, _interrupts, watchdog, Ports);
        Osd = new OnScreenDisplay(services, Memory, Ports, _interrupts, _stall);
        var timers = Timer8.CreateAll(services, _interrupts, Ports);
        TimerChecks.GuardTestRegisters(_registers, Log);

        // Alarms on one tick ring in the order they were created, so a new block goes at the end.
        _blocks =
        [
            _stall,
            _interrupts,
            Ports,
            watchdog,
            _power,
            new ExternalInterrupts(services, _interrupts, Ports),
            Osd,
            .. timers,
            new Timer16(services, _interrupts, Ports, timers, 4),
            new Timer16(services, _interrupts, Ports, timers, 5),
            new SerialInterface(services, _interrupts, Ports, timers, 0),
            new SerialInterface(services, _interrupts, Ports, timers, 1),
            new AnalogConverter(services, _interrupts, Ports, timers[1]),
            new PulseWidthModulators(services, Ports),
            new I2cController(services, _interrupts, Ports),
            new RemoteReceiver(services, _interrupts, Ports),
            new HCounter(services, Ports, 0),
            new HCounter(services, Ports, 1),
            new RomCorrector(services, _interrupts, Cpu, Osd),
            new CaptionDecoder(services, _interrupts, Ports, 0),
            new CaptionDecoder(services, _interrupts, Ports, 1),
        ];
        _loaderStart = Scheduler.CreateAlarm(() => SerialLoaderStandIn.CheckForWriter(Pins, Log));

        // Nothing is known of the bus controller's registers, except that they keep what is written.
        _registers.ClaimBlock("system");
        Reset();
    }

    public PinSet Pins { get; }

    public RegisterBus Registers => _registers;

    public InterruptController Interrupts => _interrupts;

    public override bool IsAsleep => _power.IsAsleep || _reset.IsHeld;

    public PortMultiplexer Ports { get; }

    public OnScreenDisplay Osd { get; }

    /// <summary>In the order they were built, those within other blocks too.</summary>
    public IReadOnlyList<Peripheral> Blocks => _services.Blocks;

    public override bool IsAtInstruction =>
        _stall.Cycles == 0 && !IsAsleep && !(Cpu.CanTakeInterrupt && _interrupts.CanInterrupt);

    public override bool IsAsleepForGood
    {
        get
        {
            var staysAsleep = _reset.IsHeld || (_power.IsAsleep && !_interrupts.HasRequest);
            return staysAsleep && !_power.CanWake && !_reset.MayChange;
        }
    }

    protected override string MemoryDescription => $"the {_model}'s ROM ({MemoryMap.Rom}) and RAM ({MemoryMap.Ram})";

    public override void Load(FirmwareImage image)
    {
        base.Load(image);
        _hasLoaderStandIn = _model.HasFlash && SerialLoaderStandIn.IsNeededBy(image);
        if (_hasLoaderStandIn)
        {
            SerialLoaderStandIn.Install(image, Memory.Bytes, Log);
            _loaderStart.SetAtTick(Scheduler.Now);
        }
        else if (!image.HasByteAt(MemoryMap.ResetEntry))
        {
            var flash = image.HasByteAt(MemoryMap.UserResetEntry)
                ? ", or choose a flash part if it is meant for the serial loader"
                : "";
            Log.Warn(
                ChipWarnings.NoResetCode,
                $"the image has nothing at 0x{MemoryMap.ResetEntry:X6}, where the chip starts; "
                    + $"link or base it there{flash}"
            );
        }

        if (image.Segments.FirstOrDefault(segment => MemoryMap.Ram.Contains(segment.Address)) is { } inRam)
        {
            Log.Warn(
                ChipWarnings.ImageInRam,
                $"{inRam.Range} is loaded into RAM; on a real chip, start-up code must copy it there from ROM"
            );
        }
    }

    public override void MemoryReplaced(AddressRange range)
    {
        base.MemoryReplaced(range);
        if (range.Overlaps(MemoryMap.Rom))
            Osd.ForgetPatterns();
    }

    /// <summary>Blocks of one kind are numbered in the order they are built.</summary>
    public override void AddStateTo(StateCatalog states, FirmwareImage image, Func<string?, WarningKind?> findWarning)
    {
        base.AddStateTo(states, image, findWarning);
        _registers.AddStateTo(states);
        Pins.AddStateTo(states);
        _reset.AddStateTo(states);
        _loaderStart.AddStateTo(states, "loader");
        foreach (var kind in _services.Blocks.GroupBy(block => block.SavedName))
        {
            foreach (var (index, block) in kind.Index())
                block.AddStateTo(states, $"{kind.Key}/{index}");
        }
    }

    public override byte Peek(int address) =>
        Memory.Allows(address, PageAccess.Read) ? Memory.Bytes[address] : _registers.Peek(address);

    public override int Read(int address, int bytes)
    {
        if (_registers.Answers(address, bytes))
        {
            ChargeWaitStates(address);
            return _registers.Read(address, bytes);
        }

        WarnOfUnmapped("read", address);
        return 0;
    }

    public override void Write(int address, int bytes, int value)
    {
        if (_registers.Answers(address, bytes))
        {
            ChargeWaitStates(address);
            _registers.Write(address, bytes, value);
        }
        else if (MemoryMap.Rom.Contains(address))
        {
            WarnOfRomWrite(address);
        }
        else
        {
            WarnOfUnmapped("write", address);
        }
    }

    public override bool IsSafeToPoll(int address) =>
        _waitStates == WaitStates.None && _registers.IsSafeToPoll(address);

    public override void TrapUndefinedInstruction() => _interrupts.UndefinedInstruction.Request();

    public override void ReturnFromInterrupt(int frame) => _interrupts.Return(frame);

    public override void ApplyPendingChanges()
    {
        if (_reset.TakeRequest())
            Reset();

        // A change of power mode follows the instruction that asked for it, which is not over during a stall.
        if (_stall.Cycles == 0)
            _power.Settle();
    }

    public override bool StallSleepOrInterrupt(long deadline)
    {
        if (_stall.Cycles > 0)
        {
            var stalled = _stall.Take(atMost: Scheduler.CyclesUntil(deadline));
            Scheduler.AdvanceCycles(stalled);
            return true;
        }

        if (IsAsleep)
            return Sleep(deadline);

        var level = _interrupts.Accept();
        var entryCycles = Cpu.EnterInterrupt(level);
        Scheduler.AdvanceCycles(entryCycles);
        return true;
    }

    private bool Sleep(long deadline)
    {
        var end = Math.Min(deadline, Scheduler.NextDue);
        if (end == Ticks.Never || (deadline == Ticks.Never && IsAsleepForGood))
            return false;

        // While SYSCLK runs, the CPU can only wake at the start of a cycle.
        if (Scheduler.Clock.IsRunning)
            Scheduler.AdvanceCycles(Scheduler.CyclesUntil(end));
        else
            Scheduler.AdvanceTo(end);
        return true;
    }

    /// <summary>RAM is static and keeps its contents.</summary>
    private void Reset()
    {
        Cpu.State.Reset();
        _registers.Reset();
        foreach (var block in _blocks)
            block.Clear();
        foreach (var block in _blocks)
            block.Start();
        if (_hasLoaderStandIn)
            _loaderStart.SetAtTick(Scheduler.Now);
    }

    private void ChargeWaitStates(int address) =>
        _stall.Add(MemoryMap.TvRegisters.Contains(address) ? _waitStates.TvRegisters : _waitStates.CoreRegisters);

    private void WarnOfUnmapped(string access, int address)
    {
        Log.RelyOn(CpuAssumptions.UnmappedAccess);
        const string Remedy = "check the pointer, or add the register with --registers";
        var subject = Log.SubjectFor(CpuWarnings.UnmappedAccess, access, address);
        var others = subject is null ? FurtherAddresses : "";
        Log.Warn(
            CpuWarnings.UnmappedAccess,
            subject ?? $"{access} elsewhere",
            $"{access} at 0x{address:X6}{others}, where no memory or register is known; {Remedy}"
        );
    }

    private void WarnOfRomWrite(int address)
    {
        var subject = Log.SubjectFor(ChipWarnings.RomWrite, "write", address);
        var others = subject is null ? FurtherAddresses : "";
        var memory = _model.HasFlash ? "flash" : "ROM";
        Log.Warn(
            ChipWarnings.RomWrite,
            subject ?? "write elsewhere",
            $"write to 0x{address:X6}{others} in {memory} does nothing; variables belong in RAM"
        );
    }
}
