using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Tests.Support;

/// <summary>A machine with probes on its bus and its pins.</summary>
internal sealed class Bench
{
    public const int Entry = 0x080008;

    private readonly Dictionary<string, Pin.Driver> _drivers = [];
    private readonly FirmwareImage _image;

    /// <summary>The code may name a register as an operand, as in <c>mov d0,(CPUM)</c>.</summary>
    /// <param name="main">Runs from reset with A3 = A000, and is followed by the label <c>idle</c>, a loop.</param>
    /// <param name="handler">Starts at the interrupt entry, and is followed by a loop too.</param>
    /// <param name="options">By default, nothing is connected to the pins.</param>
    public Bench(string main = "", string handler = "nop", MachineOptions? options = null)
    {
        var source = $"jmp main\n.org 8\n{handler}\nhandled: bra handled\nmain:\n{main}\nidle: bra idle";
        _image = Assemble(RegisterNames.ResolveIn(source));
        Machine = new Machine(_image, options ?? new MachineOptions { Board = BoardDefinition.None });
        Cpu.StackPointer = 0xA000;
        RunTo("main");
    }

    public Machine Machine { get; }

    public CpuState Cpu => Machine.Device.Cpu.State;

    public long Now => Machine.Device.Scheduler.Now;

    public string[] Warnings => [.. Machine.Warnings.Select(warning => warning.Code)];

    public string[] Notes => [.. Machine.Notes.Select(note => note.Code)];

    public static FirmwareImage Assemble(string source) =>
        Assembler.Build([new SourceFile("test.s", source)], new BuildOptions()).Image;

    public int Address(string label) => _image.FindSymbol(label)!.Value;

    /// <summary>A write over the bus, in a cycle of its own as an instruction's would be.</summary>
    public Bench Write8(int address, int value)
    {
        Machine.Device.Scheduler.AdvanceCycles(1);
        Machine.Device.Cpu.Data.WriteByte((uint)address, (uint)value);
        return this;
    }

    public Bench Write16(int address, int value)
    {
        Machine.Device.Scheduler.AdvanceCycles(1);
        Machine.Device.Cpu.Data.WriteWord((uint)address, (uint)value);
        return this;
    }

    public Bench Write8(string register, int value) => Write8(RegisterNames.AddressOf(register), value);

    public Bench Write16(string register, int value) => Write16(RegisterNames.AddressOf(register), value);

    /// <summary>Writes a whole register, with an access of its own width.</summary>
    public Bench Write(string register, int value) =>
        RegisterMap.Default[register].Bytes == 2 ? Write16(register, value) : Write8(register, value);

    /// <summary>
    /// Makes a list of writes, such as "TM0BR=03 TM0MD(LD S=3)". <see cref="RegisterNames"/> explains the notation.
    /// </summary>
    public Bench Apply(string writes)
    {
        foreach (var write in RegisterNames.ParseWrites(writes))
        {
            if (write.Bytes == 2)
                Write16(write.Address, write.Value);
            else
                Write8(write.Address, write.Value);
        }

        return this;
    }

    /// <summary>
    /// Reads "REGISTER" or "REGISTER.FIELD" as the CPU would, with an access of the register's width.
    /// </summary>
    public int Read(string name)
    {
        var (register, bits) = RegisterNames.Find(name);
        return bits.Get(register.Bytes == 2 ? Read16(register.Address) : Read8(register.Address));
    }

    /// <summary>Reads "REGISTER" or "REGISTER.FIELD" as a debugger would, without side effects.</summary>
    public int Peek(string name)
    {
        var (register, bits) = RegisterNames.Find(name);
        var bytes = Machine.Peek(register.Address, register.Bytes);
        return bits.Get(register.Bytes == 2 ? bytes[0] | (bytes[1] << 8) : bytes[0]);
    }

    /// <summary>
    /// Reads registers as the CPU would, and compares them with values in the notation of a list of writes.
    /// </summary>
    public Bench AssertReads(string expected)
    {
        foreach (var (address, bytes, value) in RegisterNames.ParseWrites(expected))
        {
            var actual = bytes == 2 ? Read16(address) : Read8(address);
            Assert.True(actual == value, $"Expected {expected}, but {address:X4} reads {actual:X}, not {value:X}.");
        }

        return this;
    }

    public int Read8(string register) => Read8(RegisterNames.AddressOf(register));

    public int Read16(string register) => Read16(RegisterNames.AddressOf(register));

    public int Read8(int address) => (int)Machine.Device.Cpu.Data.ReadByte((uint)address);

    public int Read16(int address) => (int)Machine.Device.Cpu.Data.ReadWord((uint)address);

    public string Hex(int address, int length) => Convert.ToHexString(Machine.Peek(address, length));

    public string Hex(string register, int length) => Hex(RegisterNames.AddressOf(register), length);

    public Pin Pin(string name) => ((Microcontroller)Machine.Device).Pins[name];

    public Bench Drive(string pin, Drive drive) => Drive(pin, Signal.Steady(drive));

    public Bench Drive(string pin, Signal signal)
    {
        if (!_drivers.TryGetValue(pin, out var driver))
        {
            driver = Pin(pin).Connect();
            _drivers[pin] = driver;
        }

        driver.Set(signal);
        return this;
    }

    public StopReason Run(string? duration, int? until = null) =>
        Machine.Run(duration is null ? null : Duration.Parse(duration), until, TestContext.Current.CancellationToken);

    public void RunToTick(long tick) =>
        Machine.Run(Duration.FromTicks(tick - Now), cancellation: TestContext.Current.CancellationToken);

    public Bench RunTo(string label) => RunTo(Address(label));

    public Bench RunTo(int address)
    {
        Assert.Equal(StopReason.Until, Run("1s", address));
        return this;
    }

    public Bench EnterNormalMode()
    {
        Apply("CPUM(NWDEN OSC1=0 OSC0=0)").Run("1cycle");
        return this;
    }

    public void AssertNoInterruptFor(string duration) => Assert.Equal(StopReason.For, Run(duration, Entry));

    public double MeasureMegahertz()
    {
        var cycles = Machine.Cycles;
        var seconds = Machine.Seconds;
        Run("1ms");
        return Math.Round((Machine.Cycles - cycles) / (Machine.Seconds - seconds) / 1e6, 3);
    }
}
