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
/// Reads the rows of the text or the graphics layer out of RAM. Both grow downwards from an end address, with a fixed
/// stride from row to row (manual p.169). A row is its code words, and then two position words that place the next row:
/// a horizontal one (CHP or GHP) and a vertical one (CVP or GVP). The names of the text layer's registers and words
/// begin with C, and those of the graphics layer with G.
/// </summary>
internal sealed class VramLayer
{
    private const int MaxRows = 64;
    private const int PositionWords = 2;
    private const int LowestEnd = 0x9010;
    private const int EndStep = 0x10;

    private static readonly RowSize TextRow = new(StrideBytes: 0x50, MaxWords: 40);
    private static readonly RowSize GraphicsRow = new(StrideBytes: 0x28, MaxWords: 20);
    private static readonly RowSize ExtendedGraphicsRow = new(StrideBytes: 0x40, MaxWords: 30);

    private readonly string _name;
    private readonly Memory _memory;
    private readonly RunLog _log;
    private readonly Field _end;
    private readonly Field _firstX;
    private readonly Field _firstWidth;
    private readonly Field _firstTop;
    private readonly Field _firstHeight;
    private readonly Field _firstIgnoresShutters;
    private readonly CodeWordDefinition _horizontal;
    private readonly CodeWordDefinition _vertical;
    private readonly BitField _horizontalId;
    private readonly BitField _x;
    private readonly BitField _width;
    private readonly BitField _ignoresShutters;
    private readonly BitField _verticalId;
    private readonly BitField _top;
    private readonly BitField _height;
    private readonly BitField _isLast;
    private readonly BitField _interrupts;
    private readonly Func<RowSize> _rowSize;

    private VramLayer(string name, char prefix, Func<RowSize> rowSize, RegisterBus registers, Memory memory, RunLog log)
    {
        _name = name;
        _rowSize = rowSize;
        _memory = memory;
        _log = log;
        Register horizontal = registers.Claim($"{prefix}IHP");
        Register vertical = registers.Claim($"{prefix}IVP");
        _end = registers.Claim("RAMEND")[$"{prefix}RAMEND"];
        _firstX = horizontal[$"{prefix}IHP"];
        _firstWidth = horizontal[$"{prefix}IHSZ"];
        _firstIgnoresShutters = horizontal[$"{prefix}ISHT"];
        _firstTop = vertical[$"{prefix}IVP"];
        _firstHeight = vertical[$"{prefix}IVSZ"];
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
        new("text", 'C', () => TextRow, registers, memory, log);

    public static VramLayer Graphics(RegisterBus registers, Memory memory, RunLog log)
    {
        var isExtended = registers.Claim("OSD2")["GEXTE"];
        return new("graphics", 'G', () => isExtended.IsSet ? ExtendedGraphicsRow : GraphicsRow, registers, memory, log);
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
        var layerEnd = LowestEnd + (_end.Value * EndStep);
        var address = layerEnd - (stride * index) - sizeof(ushort);
        ushort Word(int number) => _memory.WordAt(address - (sizeof(ushort) * number));

        // The two position words share an ID, so only their order tells them apart.
        var count = 0;
        while (count < maxWords && _horizontalId.Get(Word(count)) != _horizontal.Id)
            count++;
        var row = new OsdRow(address, placement, new ushort[count], inheritedColor);
        for (var i = 0; i < count; i++)
            row.Words[i] = Word(i);

        int horizontalWord = Word(count);
        int verticalWord = Word(count + 1);
        var isComplete = count + PositionWords <= maxWords;
        if (!isComplete || _verticalId.Get(verticalWord) != _vertical.Id)
            WarnOfMissingEnd(index, address, maxWords);
        if (!isComplete)
            return new FetchedRow(row, maxWords, Next: null, RequestsInterrupt: false);

        var next = new RowPlacement(
            _x.Get(horizontalWord),
            _width.Get(horizontalWord) + 1,
            _top.Get(verticalWord),
            _height.Get(verticalWord),
            _ignoresShutters.IsSet(horizontalWord)
        );
        var isLast = _isLast.IsSet(verticalWord) || index == MaxRows - 1;
        CheckEnd(row, horizontalWord, verticalWord, isLast);
        return new FetchedRow(row, count + PositionWords, isLast ? null : next, _interrupts.IsSet(verticalWord));
    }

    private void CheckEnd(OsdRow row, int horizontalWord, int verticalWord, bool isLast)
    {
        var x = row.Placement.X;
        var top = row.Placement.Top;
        var nextX = _x.Get(horizontalWord);
        var nextTop = _top.Get(verticalWord);

        // LAST lies in a bit that the horizontal word does not use. That is the only sign that the two are swapped.
        var unusedBits = horizontalWord & ~(_x.Mask | _width.Mask | _ignoresShutters.Mask);
        if ((unusedBits & _isLast.Mask) != 0)
        {
            _log.Warn(
                OsdWarnings.WordOrder,
                _horizontal.Name,
                $"the {_name} row at 0x{row.Address:X4} has LAST in its first position word; "
                    + $"put {_horizontal.Name} before {_vertical.Name}"
            );
        }
        else if (isLast && !_isLast.IsSet(verticalWord))
        {
            _log.Warn(
                OsdWarnings.LastRow,
                _vertical.Name,
                $"the {_name} layer goes on past its {MaxRows} rows; set LAST in the last"
            );
        }
        else if (isLast && (nextX >= x || nextTop >= top) && x > 0 && top >= RowChecks.LowestTop)
        {
            _log.Warn(
                OsdWarnings.LastRow,
                _name,
                $"the last {_name} row, at 0x{row.Address:X4}, ends with positions {nextX} and {nextTop}; "
                    + $"make them smaller than its own, {x} and {top}"
            );
        }
    }

    private void WarnOfMissingEnd(int index, int address, int maxWords) =>
        _log.Warn(
            OsdWarnings.UnterminatedRow,
            _name,
            $"{_name} row {index + 1}, from 0x{address:X4} down, "
                + $"has no {_horizontal.Name} and {_vertical.Name} pair in its {maxWords} words; "
                + $"end every row with them, and give even an unused layer one row with LAST set"
        );

    private readonly record struct RowSize(int StrideBytes, int MaxWords);
}
