using Mn102.Emulation.Peripherals.Timers;

namespace Mn102.Tests.Peripherals;

public class Counter16Tests
{
    [Fact]
    public void An_edge_that_only_the_next_period_has_is_foreseen()
    {
        // Both matches come at 100, where the reset wins. Only the buffered values, after the wrap, set the output.
        var counter = new Counter16
        {
            IsEnabled = true,
            Compares = true,
            IsBuffered = true,
            WorkingA = 100,
            WorkingB = 100,
            A = 10,
            B = 20,
        };

        Assert.Equal(0x10000 + 20 + 1, counter.RunTo(CounterEvents.OutputA));
    }
}
