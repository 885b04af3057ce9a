using System.Globalization;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Pins;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Contents;
using Mn102.Tests.Cpu;
using Mn102.Tests.Debugging;

namespace Mn102.Tests.Chip;

/// <summary>
/// Nonsense on the reference board must keep time moving, give a picture, and end in the same state on both engines.
/// MN102_SEEDS=FIRST-LAST runs other seeds.
/// </summary>
public class RandomRunTests
{
    private const string DisplayOn =
        "CPUM(NWDEN) PCNT0(OSDPOFF ADC1ON ADC0ON) PCNT2(OSDREGE) P3MD=E6 P4MD=81 P5MD=12 P4DIR=00 P5DIR=00 OSD1(OSD)";

    /// <summary>
    /// Timers 0 and 1 running fast, and the pins of the serial ports and of both I2C channels routed.
    /// </summary>
    private const string BusesOn =
        " TM0BR=02 TM0MD(LD) TM0MD(EN) TM1BR=05 TM1MD(LD) TM1MD(EN) P5MD=F2 P0MD=06 P6MD=03 "
        + "PCNT0(I2CSEL1 I2CSEL0 OSDPOFF ADC1ON ADC0ON) I2CCLK=0002 I2CBRST(BRST)";

    public static TheoryData<int> Seeds =>
        Environment.GetEnvironmentVariable("MN102_SEEDS")?.Split('-') is [var first, var last]
            ? [.. Enumerable.Range(Number(first), Number(last) - Number(first) + 1)]
            : [1, 2, 3];

    [Theory, MemberData(nameof(Seeds))]
    public void Random_bytes_run_as_firmware(int seed) =>
        AssertAlikeOnBothEngines(options =>
        {
            var random = new Random(seed);
            var rom = new byte[0x4000];
            random.NextBytes(rom);
            var machine = new Machine(new FirmwareImage("noise", [new Segment(MemoryMap.Rom.Start, rom)]), options);
            RunFor(machine, Ticks.PerMillisecond * 10);

            // Noise soon falls into a loop, so it is restarted all over, with pointers to where stores have effects.
            var cpu = machine.Device.Cpu.State;
            for (var round = 0; round < 300; round++)
            {
                for (var i = 0; i < 4; i++)
                {
                    cpu.Registers[i] = (uint)Value(random);
                    cpu.Registers[4 + i] = (uint)Pointer(random);
                }

                cpu.Pc = (uint)(MemoryMap.Rom.Start + random.Next(rom.Length));
                machine.Device.Write(RegisterNames.AddressOf("CPUM"), 2, Cpum.Normal);
                RunFor(machine, random.Next(20_000));
            }

            return machine;
        });

    [Theory, MemberData(nameof(Seeds))]
    public void Random_writes_to_every_register_leave_the_chip_running(int seed) =>
        AssertAlikeOnBothEngines(options => WriteAtRandom(new Random(seed), options));

    /// <summary>
    /// A block reaches its deeper states only through many writes in a row, while the rest of the chip mostly works.
    /// </summary>
    [Theory, MemberData(nameof(Seeds))]
    public void Long_runs_of_random_writes_to_each_block_leave_it_running(int seed) =>
        AssertAlikeOnBothEngines(options =>
        {
            var random = new Random(seed);
            var bench = new Bench("or 0x0F00,psw", "rti", options);
            var blocks = options.Registers.Registers.ToLookup(register => register.Block);
            RegisterDefinition[] surroundings =
            [
                .. blocks["system"],
                .. blocks["ports"],
                .. blocks["timers"],
                .. blocks["interrupts"],
            ];
            foreach (var block in blocks)
            {
                RegisterDefinition[] own = [.. block];
                for (var step = 0; step < 400; step++)
                {
                    if (step % 80 == 0)
                        bench.Apply(DisplayOn + BusesOn);
                    if (step % 80 == 60 && random.Next(3) == 0)
                        bench.Write("CPUM", random.Next(0x10));
                    if (random.Next(20) == 0)
                        DrivePin(bench, PinTable.Inputs[random.Next(PinTable.Inputs.Count)].Pin, random);
                    var candidates = random.Next(6) == 0 ? surroundings : own;
                    Touch(bench.Machine, random.GetItems(candidates, 1)[0], random);
                    RunFor(bench.Machine, random.Next(random.Next(4) == 0 ? 10_000 : 300));
                }
            }

            return bench.Machine;
        });

    /// <summary>
    /// The map's rules let a field of more than four bits grow, so no block may take its width for granted.
    /// </summary>
    [Theory, MemberData(nameof(Seeds))]
    public void Random_writes_leave_it_running_when_corrections_have_widened_the_fields(int seed)
    {
        var rows =
            from register in RegisterMap.Default.Registers
            where register.Writable != 0
            select $"{register.Name},{(1 << register.Bits) - 1:X},{WidenedFields(register)}";
        var map = RegisterMap.Default.WithCorrections("wide.csv", "name,writable,fields\n" + string.Join('\n', rows));

        AssertAlikeOnBothEngines(options => WriteAtRandom(new Random(seed), options with { Registers = map }));
    }

    /// <summary>
    /// Each field of more than four bits, grown up to the field above it, as a correction gives them.
    /// </summary>
    private static string WidenedFields(RegisterDefinition register)
    {
        List<string> fields = [];
        var highestFreeBit = register.Bits - 1;
        foreach (var field in register.Fields)
        {
            if (field.High - field.Low >= 4)
                fields.Add($"{field.Name}:{highestFreeBit}:{field.Low}");
            highestFreeBit = field.Low - 1;
        }

        return string.Join(' ', fields);
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertAlikeOnBothEngines(Func<MachineOptions, Machine> run)
    {
        (string State, byte[] Screen) Outcome(MachineOptions engine)
        {
            var machine = run(engine with { Board = BoardDefinition.ReferenceTv });
            Assert.InRange(machine.OsdPlane().Height, 2, 2048);
            return (SnapshotTests.JsonOf(machine.SaveState()), machine.Screenshot().ToPng());
        }

        var interpreted = Outcome(Engines.Interpreter);
        var compiled = Outcome(Engines.Hasty);
        Assert.Equal(interpreted.State, compiled.State);
        Assert.Equal(interpreted.Screen, compiled.Screen);
    }

    /// <summary>Each pass writes every register once, asleep or not, as a debugger can.</summary>
    private static Machine WriteAtRandom(Random random, MachineOptions options)
    {
        var bench = new Bench("or 0x0F00,psw", "rti", options);
        var machine = bench.Machine;
        var registers = options.Registers.Registers.ToArray();
        for (var pass = 0; pass < 3; pass++)
        {
            for (var address = MemoryMap.Ram.Start; address < MemoryMap.Ram.End - 0x10; address += 2)
                bench.Write16(address, random.Next(0x10000) & (random.Next(2) == 0 ? 0xDC7F : 0xFFFF));
            machine.Part<RemoteControl>().Press("power");
            bench.Apply(DisplayOn);
            random.Shuffle(registers);
            foreach (var register in registers)
            {
                Touch(machine, register, random);
                if (random.Next(8) == 0)
                    DrivePin(bench, PinTable.Pins[random.Next(PinTable.Pins.Count)].Name, random);
                if (random.Next(2) == 0)
                    RunFor(machine, random.Next(random.Next(8) == 0 ? 50_000 : 1000));
            }

            if (pass > 0)
                bench.Apply(DisplayOn).Write("CIVP", random.Next(0x10000) & 0x181F);
            RunFor(machine, Ticks.PerNtscField * (pass > 0 ? 3 : 1));
        }

        return machine;
    }

    private static void Touch(Machine machine, RegisterDefinition register, Random random)
    {
        machine.Device.Write(register.Address, register.Bytes, Value(random) & ((1 << register.Bits) - 1));
        if (random.Next(4) == 0)
            machine.Device.Read(register.Address, register.Bytes);
    }

    private static void DrivePin(Bench bench, string pin, Random random)
    {
        var period = random.Next(200, 20_000);
        var signal = Signal.Steady(Drive.None);
        if (random.Next(2) != 0)
        {
            var rest = (Drive)random.Next(5);
            var pulse = (Drive)random.Next(5);
            signal = new Signal(rest, pulse, Start: bench.Now + 1, Width: random.Next(1, period), period);
        }

        bench.Drive(pin, signal);

        if (pin == PinTable.ResetPin)
            bench.Wait(100).Drive(pin, Drive.None);
    }

    /// <summary>Extremes are where dividers and windows go wrong.</summary>
    private static int Value(Random random) =>
        random.Next(8) switch
        {
            0 => 0,
            1 => 0xFFFF,
            2 => random.Next(4),
            3 => random.Next(0x10000) & random.Next(0x10000),
            _ => random.Next(0x10000),
        };

    private static int Pointer(Random random)
    {
        var registers = RegisterMap.Default.Registers;
        return random.Next(4) == 0
            ? MemoryMap.Ram.Start + random.Next(MemoryMap.Ram.Length)
            : registers[random.Next(registers.Count)].Address;
    }

    private static void RunFor(Machine machine, long ticks)
    {
        var end = machine.Device.Scheduler.Now + ticks;
        Assert.Equal(
            StopReason.For,
            machine.Run(Duration.FromTicks(ticks), cancellation: TestContext.Current.CancellationToken)
        );
        Assert.InRange(machine.Device.Scheduler.Now, end, end + Ticks.PerMillisecond);
    }
}
