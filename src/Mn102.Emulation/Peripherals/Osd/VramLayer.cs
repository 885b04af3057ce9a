using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>What one DMA transfer brings in.</summary>
/// <param name="Row">The row itself.</param>
/// <param name="WordsRead">The length of the transfer.</param>
/// <param name="Next">Where the following row goes; null if this one ends the layer.</param>
/// <param name="RequestsInterrupt">The INT bit of its last word.</param>
internal readonly record struct FetchedRow(OsdRow Row, int WordsRead, RowPlacement? Next, bool RequestsInterrupt);

/// <summary>Reads the rows of the text or the graphics layer out of RAM. Both grow downwards from an end address (manual p.169).</summary>
internal sealed class VramLayer
{
    private const int MaxRows = 64;
    private const int PositionWords = 2;
    private const int LowestEnd = 0x9010, EndStep = 0x10;

    private readonly Memory _memory;
    private readonly RunLog _log;
    private readonly Field _end, _firstX, _firstWidth, _firstTop, _firstHeight;
    private readonly CodeWordDefinition _horizontal, _vertical;
    private readonly Func<(int Stride, int MaxWords)> _rowSize;

    private VramLayer(string name, char prefix, Func<(int, int)> rowSize, RegisterBus registers, Memory memory, RunLog log)
    {
        (Name, _rowSize, _memory, _log) = (name, rowSize, memory, log);
        Register horizontal = registers.Claim($"{prefix}IHP"), vertical = registers.Claim($"{prefix}IVP");
        _end = registers.Claim("RAMEND")[$"{prefix}RAMEND"];
        (_firstX, _firstWidth) = (horizontal[$"{prefix}IHP"], horizontal[$"{prefix}IHSZ"]);
        (_firstTop, _firstHeight) = (vertical[$"{prefix}IVP"], vertical[$"{prefix}IVSZ"]);
        (_horizontal, _vertical) = (registers.Map.CodeWord($"{prefix}HP"), registers.Map.CodeWord($"{prefix}VP"));
    }

    public string Name { get; }

    public RowPlacement FirstPlacement => new(_firstX.Value, _firstWidth.Value + 1, _firstTop.Value, _firstHeight.Value);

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
        _log.RelyOn(_horizontal);
        _log.RelyOn(_vertical);
        var (stride, maxWords) = _rowSize();
        var address = LowestEnd + (_end.Value * EndStep) - (stride * index) - 2;

        // The two position words share an ID, so only their order tells them apart.
        Span<ushort> words = stackalloc ushort[maxWords];
        for (var i = 0; i < maxWords; i++) words[i] = _memory.WordAt(address - (2 * i));
        var count = 0;
        while (count < maxWords && !_horizontal.Matches(words[count])) count++;
        var row = new OsdRow(address, placement, words[..count].ToArray(), inheritedColor);

        var isComplete = count + PositionWords <= maxWords;
        if (!isComplete || !_vertical.Matches(words[count + 1])) WarnOfMissingEnd(index, address, maxWords);
        if (!isComplete) return new FetchedRow(row, maxWords, Next: null, RequestsInterrupt: false);

        int hp = words[count], vp = words[count + 1];
        var next = new RowPlacement(_horizontal["HP"].Get(hp), _horizontal["HSZ"].Get(hp) + 1, _vertical["VP"].Get(vp),
            _vertical["VSZ"].Get(vp));
        var isLast = _vertical["LAST"].IsSet(vp) || index == MaxRows - 1;
        return new FetchedRow(row, count + PositionWords, isLast ? null : next, _vertical["INT"].IsSet(vp));
    }

    private void WarnOfMissingEnd(int index, int address, int maxWords) => _log.Warn(WarningKind.OsdUnterminatedRow, Name,
        $"{Name} row {index + 1}, from 0x{address:X4} down, has no {_horizontal.Name} and {_vertical.Name} pair in its {maxWords} words; "
        + $"end every row with them, and give even an unused layer one row with LAST set");
}
