using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Setup;
using Mn102.Emulation.Time;

namespace Mn102.Tests.Support;

/// <summary>The edges of a pin, in cycles of NORMAL mode.</summary>
internal sealed class Trace : List<(double Cycle, bool IsHigh)>
{
    public double[] Times => [.. this.Select(edge => edge.Cycle)];

    public double[] Gaps => [.. Times.Zip(Times.Skip(1), (first, second) => second - first)];

    public double[] Rises => [.. this.Where(edge => edge.IsHigh).Select(edge => edge.Cycle)];

    public double[] Pulses(bool high) => [.. Gaps.Where((_, index) => this[index].IsHigh == high)];

    public bool At(double cycle) => FindLast(edge => edge.Cycle <= cycle).IsHigh;
}

/// <summary>For tests of peripherals, in which the CPU stands by and time moves cycle by cycle.</summary>
internal static class BenchInstruments
{
    public static MachineOptions WithParts(string parts) =>
        new() { Board = BoardFile.Parse("test.yaml", $"parts: {{ {parts} }}") };

    public static Bench Normal(string parts = "") => new Bench(options: WithParts(parts)).EnterNormalMode();

    public static Bench Wait(this Bench bench, long cycles)
    {
        bench.Machine.Host.Scheduler.AdvanceCycles(cycles);
        return bench;
    }

    public static Bench Set(this Bench bench, string pin, bool isHigh) =>
        bench.Drive(pin, isHigh ? Drive.High : Drive.Low);

    public static Bench Pulse(this Bench bench, string pin, int times = 1)
    {
        for (var i = 0; i < times; i++)
            bench.Set(pin, true).Wait(4).Set(pin, false).Wait(4);
        return bench;
    }

    public static Trace Trace(this Bench bench, string name)
    {
        var trace = new Trace();
        var pin = bench.Pin(name);
        var wasHigh = pin.Level == PinLevel.High;
        pin.Watch(() =>
        {
            var isHigh = pin.Level == PinLevel.High;
            if (isHigh != wasHigh)
                trace.Add((bench.Cycle(), isHigh));
            wasHigh = isHigh;
        }).IsOn = true;
        return trace;
    }

    public static double Cycle(this Bench bench) => (double)bench.Now / Ticks.PerNormalCycle;

    /// <summary>Whether the IR bit of an interrupt group is set. A group goes by its prefix, such as "TM0UD".</summary>
    public static bool IsRequested(this Bench bench, string group) => bench.IsRequested(RequestAddress(group));

    public static Bench ClearRequest(this Bench bench, string group) => bench.Write8(RequestAddress(group), 0);

    public static bool TakeRequest(this Bench bench, string group) => bench.TakeRequest(RequestAddress(group));

    public static int AwaitRequest(this Bench bench, string group, int limit = 2_000_000) =>
        bench.AwaitRequest(RequestAddress(group), limit);

    public static int RequestPeriod(this Bench bench, string group) => bench.RequestPeriod(RequestAddress(group));

    public static bool IsRequested(this Bench bench, int icl) => (bench.Machine.Peek(icl, 1)[0] & 0x10) != 0;

    /// <summary>Whether the request was set. It is cleared either way.</summary>
    public static bool TakeRequest(this Bench bench, int icl)
    {
        var wasSet = bench.IsRequested(icl);
        bench.Write8(icl, 0);
        return wasSet;
    }

    /// <summary>The cycles until the request is set, after which it is cleared.</summary>
    public static int AwaitRequest(this Bench bench, int icl, int limit = 2_000_000)
    {
        var cycles = 0;
        while (!bench.IsRequested(icl))
        {
            Assert.True(cycles < limit, $"no request at {icl:X4}");
            bench.Wait(1);
            cycles++;
        }

        bench.Write8(icl, 0);
        return cycles;
    }

    /// <summary>The cycles from one request to the next.</summary>
    public static int RequestPeriod(this Bench bench, int icl)
    {
        bench.Write8(icl, 0).AwaitRequest(icl);
        return 1 + bench.AwaitRequest(icl);
    }

    private static int RequestAddress(string group) => RegisterNames.AddressOf(group + "ICL");
}
