using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Time;
using Mn102.Hardware;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>
/// The manual's rules for what a row holds and where it lies (p.158, 171, 187-191). A row that breaks them is still
/// drawn.
/// </summary>
internal sealed class RowChecks(RunLog log, TextCodes text, TileCodes tiles)
{
    public const int LowestTop = 0x03;

    private const int LowestX = 0x0C;
    private const int HighestRight = 1024;
    private const int HighestBottom = 0x3F0;
    private const int ForbiddenCaptionHeight = 2;
    private const long ClearanceBeforeHsync = Ticks.PerMicrosecond * 8 / 10;

    /// <summary>For the row that has just been added to the field.</summary>
    public void CheckStartedRow(Layer layer, FieldRecord field, OsdSettings settings, long lineLength)
    {
        var rows = field.Rows(layer);
        var row = rows[^1];
        if (FaultInWords(layer, row, settings) is { } fault)
            log.Warn(OsdWarnings.WordOrder, fault, $"{new RowName(layer, row)} {fault}");
        if (!settings.Shows(layer) || settings.DotClockHz == 0)
            return;

        var placement = row.Placement;
        var (cells, highestCode) =
            layer == Layer.Text ? text.Survey(row, settings.Text.IsCaptionMode, log) : tiles.Survey(row, log);
        var right = placement.X + (cells * TextCodes.CellWidth * placement.DotWidth);
        var highestRight = Math.Min(HighestRight, settings.DotsIn(lineLength - ClearanceBeforeHsync));
        if (placement.X < LowestX || right > highestRight)
        {
            log.Warn(
                OsdWarnings.Position,
                layer == Layer.Text ? "horizontal" : "graphics horizontal",
                $"{new RowName(layer, row)} spans dot clocks {placement.X} to {right}; "
                    + $"keep it within {LowestX} to {highestRight}, or it may flicker"
            );
        }

        CheckPatterns(layer, highestCode, settings);
        CheckVertical(layer, row, settings);
        CheckHeight(layer, row, field, settings);
        if (layer == Layer.Text)
            CheckRowsAbove(rows, settings);
    }

    /// <param name="field">The field that a VSYNC has ended.</param>
    /// <param name="missedText">The text row that was fetched but never started.</param>
    /// <param name="missedGraphics">The graphics row that was fetched but never started.</param>
    /// <param name="settings">The settings at the end of the field.</param>
    public void CheckEndedField(FieldRecord field, OsdRow? missedText, OsdRow? missedGraphics, OsdSettings settings)
    {
        CheckEndOfLayer(Layer.Text, field, missedText, settings);
        CheckEndOfLayer(Layer.Graphics, field, missedGraphics, settings);
        foreach (var row in settings.Cursor)
        {
            if (row.Placement.X < LowestX)
            {
                log.Warn(
                    OsdWarnings.Position,
                    "cursor",
                    $"the cursor starts at dot clock {row.Placement.X}; make SHP at least {LowestX}"
                );
            }

            var leftTile = tiles.Decode(row.Words[0]).Tile!.Value;
            var rightTile = tiles.Decode(row.Words[^1]).Tile!.Value;
            CheckPatterns(Layer.Cursor, Math.Max(leftTile, rightTile), settings);
            CheckVertical(Layer.Cursor, row, settings);
            CheckHeight(Layer.Cursor, row, field, settings);
        }
    }

    private void CheckEndOfLayer(Layer layer, FieldRecord field, OsdRow? missed, OsdSettings settings)
    {
        if (field.Rows(layer) is [.., var last] && last.Placement.Top == field.Lines)
        {
            log.Warn(
                OsdWarnings.Position,
                "last line",
                $"{new RowName(layer, last)} starts on the field's last scan line, "
                    + $"where its DMA meets VSYNC and flickers; move it up"
            );
        }

        if (missed is null || !settings.Shows(layer))
            return;
        CheckVertical(layer, missed, settings);
        if (missed.Placement.Top < LowestTop || missed.Placement.Top > field.Lines)
            return;
        log.Warn(
            OsdWarnings.Position,
            layer == Layer.Text ? "order" : "graphics order",
            $"{new RowName(layer, missed)} is not below the row before it, and is never drawn; "
                + $"move it down, or end with LAST"
        );
    }

    private string? FaultInWords(Layer layer, OsdRow row, OsdSettings settings)
    {
        if (row.Words.Length == 0)
            return "starts with a position word; give it at least one cell";
        return layer == Layer.Graphics ? FaultInGraphicsWords(row) : FaultInTextWords(row, settings);
    }

    private string? FaultInGraphicsWords(OsdRow row)
    {
        foreach (var word in row.Words)
        {
            if (!tiles.IsWellFormed(word))
                return "holds a word that is neither GTC nor a position; clear its top bit";
        }

        return null;
    }

    private string? FaultInTextWords(OsdRow row, OsdSettings settings)
    {
        // Each word is judged with the one before it. Null stands for the start and for the end of the row.
        TextWord? previous = null;
        for (var i = 0; i <= row.Words.Length; i++)
        {
            TextWord? kind = i < row.Words.Length ? text.KindOf(row.Words[i]) : null;
            switch (previous, kind)
            {
                case (null, TextWord.Repeat):
                    return "starts with CCB; start it with COL or CC";
                case (TextWord.Color, not TextWord.Character) when !settings.Text.IsCaptionMode:
                    return "has a COL that no CC follows; put a character after it";
                case (not TextWord.Character, TextWord.Repeat):
                    return "has a CCB that does not follow a CC; put a character before it";
                case (TextWord.Repeat, null):
                    return "ends with CCB; put a character after it";
            }

            previous = kind;
        }

        return null;
    }

    private void CheckPatterns(Layer layer, int? highestCode, OsdSettings settings)
    {
        if (highestCode is not { } code)
            return;
        var isText = layer == Layer.Text;
        var address = isText ? settings.Text.AddressOf(code) : settings.Tiles.AddressOf(code);
        if (MemoryMap.Rom.Contains(address))
            return;

        var pattern = isText ? "character" : "tile";
        var register = isText ? "CROMEND" : "GROMEND";
        log.Warn(
            CpuWarnings.UnmappedAccess,
            register,
            $"{pattern} 0x{code:X} would be at 0x{address:X6}, below ROM; "
                + $"point {register} at the end of the {pattern}s"
        );
    }

    private void CheckVertical(Layer layer, OsdRow row, OsdSettings settings)
    {
        // The manual counts the height in lines of the frame here, although positions count lines of a field.
        var placement = row.Placement;
        var bottom = placement.Top + (2 * placement.ScanLines(settings.CellHeight(layer)));
        if (placement.Top >= LowestTop && bottom <= HighestBottom)
            return;
        log.Warn(
            OsdWarnings.Position,
            $"{layer} vertical",
            $"{new RowName(layer, row)} starts on scan line {placement.Top}; "
                + $"keep it within lines {LowestTop} to {HighestBottom}"
        );
    }

    private void CheckHeight(Layer layer, OsdRow row, FieldRecord field, OsdSettings settings)
    {
        if (row.Placement.DotHeight == 0 && field.IsProgressive)
        {
            log.Warn(
                OsdWarnings.Size,
                "progressive",
                $"{new RowName(layer, row)} has vertical size 0, which needs interlace, "
                    + $"and the sync is progressive; use size 1"
            );
        }

        if (row.Placement.DotHeight == ForbiddenCaptionHeight && layer == Layer.Text && settings.Text.IsCaptionMode)
        {
            log.Warn(
                OsdWarnings.Size,
                "caption",
                $"{new RowName(layer, row)} has vertical size {ForbiddenCaptionHeight}, "
                    + $"which caption mode does not allow; use 0, 1 or 3"
            );
        }
    }

    private void CheckRowsAbove(List<OsdRow> rows, OsdSettings settings)
    {
        var row = rows[^1];
        int GapTo(OsdRow above) =>
            row.Placement.Top - above.Placement.Top - above.Placement.ScanLines(settings.Text.Height);

        if (rows is [.., var first, var second, _] && GapTo(first) < 0 && GapTo(second) < 0)
        {
            log.Warn(
                OsdWarnings.Overlap,
                $"{new RowName(Layer.Text, row)} overlaps both rows above it; no more than two may overlap"
            );
        }

        if (
            rows is [.., var above, _]
            && GapTo(above) <= 0
            && row.Words.Length - above.Words.Length >= OsdAssumptions.ShortRow.Value
        )
        {
            log.RelyOn(OsdAssumptions.ShortRow);
            log.Warn(
                OsdWarnings.ShortRow,
                $"{new RowName(Layer.Text, row)} has {row.Words.Length} codes "
                    + $"and touches one of {above.Words.Length}, "
                    + $"which may break its first scan line; pad the shorter row, or leave a gap"
            );
        }
    }

    /// <summary>Names a row in a message. It makes a string only if the message is really written.</summary>
    private readonly record struct RowName(Layer Layer, OsdRow Row)
    {
        public override string ToString() =>
            Layer switch
            {
                Layer.Cursor => "the cursor",
                Layer.Text => $"the text row at 0x{Row.Address:X4}",
                _ => $"the graphics row at 0x{Row.Address:X4}",
            };
    }
}
