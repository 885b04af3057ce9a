using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Images;
using Mn102.Images.Contents;

namespace Mn102.Tests.Chip;

public class PowerTests
{
    private const long Millisecond = 144_000;

    [Fact]
    public void Reset_starts_at_080000_in_slow_mode_with_the_watchdog_off()
    {
        var machine = new Machine(new FirmwareImage("loop", [new Segment(0x80000, [0xEA, 0xFE])]));

        Assert.Equal((0x080000, 0), (machine.Registers.Pc, machine.Registers.Psw));
        var cpum = BitConverter.ToUInt16(machine.Peek(RegisterNames.AddressOf("CPUM"), 2));
        Assert.Equal(Cpum.WatchdogOff, cpum & Cpum.WatchdogOff);
        Assert.Equal(2, new Bench().MeasureMegahertz());
    }

    [Fact]
    public void Cpum_8001_then_8000_gives_12_mhz_and_8003_gives_2_again()
    {
        var bench = new Bench();

        Assert.Equal(2, bench.Apply("CPUM(NWDEN OSC0)").MeasureMegahertz());
        Assert.Equal(12, bench.Apply("CPUM(NWDEN)").MeasureMegahertz());
        Assert.Equal(2, bench.Apply("CPUM(NWDEN OSC1 OSC0)").MeasureMegahertz());
        Assert.Equal(12, bench.Apply("CPUM=00").MeasureMegahertz());
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_change_of_speed_applies_after_the_writing_instruction()
    {
        var bench = new Bench($"mov {Cpum.Normal},d0; write: mov d0,(CPUM); after: nop");
        var start = bench.RunTo("write").Now;

        Assert.Equal(start + 72, bench.RunTo("after").Now);
        Assert.Equal(start + 72 + 12, bench.RunTo("idle").Now);
    }

    [Fact]
    public void Halt_runs_no_instruction_until_a_request_and_then_enters_the_handler()
    {
        var bench = Sleeping(Cpum.Normal | Cpum.Halt, psw: 0x0F00);
        var instructions = bench.Machine.Instructions;
        var cycles = bench.Machine.Cycles;
        bench.AssertNoInterruptFor("10ms");
        Assert.Equal((instructions, cycles + 120_000), (bench.Machine.Instructions, bench.Machine.Cycles));

        bench.Drive("P00", Drive.Low).RunTo(Bench.Entry);

        Assert.Equal(cycles + 120_000 + 9, bench.Machine.Cycles);
        Assert.Equal(Cpum.Normal, bench.Read("CPUM"));
        Assert.Equal(bench.Address("woken") & 0xFFFF, bench.Read16(0x9FFC));
    }

    [Theory]
    [InlineData(Cpum.Normal | Cpum.Stop, 12)]
    [InlineData(Cpum.Slow | Cpum.Stop, 72)]
    public void Stop_freezes_the_clock_and_wakes_after_65536_cycles_of_the_mode_it_left(int mode, int ticksPerCycle)
    {
        var bench = Sleeping(mode, psw: 0x0F00).Apply("P1MD(P1MD8=1 P1MD6=1)");
        var cycles = bench.Machine.Cycles;
        bench.AssertNoInterruptFor("10ms");
        Assert.Equal(cycles, bench.Machine.Cycles);
        Assert.Equal((PinLevel.High, PinLevel.Low), (bench.Pin("P14").Level, bench.Pin("P13").Level));

        var edge = bench.Drive("P00", Drive.Low).Now;
        bench.RunTo(Bench.Entry);

        Assert.Equal((65_536 + 9) * ticksPerCycle, bench.Now - edge);
        Assert.Equal((mode & ~Cpum.Stop, 0x0010, 1), (bench.Read("CPUM"), bench.Read("IAGR"), bench.Read("WDICR")));
        Assert.Equal((PinLevel.Low, PinLevel.High), (bench.Pin("P14").Level, bench.Pin("P13").Level));
    }

    [Fact]
    public void A_request_that_the_psw_masks_wakes_the_chip_without_an_interrupt()
    {
        var bench = Sleeping(Cpum.Normal | Cpum.Halt, psw: 0);
        Assert.Equal(StopReason.For, bench.Run("1ms", bench.Address("woken")));

        bench.Drive("P00", Drive.Low).RunTo("idle").AssertNoInterruptFor("1ms");
    }

    [Fact]
    public void A_request_that_is_already_pending_wakes_at_once()
    {
        var bench = new Bench($"mov {Cpum.Slow | Cpum.Halt},d0; halt: mov d0,(CPUM)").Apply(
            "TM0UDICL(IR) TM0UDICH(IE)"
        );
        var start = bench.RunTo("halt").Machine.Cycles;

        Assert.Equal(start + 1, bench.RunTo("idle").Machine.Cycles);
    }

    [Theory]
    [InlineData(Cpum.Slow | Cpum.Halt)]
    [InlineData(Cpum.Slow | Cpum.Stop)]
    public void A_sleep_that_nothing_can_end_stops_a_run_without_a_time_limit(int mode)
    {
        var bench = new Bench($"mov {mode},d0; mov d0,(CPUM)", options: new MachineOptions());

        Assert.Equal(StopReason.Asleep, bench.Run(null, bench.Address("idle")));
        Assert.Equal(StopReason.For, bench.Run("1s"));
        Assert.Equal(["sleep-without-wake"], bench.Warnings);
        Assert.Equal(["sleep-wastes-power"], bench.Notes);
    }

    [Theory]
    [InlineData(Cpum.Normal | Cpum.Halt, null)]
    [InlineData(Cpum.Normal | Cpum.Stop, null)]
    [InlineData(Cpum.Normal | Cpum.Stop, "1000cycles")]
    public void Sync_that_no_enabled_group_listens_to_does_not_keep_such_a_run_going(int mode, string? limit)
    {
        var bench = new Bench($"mov {mode},d0; mov d0,(CPUM)", options: new MachineOptions()).Apply(
            "PCNT0(OSDPOFF) EXTMD=0AAA IQ0ICH(IE) OSDCICH(IE)"
        );

        Assert.Equal(StopReason.Asleep, bench.Run(limit, bench.Address("idle")));
    }

    [Theory]
    [InlineData(Cpum.Normal | Cpum.Halt)]
    [InlineData(Cpum.Normal | Cpum.Stop)]
    public void The_first_instruction_after_a_sleep_can_clear_the_request_that_ended_it(int mode)
    {
        var bench = new Bench($"mov {mode},d0; mov d0,(CPUM); movb d1,(IQ0ICL)")
            .Drive("P00", Drive.High)
            .Apply("EXTMD(IQ0TG=2) IQ0ICH(IE)");
        bench.Drive("P00", new Signal(Drive.High, Drive.Low, Start: 72_000, Width: 72, Period: 1000 * Millisecond));

        Assert.Equal(StopReason.Until, bench.Run(null, bench.Address("idle")));
        Assert.Equal(0, bench.Read("IQ0ICL"));
    }

    [Theory]
    [InlineData(Cpum.Normal & ~Cpum.WatchdogOff, 12)]
    [InlineData(Cpum.Slow & ~Cpum.WatchdogOff, 72)]
    public void The_watchdog_raises_an_nmi_after_one_period_and_again_after_the_next(int mode, int ticksPerCycle)
    {
        var bench = new Bench($"mov {mode},d0; mov d0,(CPUM)").RunTo("idle");
        var start = bench.Now;

        bench.RunTo(Bench.Entry);
        Assert.InRange((bench.Now - start) / ticksPerCycle, 65_536 + 8, 65_536 + 10);
        Assert.Equal((0x0004, 0x01), (bench.Read("IAGR"), bench.Read("WDICR")));

        bench.Run("1cycle");
        bench.AssertNoInterruptFor("65000cycles");
        Assert.Equal(StopReason.Until, bench.Run("600cycles", Bench.Entry));
    }

    [Fact]
    public void Clearing_the_watchdog_every_millisecond_keeps_it_quiet_and_rewriting_0_does_not()
    {
        var bench = new Bench();
        for (var i = 0; i < 50; i++)
            bench.Apply("CPUM(NWDEN) CPUM=0000").AssertNoInterruptFor("1ms");
        for (var i = 0; i < 4; i++)
            bench.Apply("CPUM=0000").AssertNoInterruptFor("1ms");

        Assert.Equal(StopReason.Until, bench.Apply("CPUM=0000").Run("1ms", Bench.Entry));
    }

    [Fact]
    public void The_watchdog_pauses_in_halt_and_goes_on_from_its_count()
    {
        var bench = new Bench(options: new MachineOptions { WatchdogCycles = 1000 }).Apply("TM0UDICH(IE) CPUM=0000");
        bench.AssertNoInterruptFor("600cycles");
        bench.Apply("CPUM(HALT)").AssertNoInterruptFor("5000cycles");

        bench.Apply("TM0UDICL(IR)").AssertNoInterruptFor("390cycles");
        Assert.Equal(StopReason.Until, bench.Run("30cycles", Bench.Entry));
        Assert.Equal(
            ["watchdog-control"],
            bench.Machine.Inferred.Where(name => name.StartsWith("watchdog", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void The_reset_pin_holds_the_chip_and_restarts_it_with_ram_kept()
    {
        var bench = new Bench("mov (0x8000),d0; add 1,d0; mov d0,(0x8000)").EnterNormalMode().RunTo("idle");
        bench.Apply("P2OUT=80 P2DIR=80 CPUM=0000");

        bench.Drive("P53", Drive.Low).AssertNoInterruptFor("50ms");
        Assert.Equal((0x080000u, PinLevel.Floating), (bench.Cpu.Pc, bench.Pin("P27").Level));

        bench.Drive("P53", Drive.PullUp).RunTo("idle");
        Assert.Equal((2, Cpum.Slow, 2.0), (bench.Read16(0x8000), bench.Read("CPUM"), bench.MeasureMegahertz()));
    }

    [Fact]
    public void P50_shows_sysclk()
    {
        var bench = new Bench().Apply("P5MD=01");
        var changes = 0;
        bench.Pin("P50").Watch(() => changes++).IsOn = true;
        int RisesInAMillisecond()
        {
            changes = 0;
            bench.RunToTick(bench.Now + Millisecond);
            return changes / 2;
        }

        Assert.Equal(2_000, RisesInAMillisecond());
        bench.EnterNormalMode();
        Assert.Equal(12_000, RisesInAMillisecond());
    }

    [Theory]
    [InlineData("CPUM(NWDEN OSC1)", "undefined-power-mode")]
    [InlineData("TM0UDICH(IE) CPUM(NWDEN STOP HALT OSC1 OSC0)", "undefined-power-mode")]
    [InlineData("CPUM(NWDEN) PCNT0(PLLPOFF)", "pll-changed-in-normal")]
    [InlineData("PCNT0(PLLPOFF) CPUM(NWDEN)", "normal-without-pll")]
    [InlineData("PCNT0(PLLPOFF) PCNT0=0000 CPUM(NWDEN)", null)]
    [InlineData("PCNT2(TEST=1)", "test-bits")]
    [InlineData("TM0UDICH(IE) WDICR(ID) CPUM(NWDEN STOP OSC1 OSC0)", "watchdog-flag-at-stop")]
    public void Misuse_is_warned_of(string writes, string? warning) =>
        Assert.Equal(warning, new Bench().Apply(writes).Warnings.SingleOrDefault());

    [Theory]
    [InlineData("", "watchdog-flag-at-stop")]
    [InlineData("sub d0,d0; movb d0,(WDICR)", null)]
    public void The_watchdog_flag_must_be_cleared_after_stop(string afterWaking, string? warning)
    {
        var bench = Sleeping(Cpum.Normal | Cpum.Stop, psw: 0, afterWaking).Drive("P00", Drive.Low);
        bench.Run("20ms");

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    [Theory]
    [InlineData("HALT"), InlineData("STOP")]
    public void A_debugger_that_ends_a_sleep_restarts_the_watchdog_and_lowers_the_stop_pin(string sleep)
    {
        var bench = new Bench().Apply($"P1MD(P1MD8=1) CPUM({sleep})");
        bench.AssertNoInterruptFor("10ms");

        bench.Apply("CPUM=0000").RunTo(Bench.Entry);
        Assert.Equal((0x04, PinLevel.Low), (bench.Read("IAGR"), bench.Pin("P14").Level));
    }

    /// <summary>A chip that has just gone to sleep, with a falling edge on IRQ0 enabled.</summary>
    private static Bench Sleeping(int mode, int psw, string afterWaking = "")
    {
        var awakeMode = mode & ~(Cpum.Halt | Cpum.Stop);
        var bench = new Bench(
            $"mov {awakeMode},d0; mov d0,(CPUM); or {psw},psw; "
                + $"mov {mode},d0; sleep: mov d0,(CPUM); woken: nop; {afterWaking}"
        );
        bench.Drive("P00", Drive.High).Apply("EXTMD(IQ0TG=2) IQ0ICL=00 IQ0ICH(LV=5 IE)").RunTo("sleep").Run("1cycle");
        return bench;
    }
}
