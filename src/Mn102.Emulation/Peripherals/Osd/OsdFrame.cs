using Mn102.Emulation.Cpu;
using Mn102.Hardware.Registers;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>One line of a frame: a dot for each dot clock from the end of HSYNC.</summary>
internal sealed record OsdLine(OsdDot[] Dots, int DotClockHz, OutputStage Output);

/// <summary>Draws the last two whole fields from their records, woven into a frame.</summary>
internal sealed class OsdFrame(IReadOnlyList<FieldRecord> fields, OutputStage idleOutput, TextCodes codes, Memory memory)
{
    /// <summary>An NTSC frame at 12 MHz: the size of the plane when the OSD has drawn nothing to measure.</summary>
    private const int BlankWidth = 706, BlankHeight = 528;

    /// <summary>More than a PAL line at 48 MHz. A slower HSYNC than that is no video signal.</summary>
    private const int MaxDots = 4096;

    private const int LevelsPerStep = 255 / OsdDot.Full;

    private readonly Dictionary<(OsdRow, OsdSettings, bool), TextRowBitmap> _bitmaps = [];

    /// <summary>What a chip without an OSD shows.</summary>
    public static OsdFrame Blank => new([], default, new TextCodes(RegisterMap.Default), new Memory(0));

    /// <summary>What the pins show on a line that the OSD does not draw.</summary>
    public OsdLine IdleLine { get; } = new([], 0, idleOutput);

    /// <summary>Null where the OSD puts out nothing.</summary>
    public OsdLine? Line(int frameLine)
    {
        var line = frameLine / 2;
        var field = fields.LastOrDefault(field => field.IsUpper == (frameLine % 2 == 0));
        if (field is null || line > field.Lines || field.SettingsAt(line) is not { DotClockHz: > 0 } settings) return null;

        var dots = new OsdDot[Math.Min(settings.DotsIn(field.LineLength), MaxDots)];
        Array.Fill(dots, settings.Inks[(int)Ink.None]);
        if (settings.ShowsText) DrawText(dots, field, settings, settings.DelaysUpperField && field.IsUpper ? line - 1 : line);
        return new OsdLine(dots, settings.DotClockHz, settings.Output);
    }

    /// <summary>The OSD's own output, before the pins: opaque where YS is active.</summary>
    public Picture ToPlane()
    {
        var height = fields.Count == 0 ? BlankHeight : 2 * (fields.Max(field => field.Lines) + 1);
        var lines = Enumerable.Range(0, height).Select(Line).ToList();
        var plane = new Picture(Math.Max(1, lines.Max(line => line?.Dots.Length) ?? BlankWidth), height);
        for (var y = 0; y < height; y++)
        {
            foreach (var (x, dot) in (lines[y]?.Dots ?? []).Index())
                plane.Row(y)[x] = ToColor(dot) with { A = dot.Ys ? byte.MaxValue : byte.MinValue };
        }

        return plane;
    }

    public static Rgba ToColor(OsdDot dot) =>
        new((byte)(dot.Red * LevelsPerStep), (byte)(dot.Green * LevelsPerStep), (byte)(dot.Blue * LevelsPerStep));

    /// <summary>The text rows of the last field, top first, taking character codes as Latin-1. Rows without text are left out.</summary>
    public List<string> Text() =>
    [
        .. from field in fields.TakeLast(1)
           from row in field.TextRows
           let settings = field.SettingsAt(row.Placement.Top)
           where settings is { ShowsText: true, DotClockHz: > 0 }
           let text = string.Concat(codes.Cells(row, settings.IsCaptionMode).Select(cell => ToLetter(cell.Character))).Trim()
           where text.Length > 0
           select text,
    ];

    private static char ToLetter(int? code) => code is (>= 0x20 and < 0x7F) or (> 0xA0 and <= 0xFF) ? (char)code : ' ';

    private void DrawText(OsdDot[] dots, FieldRecord field, OsdSettings settings, int line)
    {
        // A row ends the one above it from its own first line on.
        if (field.TextRows.FindLast(row => row.Placement.Top <= line) is not { Placement: var place } row) return;
        var odd = settings.FixedPatternLines ?? (field.IsStartField ? 0 : 1);
        var patternLine = place.DotHeight == 0 ? (2 * (line - place.Top)) + odd : (line - place.Top) / place.DotHeight;
        if (patternLine >= TextCodes.CellHeight(settings.IsCaptionMode)) return;

        var key = (row, settings, field.IsBlinkDark);
        if (!_bitmaps.TryGetValue(key, out var bitmap))
            _bitmaps[key] = bitmap = new TextRowBitmap(codes.Cells(row, settings.IsCaptionMode), settings, field.IsBlinkDark, memory);

        var x = place.X + OsdAssumptions.TextOffset.Value - (TextRowBitmap.Margin * place.DotWidth);
        foreach (var ink in bitmap.Line(patternLine))
        {
            for (var end = x + place.DotWidth; x < end; x++)
            {
                if (x >= 0 && x < dots.Length) dots[x] = settings.Inks[(int)ink];
            }
        }
    }
}
