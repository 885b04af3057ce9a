using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>How far one layer has got in this field.</summary>
internal sealed class LayerProgress
{
    /// <summary>The row to fetch next and its place; no place once the layer has ended.</summary>
    public int NextIndex;
    public RowPlacement? NextPlacement;

    /// <summary>Fetched, and waiting for the beam to reach it.</summary>
    public OsdRow? Waiting;

    public ushort? LastColor;
    public bool WantsFetch;

    /// <summary>The transfer under way ends with this layer's interrupt.</summary>
    public bool InterruptsAtEnd;
}

internal sealed class RowDmaState
{
    /// <summary>Text, then graphics.</summary>
    public readonly LayerProgress[] Layers = [new(), new()];
}

/// <summary>
/// Fetches each row while the one above it starts, stopping the CPU meanwhile (manual p.191). Both layers do so whenever the
/// display is on, shown or not.
/// </summary>
internal sealed class RowDma : Peripheral<RowDmaState>
{
    private const int Text = 0;
    private const int CyclesAfterHsync = 12, CyclesPerWord = 4, CyclesBetweenLayers = 5;

    private readonly VramLayer[] _layers;
    private readonly InterruptLine[] _interrupts;
    private readonly TextCodes _codes;
    private readonly CpuStall _stall;
    private readonly Alarm _transferStarts, _transferEnds;

    public RowDma(ChipServices chip, Memory memory, TextCodes codes, InterruptController interrupts, CpuStall stall)
        : base(chip)
    {
        _layers = [VramLayer.Text(Registers, memory, Log), VramLayer.Graphics(Registers, memory, Log)];
        _interrupts = [interrupts["OSDC"], interrupts["OSDG"]];
        (_codes, _stall) = (codes, stall);
        _transferStarts = CreateAlarm(StartTransfer);
        _transferEnds = CreateAlarm(EndTransfer);
    }

    /// <summary>The text row that has been fetched but has not started.</summary>
    public OsdRow? WaitingText => State.Layers[Text].Waiting;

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
    }

    /// <summary>Returns the text row that starts on this scan line, if one does.</summary>
    public OsdRow? BeginLine(int line)
    {
        OsdRow? startingText = null;
        foreach (var layer in State.Layers)
        {
            var starts = layer.Waiting?.Placement.Top == line;
            if (starts && layer == State.Layers[Text]) startingText = layer.Waiting;
            if (starts) layer.Waiting = null;
            if (starts || line == 1) layer.WantsFetch = layer.NextPlacement is not null;
        }

        if (!_transferStarts.IsSet && !_transferEnds.IsSet) StartAfter(CyclesAfterHsync);
        return startingText;
    }

    /// <summary>Text goes first.</summary>
    private int NextWanted() => Array.FindIndex(State.Layers, layer => layer.WantsFetch);

    private void StartAfter(int cycles)
    {
        if (NextWanted() >= 0) _transferStarts.SetAtCycle(Scheduler.Clock.CycleFrom(Scheduler.Now) + cycles);
    }

    private void StartTransfer()
    {
        // A VSYNC since the request has withdrawn it.
        var index = NextWanted();
        if (index < 0) return;

        var layer = State.Layers[index];
        var fetched = _layers[index].Fetch(layer.NextIndex++, layer.NextPlacement!.Value, layer.LastColor);
        (layer.Waiting, layer.NextPlacement, layer.InterruptsAtEnd) = (fetched.Row, fetched.Next, fetched.RequestsInterrupt);
        layer.WantsFetch = false;
        if (index == Text) layer.LastColor = _codes.LastColorIn(fetched.Row);

        var cycles = CyclesPerWord * fetched.WordsRead;
        _stall.Add(cycles);
        _transferEnds.SetAtCycle(Scheduler.Cycle + cycles);
    }

    private void EndTransfer()
    {
        for (var i = 0; i < _layers.Length; i++)
        {
            if (State.Layers[i].InterruptsAtEnd) _interrupts[i].Request();
            State.Layers[i].InterruptsAtEnd = false;
        }

        StartAfter(CyclesBetweenLayers);
    }
}
