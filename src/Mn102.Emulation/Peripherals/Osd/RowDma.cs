using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>How far one layer has got in this field.</summary>
internal struct LayerProgress
{
    /// <summary>The row to fetch next, counted from 0.</summary>
    [SavedAs("NextIndex")]
    public int NextIndex;

    /// <summary>Where that row goes. It is null once the layer has ended.</summary>
    [SavedAs("NextPlacement")]
    public RowPlacement? NextPlacement;

    /// <summary>The row that has been fetched, and waits for the beam to reach it.</summary>
    [SavedAs("Waiting")]
    public OsdRow? Waiting;

    /// <summary>The last COL word so far, which the next row inherits in caption mode.</summary>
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
/// The DMA that copies rows from VRAM into the OSD (manual p.191). It stays one row ahead of the beam in each of the
/// text and graphics layers, whenever the display is on and even if the layer is not shown.
/// <para>
/// The first row is fetched on scan line 1, and takes its position from registers. It then waits. When the beam reaches
/// it, the row <i>starts</i>, and the next one is fetched. Each row ends with two words that give the position of the
/// next. A transfer begins some cycles after HSYNC and stops the CPU while it lasts. If both layers want one, text goes
/// first. A row can ask for the layer's interrupt at the end of its transfer.
/// </para>
/// </summary>
internal sealed class RowDma : Peripheral<RowDmaState>
{
    private const int CyclesAfterHsync = 12;
    private const int CyclesPerWord = 4;
    private const int CyclesBetweenLayers = 5;

    private readonly VramLayer[] _layers;
    private readonly InterruptLine[] _interrupts;
    private readonly TextCodes _codes;
    private readonly Beam _beam;
    private readonly CpuStall _stall;
    private readonly Alarm _transferStarts;
    private readonly Alarm _transferEnds;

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

    /// <summary>Latches the positions of the first rows.</summary>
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

    /// <summary>
    /// Waits for the nearest row below a line. A row whose position the beam has passed never starts.
    /// </summary>
    private void AwaitRowBelow(int line)
    {
        int? next = null;
        foreach (ref var layer in State.Layers.AsSpan())
        {
            if (layer.Waiting?.Placement.Top is { } top && top > line)
                next = Math.Min(top, next ?? top);
        }

        _beam.Await(next);
    }

    /// <summary>The first layer that wants a transfer, or -1 if neither does.</summary>
    private int LayerToFetch() => Array.FindIndex(State.Layers, layer => layer.WantsFetch);

    private void StartAfter(int cycles)
    {
        if (LayerToFetch() >= 0)
            _transferStarts.SetAtCycle(Scheduler.Clock.CycleFrom(Scheduler.Now) + cycles);
    }

    private void StartTransfer()
    {
        // A VSYNC since the request has withdrawn it.
        var index = LayerToFetch();
        if (index < 0)
            return;

        ref var layer = ref State.Layers[index];
        var fetched = _layers[index].Fetch(layer.NextIndex, layer.NextPlacement!.Value, layer.LastColor);
        layer.NextIndex++;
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
                $"the next HSYNC came before the rows asked for on scan line {State.RequestLine} had been fetched, "
                    + $"which may break them; run in NORMAL mode, or use fewer words"
            );
        }

        StartAfter(CyclesBetweenLayers);
    }
}
