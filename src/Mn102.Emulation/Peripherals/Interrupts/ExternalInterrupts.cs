using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>The pins IRQ0 to IRQ5 and their triggers in EXTMD. They need no clock, so they work in STOP too.</summary>
internal sealed class ExternalInterrupts : Peripheral
{
    private const int Count = 6;

    private readonly Channel[] _channels = new Channel[Count];

    public ExternalInterrupts(ChipServices chip, InterruptController interrupts, PortMultiplexer ports)
        : base(chip, savedAs: "ExternalInterrupts")
    {
        var triggers = Registers.Claim("EXTMD");
        triggers.Written += _ => OnTriggersWritten();
        foreach (var n in Enumerable.Range(0, Count))
        {
            var input = ports.ConnectInput(PinFunction.IRQ0 + n, before => OnPinChanged(_channels[n], before));
            var channel = new Channel(PinFunction.IRQ0 + n, input, interrupts[$"IQ{n}"], triggers[$"IQ{n}TG"]);
            _channels[n] = channel;

            channel.Line.IsSourceActive = () => input.IsConnected && input.Pin.MayChange;
            channel.Line.Requested.Register.Written += _ => FollowLevel(channel);
            channel.Line.Enabled!.Value.Register.Written += _ => OnEnableWritten(channel, ports);
        }
    }

    /// <summary>The values of EXTMD.IQnTG.</summary>
    private enum Trigger
    {
        LowLevel,
        BothEdges,
        FallingEdge,
        RisingEdge,
    }

    public override void Start() => Array.ForEach(_channels, FollowLevel);

    private static void OnPinChanged(Channel channel, PinLevel before)
    {
        if (channel.Input.IsEdgeFrom(before) && TriggersOn(channel.Trigger, isRise: channel.Input.IsHigh))
            channel.Line.Request();
        FollowLevel(channel);
    }

    private static bool TriggersOn(Trigger trigger, bool isRise) =>
        trigger switch
        {
            Trigger.BothEdges => true,
            Trigger.FallingEdge => !isRise,
            Trigger.RisingEdge => isRise,
            _ => false,
        };

    /// <summary>A low level requests again for as long as it lasts, so its request cannot be cleared.</summary>
    private static void FollowLevel(Channel channel)
    {
        var isLevel = channel.Trigger == Trigger.LowLevel;
        if (isLevel && channel.Input.Level == PinLevel.Low)
            channel.Line.Request();

        // Once a level has made its request, the pin can change nothing until software clears that.
        var awaitsClearing = isLevel && channel.Line.Requested.IsSet;
        channel.Input.Listen(!awaitsClearing);
    }

    private void OnTriggersWritten()
    {
        Log.RelyOn(InterruptAssumptions.ExternalTriggers);
        foreach (var channel in _channels)
        {
            FollowLevel(channel);
            if (channel.Trigger != Trigger.BothEdges)
                continue;
            Log.Warn(
                InterruptWarnings.UncertainTrigger,
                channel.TriggerField.Bits.Name,
                $"{channel.TriggerField} = 1 is taken as both edges, but means high level on a related chip; "
                    + $"prefer 2 (falling) or 3 (rising)"
            );
        }
    }

    private void OnEnableWritten(Channel channel, PortMultiplexer ports)
    {
        if (channel.Line.Enabled is not { IsSet: true })
            return;
        Log.RelyOn(InterruptAssumptions.ExternalTriggers);
        var pin = channel.Input.Pin;
        if (!channel.Input.IsConnected)
        {
            ports.WarnUnlessRouted(channel.Function, "its interrupt cannot be triggered");
        }
        else if (channel.Input.Level == PinLevel.Floating)
        {
            Log.Warn(
                PortWarnings.FloatingPin,
                pin.Name,
                $"{channel.Function} is enabled while nothing drives {pin}; turn on its pull-up first"
            );
        }
    }

    private sealed record Channel(PinFunction Function, PinInput Input, InterruptLine Line, Field TriggerField)
    {
        public Trigger Trigger => (Trigger)TriggerField.Value;
    }
}
