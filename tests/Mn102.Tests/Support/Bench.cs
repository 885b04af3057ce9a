using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Tests.Support;

/// <summary>
/// A machine with probes on it. Tests give addresses and values as the fact sheets do, so they check the register map
/// too.
/// </summary>
internal sealed class Bench
{
    public const int Entry = 0x080008;

    private readonly Dictionary<string, Pin.Driver> _drivers = [];
    private readonly FirmwareImage _image;

    /// <param name="main">Runs from reset with A3 = A000, and is followed by the label <c>idle</c>, a loop.</param>
    /// <param name="handler">Starts at the interrupt entry, and is followed by a loop too.</param>
    /// <param name="options">By default, nothing is connected to the pins.</param>
    public Bench(string main = "", string handler = "nop", MachineOptions? options = null)
    {
        _image = Assemble($"jmp main\n.org 8\n{handler}\nhandled: bra handled\nmain:\n{main}\nidle: bra idle");
        Machine = new Machine(_image, options ?? new MachineOptions { Board = BoardDefinition.None });
        Cpu.StackPointer = 0xA000;
        RunTo("main");
    }

    public Machine Machine { get; }

    public CpuState Cpu => Machine.Host.Cpu.State;

    public long Now => Machine.Host.Scheduler.Now;

    public string[] Warnings => [.. Machine.Warnings.Select(warning => warning.Code)];

    public string[] Notes => [.. Machine.Notes.Select(note => note.Code)];

    public static FirmwareImage Assemble(string source) =>
        Assembler.Build([new SourceFile("test.s", source)], new BuildOptions()).Image;

    public int Address(string label) => _image.FindSymbol(label)!.Value;

    /// <summary>A write over the bus, in a cycle of its own as an instruction's would be.</summary>
    public Bench Write8(int address, int value)
    {
        Machine.Host.Scheduler.AdvanceCycles(1);
        Machine.Host.Cpu.Data.WriteByte((uint)address, (uint)value);
        return this;
    }

    public Bench Write16(int address, int value)
    {
        Machine.Host.Scheduler.AdvanceCycles(1);
        Machine.Host.Cpu.Data.WriteWord((uint)address, (uint)value);
        return this;
    }

    /// <summary>Writes in the sheets' notation, "FCF8=0002 FC48=00": four digits make a word and two a byte.</summary>
    public Bench Apply(string writes)
    {
        foreach (var write in writes.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => text.Split('=')))
        {
            var address = Convert.ToInt32(write[0], 16);
            var value = Convert.ToInt32(write[1], 16);
            _ = write[1].Length == 4 ? Write16(address, value) : Write8(address, value);
        }

        return this;
    }

    public int Read8(int address) => (int)Machine.Host.Cpu.Data.ReadByte((uint)address);

    public int Read16(int address) => (int)Machine.Host.Cpu.Data.ReadWord((uint)address);

    public string Hex(int address, int length) => Convert.ToHexString(Machine.Peek(address, length));

    public Pin Pin(string name) => ((Microcontroller)Machine.Host).Pins[name];

    public Bench Drive(string pin, Drive drive) => Drive(pin, Signal.Steady(drive));

    public Bench Drive(string pin, Signal signal)
    {
        if (!_drivers.TryGetValue(pin, out var driver))
            driver = _drivers[pin] = Pin(pin).Connect();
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
        Write16(0xFC00, 0x8000).Run("1cycle");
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
