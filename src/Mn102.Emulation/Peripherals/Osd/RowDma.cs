using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>How far one layer has got in this field.</summary>
internal struct LayerProgress
{
    /// <summary>The row to fetch next and its place; no place once the layer has ended.</summary>
    [SavedAs("NextIndex")]
    public int NextIndex;

    [SavedAs("NextPlacement")]
    public RowPlacement? NextPlacement;

    /// <summary>Fetched, and waiting for the beam to reach it.</summary>
    [SavedAs("Waiting")]
    public OsdRow? Waiting;

    [SavedAs("LastColor")]
    public ushort? LastColor;

    [SavedAs("WantsFetch")]
    public bool WantsFetch;

    /// <summary>The transfer under way ends with this layer's interrupt.</summary>
    [SavedAs("InterruptsAtEnd")]
    public bool InterruptsAtEnd;
}

internal sealed class RowDmaState
{
    /// <summary>By <see cref="Layer"/>.</summary>
    [SavedAs("Layers")]
    public readonly LayerProgress[] Layers = new LayerProgress[2];

    /// <summary>The scan line on which the transfer under way was asked for; 0 for one from the field before.</summary>
    [SavedAs("RequestLine")]
    public int RequestLine;
}

/// <summary>
/// Fetches each row while the one above it starts, stopping the CPU meanwhile (manual p.191). Both layers do so
/// whenever the display is on, shown or not.
/// </summary>
internal sealed class RowDma : Peripheral<RowDmaState>
{
    private const int CyclesAfterHsync = 12,
        CyclesPerWord = 4,
        CyclesBetweenLayers = 5;

    private readonly VramLayer[] _layers;
    private readonly InterruptLine[] _interrupts;
    private readonly TextCodes _codes;
    private readonly Beam _beam;
    private readonly CpuStall _stall;
    private readonly Alarm _transferStarts,
        _transferEnds;

    public RowDma(
        ChipServices chip,
        Memory memory,
        TextCodes codes,
        Beam beam,
        InterruptController interrupts,
        CpuStall stall
    )
        : base(chip, savedAs: "RowDma")
    {
        _layers = [VramLayer.Text(Registers, memory, Log), VramLayer.Graphics(Registers, memory, Log)];
        _interrupts = [interrupts["OSDC"], interrupts["OSDG"]];
        _codes = codes;
        _beam = beam;
        _stall = stall;
        _transferStarts = CreateAlarm("transferStarts", StartTransfer);
        _transferEnds = CreateAlarm("transferEnds", EndTransfer);
        beam.LineReached += BeginLine;
    }

    public event Action<Layer, OsdRow>? RowStarted;

    /// <summary>A transfer begins, and stops the CPU for so many cycles.</summary>
    public event Action<Layer, OsdRow, int>? Fetching;

    /// <summary>The row that has been fetched but has not started.</summary>
    public OsdRow? Waiting(Layer layer) => State.Layers[(int)layer].Waiting;

    /// <summary>Latches the places of the first rows.</summary>
    public void BeginField(bool isDisplayOn)
    {
        for (var i = 0; i < _layers.Length; i++)
        {
            State.Layers[i] = new LayerProgress
            {
                NextPlacement = isDisplayOn ? _layers[i].FirstPlacement : null,
                InterruptsAtEnd = State.Layers[i].InterruptsAtEnd,
            };
        }

        State.RequestLine = 0;
        _beam.Await(isDisplayOn ? 1 : null);
    }

    private void BeginLine(int line)
    {
        for (var i = 0; i < _layers.Length; i++)
        {
            ref var layer = ref State.Layers[i];
            var starting = layer.Waiting?.Placement.Top == line ? layer.Waiting : null;
            if (starting is not null || line == 1)
            {
                layer.Waiting = null;
                layer.WantsFetch = layer.NextPlacement is not null;
            }
            if (starting is not null)
                RowStarted?.Invoke((Layer)i, starting);
        }

        if (!_transferStarts.IsSet && !_transferEnds.IsSet)
        {
            State.RequestLine = line;
            StartAfter(CyclesAfterHsync);
        }

        AwaitRowBelow(line);
    }

    /// <summary>A row whose position the beam has passed never starts.</summary>
    private void AwaitRowBelow(int line)
    {
        int? next = null;
        foreach (ref var layer in State.Layers.AsSpan())
        {
            if (layer.Waiting?.Placement.Top is { } top && top > line && !(next < top))
                next = top;
        }

        _beam.Await(next);
    }

    /// <summary>Text goes first.</summary>
    private int NextWanted() => Array.FindIndex(State.Layers, layer => layer.WantsFetch);

    private void StartAfter(int cycles)
    {
        if (NextWanted() >= 0)
            _transferStarts.SetAtCycle(Scheduler.Clock.CycleFrom(Scheduler.Now) + cycles);
    }

    private void StartTransfer()
    {
        // A VSYNC since the request has withdrawn it.
        var index = NextWanted();
        if (index < 0)
            return;

        ref var layer = ref State.Layers[index];
        var fetched = _layers[index].Fetch(layer.NextIndex++, layer.NextPlacement!.Value, layer.LastColor);
        layer.Waiting = fetched.Row;
        layer.NextPlacement = fetched.Next;
        layer.InterruptsAtEnd = fetched.RequestsInterrupt;
        layer.WantsFetch = false;
        if ((Layer)index == Layer.Text)
            layer.LastColor = _codes.LastColorIn(fetched.Row);

        var cycles = CyclesPerWord * fetched.WordsRead;
        _stall.Add(cycles);
        Fetching?.Invoke((Layer)index, fetched.Row, cycles);
        _transferEnds.SetAtCycle(Scheduler.Cycle + cycles);
        AwaitRowBelow(_beam.Position.Line);
    }

    private void EndTransfer()
    {
        for (var i = 0; i < _layers.Length; i++)
        {
            if (State.Layers[i].InterruptsAtEnd)
                _interrupts[i].Request();
            State.Layers[i].InterruptsAtEnd = false;
        }

        if (State.RequestLine > 0 && _beam.Position.Line > State.RequestLine)
        {
            Log.Warn(
                OsdWarnings.DmaOverrun,
                $"the next HSYNC came before the rows asked for on scan line {State.RequestLine} had been fetched, which may break them; "
                    + $"run in NORMAL mode, or use fewer words"
            );
        }

        StartAfter(CyclesBetweenLayers);
    }
}
