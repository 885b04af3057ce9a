using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;

namespace Mn102.Tests.Chip;

public class InterruptTests
{
    private const int Iagr = 0xFC0E;

    /// <summary>The maskable groups: the address of xICL, what IAGR reads, and the xICH that holds the level.</summary>
    public static TheoryData<int, int, int> Groups =>
        new()
        {
            { 0xFC48, 0x10, 0xFC49 },
            { 0xFC4A, 0x14, 0xFC49 },
            { 0xFC50, 0x20, 0xFC51 },
            { 0xFC52, 0x24, 0xFC51 },
            { 0xFC58, 0x30, 0xFC59 },
            { 0xFC5A, 0x34, 0xFC59 },
            { 0xFC60, 0x40, 0xFC61 },
            { 0xFC62, 0x44, 0xFC61 },
            { 0xFC64, 0x48, 0xFC61 },
            { 0xFC66, 0x4C, 0xFC61 },
            { 0xFC68, 0x50, 0xFC69 },
            { 0xFC6A, 0x54, 0xFC69 },
            { 0xFC6C, 0x58, 0xFC69 },
            { 0xFC6E, 0x5C, 0xFC69 },
            { 0xFC70, 0x60, 0xFC71 },
            { 0xFC72, 0x64, 0xFC71 },
            { 0xFC74, 0x68, 0xFC71 },
            { 0xFC76, 0x6C, 0xFC71 },
            { 0xFC78, 0x70, 0xFC79 },
            { 0xFC7A, 0x74, 0xFC79 },
            { 0xFC7C, 0x78, 0xFC79 },
            { 0xFC7E, 0x7C, 0xFC79 },
            { 0xFC80, 0x80, 0xFC81 },
            { 0xFC82, 0x84, 0xFC81 },
            { 0xFC84, 0x88, 0xFC81 },
            { 0xFC88, 0x90, 0xFC89 },
            { 0xFC8A, 0x94, 0xFC89 },
            { 0xFC8C, 0x98, 0xFC89 },
            { 0xFC90, 0xA0, 0xFC91 },
            { 0xFC92, 0xA4, 0xFC91 },
            { 0xFC98, 0xB0, 0xFC99 },
            { 0xFC9A, 0xB4, 0xFC99 },
            { 0xFC9C, 0xB8, 0xFC99 },
        };

    [Fact]
    public void A_falling_edge_on_irq0_stacks_psw_and_pc_and_enters_at_080008_after_9_cycles() // test 1
    {
        var bench = WaitingForIrq0(0x0FA5).Write8(0x9FFF, 0xEE);
        var start = bench.Machine.Cycles;

        bench.Drive("P00", Drive.Low).RunTo(Bench.Entry);

        Assert.Equal((0x0010, 0x11), (bench.Read16(Iagr), bench.Read8(0xFC48)));
        Assert.Equal((0x9FFAu, 0x05A5), (bench.Cpu.StackPointer, bench.Cpu.StatusWord));
        Assert.Equal($"A50F{bench.Address("idle") & 0xFF:X2}0008EE", bench.Hex(0x9FFA, 6));
        Assert.Equal(9, bench.Machine.Cycles - start);
    }

    [Fact]
    public void Clearing_the_request_and_rti_restore_everything_with_no_second_entry() // test 2
    {
        var bench = WaitingForIrq0(0x0FA5, "sub d0,d0; movb d0,(0xFC48); rti")
            .Drive("P00", Drive.Low)
            .RunTo(Bench.Entry)
            .RunTo("idle");

        Assert.Equal((0xA000u, 0x0FA5), (bench.Cpu.StackPointer, bench.Cpu.StatusWord));
        bench.AssertNoInterruptFor("10ms");
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Rti_without_clearing_enters_again_at_once() // test 3
    {
        var bench = WaitingForIrq0(0x0F00, "rti").Drive("P00", Drive.Low).RunTo(Bench.Entry);
        var cycles = bench.Machine.Cycles;
        var instructions = bench.Machine.Instructions;

        bench.Run("1cycle");
        bench.RunTo(Bench.Entry);

        Assert.Equal((cycles + 6 + 9, instructions + 1), (bench.Machine.Cycles, bench.Machine.Instructions));
        Assert.Equal(["interrupt-not-cleared"], bench.Warnings);
    }

    [Theory]
    [InlineData(0x0D00)] // test 4: the level must be below IM
    [InlineData(0x0700)]
    public void A_masked_request_waits(int psw)
    {
        var bench = WaitingForIrq0(psw).Drive("P00", Drive.Low);

        bench.AssertNoInterruptFor("1ms");
        Assert.Equal(0x11, bench.Read8(0xFC48));

        bench.Cpu.StatusWord = 0x0E00;
        bench.RunTo(Bench.Entry);
    }

    [Theory, MemberData(nameof(Groups))] // tests 5 and 6 among them, with software for the timer
    public void Each_group_reports_its_number_and_takes_the_level_of_its_class(int request, int iagr, int levelHolder)
    {
        var bench = new Bench("or 0x0F00,psw")
            .Apply("FFB0=FF FFB1=FF FFB5=FF FFFA=04")
            .Write8(levelHolder, 0x40)
            .Write8(request, 0x10);
        Assert.Equal(0x10, bench.Read8(request));

        bench.Write8(request + 1, request + 1 == levelHolder ? 0x41 : 0x01).RunTo(Bench.Entry);

        Assert.Equal((iagr, 0x11, 0x0400), (bench.Read16(Iagr), bench.Read8(request), bench.Cpu.StatusWord));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void The_word_0100_clears_the_i2c_request_and_enables_the_group() // test 7
    {
        var bench = new Bench().Apply("FC9C=10 FC9C=0100");

        Assert.Equal("0001", bench.Hex(0xFC9C, 2));
        Assert.Empty(bench.Warnings);
        Assert.Equal(["register-pair", "register-pair"], bench.Notes);
    }

    [Fact]
    public void Only_the_first_group_of_a_class_has_a_level() =>
        Assert.Equal(0x01, new Bench().Apply("FC53=71").Read8(0xFC53)); // test 8

    [Theory] // test 9
    [InlineData("FC49=51 FC51=21", 0x0020)]
    [InlineData("FC49=21 FC51=21", 0x0010)]
    public void The_smallest_level_wins_and_then_the_smallest_group(string levels, int iagr) =>
        Assert.Equal(
            iagr,
            new Bench("or 0x0F00,psw").Apply("FC50=10 FC48=10 " + levels).RunTo(Bench.Entry).Read16(Iagr)
        );

    [Fact]
    public void An_undefined_opcode_raises_one_nmi_whatever_the_psw_holds() // test 12
    {
        var bench = new Bench("or 0x3500,psw; .byte 0xFF", "rti").RunTo(Bench.Entry);
        Assert.Equal((0x0008, 0x01, 0x3000), (bench.Read16(Iagr), bench.Read8(0xFC44), bench.Cpu.StatusWord));

        bench.RunTo("idle").AssertNoInterruptFor("1ms");
        Assert.Equal(["undefined-instruction", "interrupt-not-cleared"], bench.Warnings);
    }

    [Fact]
    public void Writing_an_nmi_flag_raises_nothing_and_empty_groups_read_0()
    {
        var bench = new Bench("or 0x0F00,psw").Apply("FC42=01 FC44=01 FC40=FF FC4C=10 FC4D=01 FC9E=0110");

        bench.AssertNoInterruptFor("1ms");
        Assert.Equal(
            (1, 1, 0, 0),
            (bench.Read8(0xFC42), bench.Read8(0xFC44), bench.Read8(0xFC4C), bench.Read16(0xFC9E))
        );
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_handler_that_sets_ie_lets_in_smaller_levels_only()
    {
        var bench = new Bench("or 0x0F00,psw", "or 0x0800,psw")
            .Apply("FC49=31 FC51=31 FC71=21 FC50=10")
            .RunTo("handled");

        bench.Apply("FC48=10").AssertNoInterruptFor("1ms");
        bench.Apply("FC70=10").RunTo(Bench.Entry);
        Assert.Equal((0x0060, 0xA000u - 12), (bench.Read16(Iagr), bench.Cpu.StackPointer));
    }

    [Fact]
    public void No_interrupt_comes_between_pxst_and_its_instruction()
    {
        var bench = new Bench("or 0x0F00,psw; pxst; sum: add 1,d0")
            .Apply("FC75=01")
            .RunTo("sum")
            .Apply("FC74=10")
            .RunTo(Bench.Entry);

        Assert.Equal(1, bench.Machine.Registers.D[0]);
    }

    [Fact]
    public void A_request_in_the_cycle_of_the_clearing_write_is_kept()
    {
        var bench = new Bench().Apply("FCF8=0002");
        bench.Drive("P00", new Signal(Drive.High, Drive.Low, Start: bench.Now + 72, Width: 7200, Period: 14400));

        Assert.Equal(0x10, bench.Apply("FC48=00").Read8(0xFC48));
        Assert.Equal(0x00, bench.Apply("FC48=00").Read8(0xFC48));
    }

    [Theory]
    [InlineData(0, true, true, true)] // a low level cannot be cleared, and is still there when the pin rises
    [InlineData(1, true, false, true)]
    [InlineData(2, true, false, false)]
    [InlineData(3, false, false, true)]
    public void Extmd_picks_the_trigger_of_each_pin(int trigger, bool afterFall, bool afterClearing, bool afterRise)
    {
        (string Pin, int Request)[] inputs =
        [
            ("P00", 0xFC48),
            ("P10", 0xFC4A),
            ("P11", 0xFC50),
            ("P12", 0xFC52),
            ("P52", 0xFC58),
            ("P54", 0xFC5A),
        ];
        foreach (var (n, (pin, request)) in inputs.Index())
        {
            var bench = new Bench().Drive(pin, Drive.High).Apply("FFFA=04").Write16(0xFCF8, trigger << (2 * n));
            bool IsRequested() => bench.Read8(request) == 0x10;
            Assert.False(IsRequested());

            bench.Drive(pin, Drive.Low);
            Assert.Equal(afterFall, IsRequested());
            bench.Write8(request, 0);
            Assert.Equal(afterClearing, IsRequested());
            bench.Drive(pin, Drive.High);
            Assert.Equal(afterRise, IsRequested());
            bench.Write8(request, 0);
            Assert.False(IsRequested());
        }
    }

    [Theory]
    [InlineData("P52", 0xFC58, "FFFA=00", "FFFA=04")]
    [InlineData("P11", 0xFC50, "FFF2=0004", "FFF2=0000")]
    public void A_pin_that_is_not_routed_makes_no_request_until_it_is(
        string pin,
        int request,
        string unrouted,
        string routed
    )
    {
        var bench = new Bench()
            .Drive(pin, Drive.High)
            .Apply($"FCF8=0AAA {unrouted}")
            .Write8(request + 1, 0x01)
            .Drive(pin, Drive.Low);
        Assert.Equal(0, bench.Read8(request));
        Assert.Equal(["pin-not-routed"], bench.Warnings);

        Assert.Equal(0x11, bench.Apply(routed).Read8(request));
    }

    [Fact]
    public void The_sync_source_schedules_nothing_once_nobody_can_observe_it()
    {
        var bench = new Bench(options: new MachineOptions());
        bench.Run("20ms");

        Assert.Equal(0x10, bench.Read8(0xFC5A));
        Assert.Equal(long.MaxValue, bench.Machine.Host.Scheduler.NextDue);
    }

    [Theory]
    [InlineData("or 0x0800,psw", "FC75=01", "interrupt-setup-while-enabled")]
    [InlineData("", "FC75=01 FC71=70", "interrupt-level-7")]
    [InlineData("", "FC53=70", "interrupt-level-misplaced")]
    [InlineData("", "FC0E=0004", "read-only-write")]
    [InlineData("", "FC46=01", "read-only-write")]
    [InlineData("", "FCF8=0004", "uncertain-trigger")]
    [InlineData("", "FC4B=01", "floating-pin")]
    public void Misuse_is_warned_of(string code, string writes, string warning) =>
        Assert.Equal([warning], new Bench(code).RunTo("idle").Apply(writes).Warnings);

    [Theory]
    [InlineData(0x8004, "interrupt-stack")]
    [InlineData(0xA002, "interrupt-stack")]
    [InlineData(0x9001, "odd-address")]
    public void An_interrupt_with_a_bad_stack_pointer_is_warned_of(int stack, string warning) =>
        Assert.Equal(
            warning,
            new Bench($"mov {stack},a3; or 0x0F00,psw").Apply("FC75=01 FC74=10").RunTo(Bench.Entry).Warnings[0]
        );

    private static Bench WaitingForIrq0(int psw, string handler = "nop") =>
        new Bench($"mov {psw},d0; mov d0,psw", handler)
            .Drive("P00", Drive.High)
            .Apply("FCF8=0002 FC48=00 FC49=51")
            .RunTo("idle");
}
