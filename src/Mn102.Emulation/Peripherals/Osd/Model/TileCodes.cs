using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>What a GTC word says.</summary>
/// <param name="Tile">Null for blanks, which draw nothing.</param>
/// <param name="Palette">Entry 0 of its palette.</param>
/// <param name="Cells">How many times the tile or blank is repeated.</param>
internal readonly record struct TileRun(int? Tile, Ink Palette, int Cells);

/// <summary>Reads the code words of a graphics row.</summary>
internal sealed class TileCodes
{
    private readonly CodeWordDefinition _word;
    private readonly BitField _isTile;
    private readonly BitField _repeats;
    private readonly BitField _secondPalette;
    private readonly BitField _code;

    public TileCodes(RegisterMap map)
    {
        _word = map.CodeWord("GTC");
        _isTile = _word["TILE"];
        _repeats = _word["GCB"];
        _secondPalette = _word["GPRT"];
        _code = _word["CODE"];
    }

    public bool IsWellFormed(int word) => _word.Matches(word);

    public TileRun Decode(int word) =>
        new(
            _isTile.Get(word) == OsdAssumptions.TileFlag.Value ? _code.Get(word) : null,
            _secondPalette.IsSet(word) ? Ink.Graphics2 : Ink.Graphics1,
            _repeats.Get(word) + 1
        );

    public ushort Encode(int tile, bool secondPalette)
    {
        var word = _code.Set(_word.Blank, tile);
        word = _secondPalette.Set(word, secondPalette ? 1 : 0);
        return (ushort)_isTile.Set(word, OsdAssumptions.TileFlag.Value);
    }

    /// <summary>Measures the row, and notes which guesses about its words the run depends on.</summary>
    public (int Cells, int? HighestCode) Survey(OsdRow row, RunLog log)
    {
        var cells = 0;
        var highest = -1;
        foreach (var word in row.Words)
        {
            var run = Decode(word);
            cells += run.Cells;
            highest = Math.Max(highest, run.Tile ?? -1);
        }

        log.RelyOn(_word);
        return (cells, highest < 0 ? null : highest);
    }
}
