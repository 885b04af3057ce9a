using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Pins;

namespace Mn102.Tests.Chip;

public class InterruptTests
{
    /// <summary>Sets PSW.IE, and PSW.IM to 7, which admits every level from 0 to 6.</summary>
    private const string AdmitAll = "or 0x0F00,psw";

    /// <summary>Each maskable group, what IAGR reads for it, and the group whose xICH holds its level.</summary>
    public static TheoryData<string, int, string> Groups =>
        new()
        {
            { "IQ0", 0x10, "IQ0" },
            { "IQ1", 0x14, "IQ0" },
            { "IQ2", 0x20, "IQ2" },
            { "IQ3", 0x24, "IQ2" },
            { "IQ4", 0x30, "IQ4" },
            { "IQ5", 0x34, "IQ4" },
            { "TM4CB", 0x40, "TM4CB" },
            { "TM4CA", 0x44, "TM4CB" },
            { "TM4UD", 0x48, "TM4CB" },
            { "VBI", 0x4C, "TM4CB" },
            { "TM5CB", 0x50, "TM5CB" },
            { "TM5CA", 0x54, "TM5CB" },
            { "TM5UD", 0x58, "TM5CB" },
            { "VBIW", 0x5C, "TM5CB" },
            { "TM2UD", 0x60, "TM2UD" },
            { "TM1UD", 0x64, "TM2UD" },
            { "TM0UD", 0x68, "TM2UD" },
            { "RMC", 0x6C, "TM2UD" },
            { "ADM3", 0x70, "ADM3" },
            { "ADM2", 0x74, "ADM3" },
            { "ADM1", 0x78, "ADM3" },
            { "ADM0", 0x7C, "ADM3" },
            { "AN", 0x80, "AN" },
            { "SCT0", 0x84, "AN" },
            { "SCR0", 0x88, "AN" },
            { "VBIV", 0x90, "VBIV" },
            { "VBIVW", 0x94, "VBIV" },
            { "TM3UD", 0x98, "VBIV" },
            { "OSDG", 0xA0, "OSDG" },
            { "OSDC", 0xA4, "OSDG" },
            { "SCT1", 0xB0, "SCT1" },
            { "SCR1", 0xB4, "SCT1" },
            { "I2C", 0xB8, "SCT1" },
        };

    [Fact]
    public void A_falling_edge_on_irq0_stacks_psw_and_pc_and_enters_at_080008_after_9_cycles()
    {
        var bench = WaitingForIrq0(0x0FA5).Write8(0x9FFF, 0xEE);
        var start = bench.Machine.Cycles;

        bench.Drive("P00", Drive.Low).RunTo(Bench.Entry);

        bench.AssertReads("IAGR=0010 IQ0ICL(IR ID)");
        Assert.Equal((0x9FFAu, 0x05A5), (bench.Cpu.StackPointer, bench.Cpu.StatusWord));
        Assert.Equal($"A50F{bench.Address("idle") & 0xFF:X2}0008EE", bench.Hex(0x9FFA, 6));
        Assert.Equal(9, bench.Machine.Cycles - start);
    }

    [Fact]
    public void Clearing_the_request_and_rti_restore_everything_with_no_second_entry()
    {
        var bench = WaitingForIrq0(0x0FA5, "sub d0,d0; movb d0,(IQ0ICL); rti")
            .Drive("P00", Drive.Low)
            .RunTo(Bench.Entry)
            .RunTo("idle");

        Assert.Equal((0xA000u, 0x0FA5), (bench.Cpu.StackPointer, bench.Cpu.StatusWord));
        bench.AssertNoInterruptFor("10ms");
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Rti_without_clearing_enters_again_at_once()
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
    [InlineData(0x0D00)] // IM is 5, and the level must be below it
    [InlineData(0x0700)] // IE is 0
    public void A_masked_request_waits(int psw)
    {
        var bench = WaitingForIrq0(psw).Drive("P00", Drive.Low);

        bench.AssertNoInterruptFor("1ms");
        bench.AssertReads("IQ0ICL(IR ID)");

        bench.Cpu.StatusWord = 0x0E00;
        bench.RunTo(Bench.Entry);
    }

    [Theory, MemberData(nameof(Groups))]
    public void Each_group_reports_its_number_and_takes_the_level_of_its_class(
        string group,
        int iagr,
        string levelHolder
    )
    {
        var bench = new Bench(AdmitAll).Apply(
            $"P0PUP=FF P1PUP=FF P5PUP=FF P5MD=04 {levelHolder}ICH(LV=4) {group}ICL(IR)"
        );
        bench.AssertReads($"{group}ICL(IR)");

        bench.Apply(group == levelHolder ? $"{group}ICH(LV=4 IE)" : $"{group}ICH(IE)").RunTo(Bench.Entry);

        bench.AssertReads($"IAGR={iagr:X4} {group}ICL(IR ID)");
        Assert.Equal(0x0400, bench.Cpu.StatusWord);
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void The_word_0100_clears_the_i2c_request_and_enables_the_group()
    {
        var bench = new Bench().Apply("I2CICL(IR) I2CICL=0100");

        Assert.Equal("0001", bench.Hex("I2CICL", 2));
        Assert.Empty(bench.Warnings);
        Assert.Equal(["register-pair", "register-pair"], bench.Notes);
    }

    [Fact]
    public void Only_the_first_group_of_a_class_has_a_level() =>
        new Bench().Apply("IQ3ICH=71").AssertReads("IQ3ICH(IE)");

    [Theory]
    [InlineData("IQ0ICH(LV=5 IE) IQ2ICH(LV=2 IE)", 0x0020)]
    [InlineData("IQ0ICH(LV=2 IE) IQ2ICH(LV=2 IE)", 0x0010)]
    public void The_smallest_level_wins_and_then_the_smallest_group(string levels, int iagr)
    {
        var bench = new Bench(AdmitAll).Apply("IQ2ICL(IR) IQ0ICL(IR) " + levels).RunTo(Bench.Entry);

        Assert.Equal(iagr, bench.Read("IAGR"));
    }

    [Fact]
    public void An_undefined_opcode_raises_one_nmi_whatever_the_psw_holds()
    {
        var bench = new Bench("or 0x3500,psw; .byte 0xFF", "rti").RunTo(Bench.Entry);
        bench.AssertReads("IAGR=0008 PIICR(ID)");
        Assert.Equal(0x3000, bench.Cpu.StatusWord);

        bench.RunTo("idle").AssertNoInterruptFor("1ms");
        Assert.Equal(["undefined-instruction", "interrupt-not-cleared"], bench.Warnings);
    }

    [Fact]
    public void Writing_an_nmi_flag_raises_nothing_and_empty_groups_read_0()
    {
        // Groups 0, 6 and 47 are empty, so their registers have no names.
        var bench = new Bench(AdmitAll).Apply("WDICR(ID) PIICR(ID) FC40=FF FC4C=10 FC4D=01 FC9E=0110");

        bench.AssertNoInterruptFor("1ms");
        bench.AssertReads("WDICR(ID) PIICR(ID) FC4C=00 FC9E=0000");
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_handler_that_sets_ie_lets_in_smaller_levels_only()
    {
        var bench = new Bench(AdmitAll, "or 0x0800,psw")
            .Apply("IQ0ICH(LV=3 IE) IQ2ICH(LV=3 IE) TM2UDICH(LV=2 IE) IQ2ICL(IR)")
            .RunTo("handled");

        bench.Apply("IQ0ICL(IR)").AssertNoInterruptFor("1ms");
        bench.Apply("TM2UDICL(IR)").RunTo(Bench.Entry);
        Assert.Equal((0x0060, 0xA000u - 12), (bench.Read("IAGR"), bench.Cpu.StackPointer));
    }

    [Fact]
    public void No_interrupt_comes_between_pxst_and_its_instruction()
    {
        var bench = new Bench($"{AdmitAll}; pxst; sum: add 1,d0")
            .Apply("TM0UDICH(IE)")
            .RunTo("sum")
            .Apply("TM0UDICL(IR)")
            .RunTo(Bench.Entry);

        Assert.Equal(1, bench.Machine.Registers.D[0]);
    }

    [Fact]
    public void A_request_in_the_cycle_of_the_clearing_write_is_kept()
    {
        var bench = new Bench().Apply("EXTMD(IQ0TG=2)");
        bench.Drive("P00", new Signal(Drive.High, Drive.Low, Start: bench.Now + 72, Width: 7200, Period: 14400));

        bench.ClearRequest("IQ0").AssertReads("IQ0ICL(IR)");
        bench.ClearRequest("IQ0").AssertReads("IQ0ICL=00");
    }

    [Theory]
    [InlineData(0, true, true, true)] // a low level cannot be cleared, and is still there when the pin rises
    [InlineData(1, true, false, true)]
    [InlineData(2, true, false, false)]
    [InlineData(3, false, false, true)]
    public void Extmd_picks_the_trigger_of_each_pin(int trigger, bool afterFall, bool afterClearing, bool afterRise)
    {
        string[] pins = ["P00", "P10", "P11", "P12", "P52", "P54"];
        foreach (var (n, pin) in pins.Index())
        {
            var group = $"IQ{n}";
            var bench = new Bench().Drive(pin, Drive.High).Apply($"P5MD=04 EXTMD({group}TG={trigger})");
            bool IsRequested() => bench.Read($"{group}ICL") == RegisterNames.ValueOf($"{group}ICL", "IR");

            Assert.False(IsRequested());

            bench.Drive(pin, Drive.Low);
            Assert.Equal(afterFall, IsRequested());
            bench.ClearRequest(group);
            Assert.Equal(afterClearing, IsRequested());
            bench.Drive(pin, Drive.High);
            Assert.Equal(afterRise, IsRequested());
            bench.ClearRequest(group);
            Assert.False(IsRequested());
        }
    }

    [Theory]
    [InlineData("P52", "IQ4", "P5MD=00", "P5MD=04")]
    [InlineData("P11", "IQ2", "P1MD(P1MD2)", "P1MD=0000")]
    public void A_pin_that_is_not_routed_makes_no_request_until_it_is(
        string pin,
        string group,
        string unrouted,
        string routed
    )
    {
        var bench = new Bench()
            .Drive(pin, Drive.High)
            .Apply($"EXTMD({group}TG=2) {unrouted} {group}ICH(IE)")
            .Drive(pin, Drive.Low);
        bench.AssertReads($"{group}ICL=00");
        Assert.Equal(["pin-not-routed"], bench.Warnings);

        bench.Apply(routed).AssertReads($"{group}ICL(IR ID)");
    }

    [Fact]
    public void The_sync_source_schedules_nothing_once_nobody_can_observe_it()
    {
        var bench = new Bench(options: new MachineOptions());
        bench.Run("20ms");

        bench.AssertReads("IQ5ICL(IR)");
        Assert.Equal(long.MaxValue, bench.Machine.Device.Scheduler.NextDue);
    }

    [Theory]
    [InlineData("or 0x0800,psw", "TM0UDICH(IE)", "interrupt-setup-while-enabled")]
    [InlineData("", "TM0UDICH(IE) TM2UDICH(LV=7)", "interrupt-level-7")]
    [InlineData("", "IQ3ICH=70", "interrupt-level-misplaced")]
    [InlineData("", "IAGR=0004", "read-only-write")]
    [InlineData("", "EIICR=01", "read-only-write")]
    [InlineData("", "EXTMD(IQ1TG=1)", "uncertain-trigger")]
    [InlineData("", "IQ1ICH(IE)", "floating-pin")]
    public void Misuse_is_warned_of(string code, string writes, string warning) =>
        Assert.Equal([warning], new Bench(code).RunTo("idle").Apply(writes).Warnings);

    [Theory]
    [InlineData(0x8004, "interrupt-stack")]
    [InlineData(0xA002, "interrupt-stack")]
    [InlineData(0x9001, "odd-address")]
    public void An_interrupt_with_a_bad_stack_pointer_is_warned_of(int stack, string warning)
    {
        var bench = new Bench($"mov {stack},a3; {AdmitAll}").Apply("TM0UDICH(IE) TM0UDICL(IR)").RunTo(Bench.Entry);

        Assert.Equal(warning, bench.Warnings[0]);
    }

    [Fact]
    public void Of_two_nmis_the_smaller_group_comes_first()
    {
        var bench = new Bench();
        Controller(bench)["PI"].Request();
        Controller(bench)["WD"].Request();

        // A run would accept the second as well, before the first instruction of the handler.
        Controller(bench).Accept();
        bench.AssertReads("IAGR(GN=1)");
    }

    [Fact]
    public void An_nmi_that_is_pending_ends_halt()
    {
        var bench = new Bench().Apply("CPUM(NWDEN HALT)");
        Controller(bench)["WD"].Request();

        bench.RunTo(Bench.Entry).AssertReads("IAGR(GN=1)");
    }

    [Fact]
    public void A_handler_may_disable_its_group_instead_of_clearing_the_request()
    {
        var bench = WaitingForIrq0(0x0F00, "sub d0,d0; movb d0,(IQ0ICH); rti").Drive("P00", Drive.Low);

        Assert.Empty(bench.RunTo(Bench.Entry).RunTo("idle").Warnings);
    }

    [Fact]
    public void The_rti_of_a_nested_handler_is_not_blamed_for_the_outer_request()
    {
        // Timer 3 (IAGR = 98) lets interrupts in and waits. Timer 2 clears its request and returns.
        const string handler = """
            mov (IAGR),d0; cmp 0x98,d0; beq 1f
            sub d0,d0; movb d0,(TM2UDICL); rti
            1: or 0x0800,psw
            """;
        var bench = new Bench(AdmitAll, handler).Apply("VBIVICH(LV=5) TM3UDICH(IE) TM2UDICH(LV=2 IE) TM3UDICL(IR)");
        bench.RunTo("handled").Apply("TM2UDICL(IR)").RunTo(Bench.Entry).RunTo("handled");

        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void The_wait_of_a_request_counts_from_when_it_was_first_detected()
    {
        var bench = new Bench().Apply("TM0UDICH(IE) TM0UDICL(IR)").Wait(100).Apply("TM0UDICH(IE)");
        Controller(bench).Accept();

        Assert.Equal(101, Controller(bench).LastWait);
    }

    [Fact]
    public void A_group_that_was_disabled_again_cannot_end_a_sleep() =>
        Assert.Equal(["sleep-without-wake"], new Bench().Apply("TM0UDICH(IE) TM0UDICH=00 CPUM(NWDEN HALT)").Warnings);

    private static InterruptController Controller(Bench bench) => ((Microcontroller)bench.Machine.Device).Interrupts;

    /// <summary>A chip in its idle loop, with a falling edge on IRQ0 enabled at level 5.</summary>
    private static Bench WaitingForIrq0(int psw, string handler = "nop") =>
        new Bench($"mov {psw},d0; mov d0,psw", handler)
            .Drive("P00", Drive.High)
            .Apply("EXTMD(IQ0TG=2) IQ0ICL=00 IQ0ICH(LV=5 IE)")
            .RunTo("idle");
}
