using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>Decodes the OSD's registers, and the routing of its pins, into <see cref="OsdSettings"/>.</summary>
internal sealed class OsdRegisters
{
    private const int ShortTileLines = 16;
    private const int TallTileLines = 18;

    private readonly PortMultiplexer _ports;
    private readonly Shutters _shutters;
    private readonly TileCodes _tiles;

    // The dot clock and the output pins.
    private readonly Field _pllOff;
    private readonly Field _oscillator;
    private readonly Field _dotClock;
    private readonly Field _digitalColors;
    private readonly Field _digitalHalfTone;
    private readonly Field _ysActiveLow;

    // Colours and transparency.
    private readonly List<ColorFields> _colors = [];
    private readonly Field _ysFromPalette;
    private readonly Field _showsFirstEntry;
    private readonly Field _showsLastEntry;
    private readonly Field _translucent;

    // Which layers are shown.
    private readonly Field _showsText;
    private readonly Field _showsGraphics;
    private readonly Field _showsCursor;
    private readonly Field _showsBackground;
    private readonly Field _graphicsOnTop;

    // The formats of text and tiles.
    private readonly Field _fontEnd;
    private readonly Field _captionMode;
    private readonly Field _blinks;
    private readonly Field _underlineBlinks;
    private readonly Field _tilesEnd;
    private readonly Field _planes;
    private readonly Field _tallTiles;

    // Interlace.
    private readonly Field _sameLines;
    private readonly Field _oddLines;
    private readonly Field _delaysField;

    // The cursor.
    private readonly Field _largeCursor;
    private readonly Field _cursorX;
    private readonly Field _cursorWidth;
    private readonly Field _cursorTop;
    private readonly Field _cursorHeight;
    private readonly (Field Code, Field Palette)[] _cursorTiles = new (Field, Field)[4];

    public OsdRegisters(RegisterBus registers, PortMultiplexer ports, Shutters shutters, TileCodes tiles)
    {
        _ports = ports;
        _shutters = shutters;
        _tiles = tiles;
        Register osd1 = registers.Claim("OSD1");
        Register osd2 = registers.Claim("OSD2");
        Register osd3 = registers.Claim("OSD3");
        _fontEnd = registers.Claim("CROMEND")["CROMEND"];
        _tilesEnd = registers.Claim("GROMEND")["GROMEND"];
        _pllOff = registers.Claim("PCNT0")["PLLPOFF"];
        _oscillator = osd1["OSCSEL"];
        _dotClock = osd2["VCLK"];
        _digitalColors = osd1["RGBC"];
        _digitalHalfTone = osd1["YCNT"];
        _ysActiveLow = osd1["YSPOL"];
        _ysFromPalette = osd1["YSPLT"];
        _showsFirstEntry = osd2["TRPT"];
        _showsLastEntry = osd2["TRPTF"];
        _translucent = osd2["PRYM"];
        _planes = osd2["GCOL"];
        _tallTiles = osd2["GTHT"];
        _largeCursor = osd2["SPEXT"];
        _graphicsOnTop = osd2["CGPR"];
        _showsText = osd2["COUT"];
        _showsGraphics = osd2["GOUT"];
        _showsCursor = osd2["SOUT"];
        _showsBackground = osd2["COLB"];
        _captionMode = osd3["CAPM"];
        _blinks = osd3["BLINK"];
        _underlineBlinks = osd3["UNDF"];
        _sameLines = osd3["BFLD"];
        _oddLines = osd3["EONL"];
        _delaysField = osd3["CANH"];

        Register horizontal = registers.Claim("SHP");
        Register vertical = registers.Claim("SVP");
        _cursorX = horizontal["SHP"];
        _cursorWidth = horizontal["SHSZ"];
        _cursorTop = vertical["SVP"];
        _cursorHeight = vertical["SVSZ"];
        for (var i = 0; i < _cursorTiles.Length; i++)
            _cursorTiles[i] = (registers.Claim($"STC{i}")[$"STC{i}"], registers.Claim($"STC{i}")[$"SPRT{i}"]);

        void AddColor(Ink ink, Register color) =>
            _colors.Add(new ColorFields(ink, color["YM"], color["B"], color["G"], color["R"]));

        for (byte entry = 0; entry < OsdSettings.PaletteSize; entry++)
        {
            AddColor(Ink.Text + entry, registers.Claim($"CPT{entry:X}"));
            AddColor(Ink.Graphics1 + entry, registers.Claim($"GPT1{entry:X}"));
            AddColor(Ink.Graphics2 + entry, registers.Claim($"GPT2{entry:X}"));
        }

        AddColor(Ink.Frame, registers.Claim("FRAME"));
        AddColor(Ink.BoxBlack, registers.Claim("BBSHD"));
        AddColor(Ink.BoxWhite, registers.Claim("WBSHD"));
        AddColor(Ink.Background, registers.Claim("COLB"));
    }

    public bool UsesExternalClock => _oscillator.IsSet;

    /// <summary>0 if the selected clock is not running.</summary>
    public int DotClockHz
    {
        get
        {
            if (UsesExternalClock)
                return _ports.IsRouted(PinFunction.OSDXI) ? _ports.Pins.OsdOscillatorHz : 0;
            return _pllOff.IsSet ? 0 : OsdAssumptions.DotClocksMHz.Value[_dotClock.Value] * 1_000_000;
        }
    }

    private bool LastEntryIsTranslucent => !_showsLastEntry.IsSet && _translucent.IsSet && !_ysFromPalette.IsSet;

    public OsdSettings Read() =>
        new()
        {
            Inks = ReadInks(),

            // Table 7-9 of the manual. After reset, colours 0 and F are both invisible.
            Keys = (!_showsFirstEntry.IsSet, !_showsLastEntry.IsSet && !LastEntryIsTranslucent),
            DotClockHz = DotClockHz,
            Text = new TextFormat(PatternEnd(_fontEnd), _captionMode.IsSet, _blinks.IsSet, _underlineBlinks.IsSet),
            Tiles = new TileFormat(
                PatternEnd(_tilesEnd),
                OsdAssumptions.Planes.Value[_planes.Value],
                _tallTiles.IsSet ? TallTileLines : ShortTileLines
            ),
            ShowsText = _showsText.IsSet,
            ShowsGraphics = _showsGraphics.IsSet,
            ShowsBackground = _showsBackground.IsSet,
            GraphicsCoverText = _graphicsOnTop.Value == OsdAssumptions.GraphicsOnTop.Value,
            Cursor = ReadCursor(),
            Shutters = _shutters.Read(),
            FixedPatternLines = _sameLines.IsSet ? _oddLines.Value : null,
            DelaysUpperField = _delaysField.IsSet,
            Output = ReadOutputStage(),
        };

    public OutputStage ReadOutputStage()
    {
        const int HalfToneBits = OsdDot.Full << OsdDot.HalfToneShift;
        const int RgbBits = 0xFFFF ^ HalfToneBits;
        int IfRouted(PinFunction pin, int shift) => _ports.IsRouted(pin) ? OsdDot.Full << shift : 0;

        return new OutputStage(
            RoutedBits: IfRouted(PinFunction.R, OsdDot.RedShift)
                | IfRouted(PinFunction.G, OsdDot.GreenShift)
                | IfRouted(PinFunction.B, OsdDot.BlueShift)
                | IfRouted(PinFunction.YM, OsdDot.HalfToneShift),
            DigitalBits: (_digitalColors.IsSet ? RgbBits : 0) | (_digitalHalfTone.IsSet ? HalfToneBits : 0),
            IsYsRouted: _ports.IsRouted(PinFunction.YS),
            IsYsInverted: _ysActiveLow.IsSet
        );
    }

    /// <summary>The first address past the font or the tiles.</summary>
    private static int PatternEnd(Field end)
    {
        var (romStart, step) = OsdAssumptions.PatternEnd.Value;
        return romStart + ((end.Value + 1) * step);
    }

    private OsdDot[] ReadInks()
    {
        var inks = new OsdDot[(int)Ink.None + 1];
        foreach (var color in _colors)
            inks[(int)color.Ink] = DotOf(color);
        inks[(int)Ink.ShutterBlack] = new OsdDot(0, Ys: true);
        return inks;
    }

    private OsdDot DotOf(ColorFields color)
    {
        var halfTone = color.HalfTone.Value << OsdDot.HalfToneShift;
        var isLastEntry = (int)color.Ink % OsdSettings.PaletteSize == OsdSettings.PaletteSize - 1;
        if (isLastEntry && LastEntryIsTranslucent)
            return new OsdDot((ushort)halfTone, Ys: false);

        var rgb =
            (color.Blue.Value << OsdDot.BlueShift)
            | (color.Green.Value << OsdDot.GreenShift)
            | (color.Red.Value << OsdDot.RedShift);

        // With YSPLT, the top bit of the colour's YM drives YS.
        const int TopHalfToneBit = 8;
        var ys = !_ysFromPalette.IsSet || (color.HalfTone.Value & TopHalfToneBit) != 0;
        return new OsdDot((ushort)(halfTone | rgb), ys);
    }

    private List<OsdRow> ReadCursor()
    {
        if (!_showsCursor.IsSet)
            return [];
        ushort Tile(int index) => _tiles.Encode(_cursorTiles[index].Code.Value, _cursorTiles[index].Palette.IsSet);
        OsdRow Row(int firstTile, RowPlacement place, params ushort[] words) =>
            new(_cursorTiles[firstTile].Code.Register.Definition.Address, place, words, InheritedColor: null);

        var upper = new RowPlacement(
            _cursorX.Value,
            _cursorWidth.Value + 1,
            _cursorTop.Value,
            _cursorHeight.Value,
            IgnoresShutters: true
        );
        var lower = upper with { Top = upper.Top + upper.ScanLines(OsdSettings.CursorTileHeight) };
        return _largeCursor.IsSet
            ? [Row(0, upper, Tile(0), Tile(1)), Row(2, lower, Tile(2), Tile(3))]
            : [Row(0, upper, Tile(0))];
    }

    private readonly record struct ColorFields(Ink Ink, Field HalfTone, Field Blue, Field Green, Field Red);
}
