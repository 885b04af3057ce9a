using Mn102.Emulation.Chip;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

public class PwmTests
{
    private const string Pwm0OnP15 = "P1PUP=20 P1MD(P1MD10=1)";

    [Theory]
    [InlineData(0x00, 16)]
    [InlineData(0x7F, 2048)]
    [InlineData(0xFE, 4080)]
    [InlineData(0xFF, 4096)]
    public void The_low_time_is_16_cycles_for_each_step(int value, int low)
    {
        var bench = Normal().Apply(Pwm0OnP15).Write("PWM0", value);

        Assert.Equal(low, Enumerable.Range(0, 4096).Count(_ => bench.Wait(1).Pin("P15").Level == PinLevel.Low));
        Assert.Empty(bench.Wait(10).Warnings);
    }

    [Fact]
    public void Without_a_pull_up_the_pin_floats_for_the_rest()
    {
        var bench = Normal().Apply("P2MD(P2MD6) P2DIR=00 P2PUP=00 PWM6=003F");
        var levels = Enumerable.Range(0, 4096).Select(_ => bench.Wait(1).Pin("P23").Level).ToList();

        Assert.Equal(
            (1024, 3072),
            (levels.Count(level => level == PinLevel.Low), levels.Count(level => level == PinLevel.Floating))
        );
        Assert.Equal(["no-pull-up"], bench.Warnings);
    }

    [Fact]
    public void The_period_falls_from_slow_to_normal_mode()
    {
        var bench = new Bench().Apply($"{Pwm0OnP15} PWM0=007F");
        var trace = bench.Trace("P15");
        bench.Run("10ms");
        Assert.Equal(2048, (trace.Rises[^1] - trace.Rises[^2]) / 12);

        bench.Apply("CPUM(NWDEN OSC0)").EnterNormalMode().Run("2ms");
        Assert.Equal(341.3, (trace.Rises[^1] - trace.Rises[^2]) / 12, precision: 1);
    }

    [Fact]
    public void The_gate_freezes_counter_and_level()
    {
        var bench = Normal().Apply($"{Pwm0OnP15} PWM0=007F");
        var trace = bench.Trace("P15");
        bench.Wait(3000).Apply("PCNT2(PWMOFF)").Wait(9999).Apply("PCNT2=0000").Wait(4000);

        Assert.Equal([2048 + 10_000, 2048], trace.Gaps);
    }

    [Fact]
    public void A_value_written_behind_the_gate_waits_for_it_to_open()
    {
        var bench = Normal()
            .Apply($"{Pwm0OnP15} PWM0=0000")
            .Wait(2000)
            .Apply("PCNT2(PWMOFF) PWM0=00FF PCNT2(P7P8CNT PWMOFF)");
        Assert.Equal(PinLevel.High, bench.Wait(100).Pin("P15").Level);

        Assert.Equal(PinLevel.Low, bench.Apply("PCNT2=0000").Pin("P15").Level);
    }
}
