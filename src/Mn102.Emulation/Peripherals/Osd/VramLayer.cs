using Mn102.Emulation.Bus;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>What one DMA transfer brings in.</summary>
/// <param name="Row">The row itself.</param>
/// <param name="WordsRead">The length of the transfer.</param>
/// <param name="Next">Where the following row goes; null if this one ends the layer.</param>
/// <param name="RequestsInterrupt">The INT bit of its last word.</param>
internal readonly record struct FetchedRow(OsdRow Row, int WordsRead, RowPlacement? Next, bool RequestsInterrupt);

/// <summary>
/// Reads the rows of the text or the graphics layer out of RAM. Both grow downwards from an end address (manual p.169).
/// </summary>
internal sealed class VramLayer
{
    private const int MaxRows = 64;
    private const int PositionWords = 2;
    private const int LowestEnd = 0x9010,
        EndStep = 0x10;

    private readonly string _name;
    private readonly Memory _memory;
    private readonly RunLog _log;
    private readonly Field _end,
        _firstX,
        _firstWidth,
        _firstTop,
        _firstHeight,
        _firstIgnoresShutters;
    private readonly CodeWordDefinition _horizontal,
        _vertical;
    private readonly BitField _horizontalId,
        _x,
        _width,
        _ignoresShutters,
        _verticalId,
        _top,
        _height,
        _isLast,
        _interrupts;
    private readonly Func<(int Stride, int MaxWords)> _rowSize;

    private VramLayer(
        string name,
        char prefix,
        Func<(int, int)> rowSize,
        RegisterBus registers,
        Memory memory,
        RunLog log
    )
    {
        _name = name;
        _rowSize = rowSize;
        _memory = memory;
        _log = log;
        Register across = registers.Claim($"{prefix}IHP"),
            down = registers.Claim($"{prefix}IVP");
        _end = registers.Claim("RAMEND")[$"{prefix}RAMEND"];
        _firstX = across[$"{prefix}IHP"];
        _firstWidth = across[$"{prefix}IHSZ"];
        _firstIgnoresShutters = across[$"{prefix}ISHT"];
        _firstTop = down[$"{prefix}IVP"];
        _firstHeight = down[$"{prefix}IVSZ"];
        _horizontal = registers.Map.CodeWord($"{prefix}HP");
        _vertical = registers.Map.CodeWord($"{prefix}VP");
        _horizontalId = _horizontal.IdField;
        _x = _horizontal["HP"];
        _width = _horizontal["HSZ"];
        _ignoresShutters = _horizontal["SHT"];
        _verticalId = _vertical.IdField;
        _top = _vertical["VP"];
        _height = _vertical["VSZ"];
        _isLast = _vertical["LAST"];
        _interrupts = _vertical["INT"];
    }

    public RowPlacement FirstPlacement =>
        new(_firstX.Value, _firstWidth.Value + 1, _firstTop.Value, _firstHeight.Value, _firstIgnoresShutters.IsSet);

    public static VramLayer Text(RegisterBus registers, Memory memory, RunLog log) =>
        new("text", 'C', () => (0x50, 40), registers, memory, log);

    public static VramLayer Graphics(RegisterBus registers, Memory memory, RunLog log)
    {
        var isExtended = registers.Claim("OSD2")["GEXTE"];
        return new("graphics", 'G', () => isExtended.IsSet ? (0x40, 30) : (0x28, 20), registers, memory, log);
    }

    /// <summary>Copies row <paramref name="index"/>, counted from 0.</summary>
    public FetchedRow Fetch(int index, RowPlacement placement, ushort? inheritedColor)
    {
        if (index == 0)
        {
            _log.RelyOn(_horizontal);
            _log.RelyOn(_vertical);
        }

        var (stride, maxWords) = _rowSize();
        var address = LowestEnd + (_end.Value * EndStep) - (stride * index) - 2;
        ushort Word(int number) => _memory.WordAt(address - (2 * number));

        // The two position words share an ID, so only their order tells them apart.
        var count = 0;
        while (count < maxWords && _horizontalId.Get(Word(count)) != _horizontal.Id)
            count++;
        var row = new OsdRow(address, placement, new ushort[count], inheritedColor);
        for (var i = 0; i < count; i++)
            row.Words[i] = Word(i);

        int hp = Word(count),
            vp = Word(count + 1);
        var isComplete = count + PositionWords <= maxWords;
        if (!isComplete || _verticalId.Get(vp) != _vertical.Id)
            WarnOfMissingEnd(index, address, maxWords);
        if (!isComplete)
            return new FetchedRow(row, maxWords, Next: null, RequestsInterrupt: false);

        var next = new RowPlacement(
            _x.Get(hp),
            _width.Get(hp) + 1,
            _top.Get(vp),
            _height.Get(vp),
            _ignoresShutters.IsSet(hp)
        );
        var isLast = _isLast.IsSet(vp) || index == MaxRows - 1;
        CheckEnd(row, hp, vp, isLast);
        return new FetchedRow(row, count + PositionWords, isLast ? null : next, _interrupts.IsSet(vp));
    }

    private void CheckEnd(OsdRow row, int hp, int vp, bool isLast)
    {
        var (x, _, top, _, _) = row.Placement;

        // LAST lies in a bit that the horizontal word does not use, which is all that can give a swap away.
        if ((hp & _isLast.Mask & ~(_x.Mask | _width.Mask | _ignoresShutters.Mask)) != 0)
        {
            _log.Warn(
                OsdWarnings.WordOrder,
                _horizontal.Name,
                $"the {_name} row at 0x{row.Address:X4} has LAST in its first position word; "
                    + $"put {_horizontal.Name} before {_vertical.Name}"
            );
        }
        else if (isLast && !_isLast.IsSet(vp))
        {
            _log.Warn(
                OsdWarnings.LastRow,
                _vertical.Name,
                $"the {_name} layer goes on past its {MaxRows} rows; set LAST in the last"
            );
        }
        else if (isLast && (_x.Get(hp) >= x || _top.Get(vp) >= top) && x > 0 && top >= RowChecks.LowestTop)
        {
            _log.Warn(
                OsdWarnings.LastRow,
                _name,
                $"the last {_name} row, at 0x{row.Address:X4}, ends with positions {_x.Get(hp)} and {_top.Get(vp)}; "
                    + $"make them smaller than its own, {x} and {top}"
            );
        }
    }

    private void WarnOfMissingEnd(int index, int address, int maxWords) =>
        _log.Warn(
            OsdWarnings.UnterminatedRow,
            _name,
            $"{_name} row {index + 1}, from 0x{address:X4} down, has no {_horizontal.Name} and {_vertical.Name} pair in its {maxWords} words; "
                + $"end every row with them, and give even an unused layer one row with LAST set"
        );
}
