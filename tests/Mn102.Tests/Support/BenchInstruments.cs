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

    /// <summary>A bench in NORMAL mode, with these board parts in the syntax of a board file.</summary>
    public static Bench Normal(string parts = "") => new Bench(options: WithParts(parts)).EnterNormalMode();

    /// <summary>Lets the cycles pass without running the CPU.</summary>
    public static Bench Wait(this Bench bench, long cycles)
    {
        bench.Machine.Device.Scheduler.AdvanceCycles(cycles);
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

    /// <summary>Records the edges of a pin from now on.</summary>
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
    public static bool IsRequested(this Bench bench, string group)
    {
        var (register, request) = RegisterNames.Find(group + "ICL.IR");
        return request.IsSet(bench.Machine.Peek(register.Address, 1)[0]);
    }

    public static Bench ClearRequest(this Bench bench, string group) => bench.Write8(group + "ICL", 0);

    /// <summary>Whether the request was set. It is cleared either way.</summary>
    public static bool TakeRequest(this Bench bench, string group)
    {
        var wasSet = bench.IsRequested(group);
        bench.ClearRequest(group);
        return wasSet;
    }

    /// <summary>Waits until the request is set, and returns the cycles that took. The request stays set.</summary>
    public static int WaitUntilRequested(this Bench bench, string group, int limit = 2_000_000)
    {
        var (register, request) = RegisterNames.Find(group + "ICL.IR");
        var cycles = 0;
        while (!request.IsSet(bench.Machine.Peek(register.Address, 1)[0]))
        {
            if (cycles == limit)
                Assert.Fail($"{group} is not requested within {limit} cycles.");
            bench.Wait(1);
            cycles++;
        }

        return cycles;
    }

    /// <summary>The cycles until the request is set. Clearing it afterwards takes one more.</summary>
    public static int AwaitRequest(this Bench bench, string group, int limit = 2_000_000)
    {
        var cycles = bench.WaitUntilRequested(group, limit);
        bench.ClearRequest(group);
        return cycles;
    }

    /// <summary>The cycles from one request to the next.</summary>
    public static int RequestPeriod(this Bench bench, string group)
    {
        bench.ClearRequest(group).AwaitRequest(group);
        return 1 + bench.AwaitRequest(group);
    }
}
