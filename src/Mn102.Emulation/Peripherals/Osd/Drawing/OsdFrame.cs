using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>The last two whole fields, woven into a frame. The default is what a chip without an OSD shows.</summary>
/// <param name="Earlier">The field before the latest.</param>
/// <param name="Latest">The last whole field.</param>
/// <param name="IdleOutput">The pins on a line that the OSD does not draw.</param>
/// <param name="Composer">Draws the lines.</param>
internal readonly record struct OsdFrame(
    FieldRecord? Earlier,
    FieldRecord? Latest,
    OutputStage IdleOutput,
    LineComposer Composer
)
{
    /// <summary>The size of an NTSC frame at 12 MHz. It is used when the OSD has drawn nothing to measure.</summary>
    private const int BlankWidth = 706;
    private const int BlankHeight = 528;

    /// <summary>What to leave out of the picture.</summary>
    public ScreenLayers Hidden { get; init; }

    public FieldRecord? FieldOf(int frameLine)
    {
        var isUpper = frameLine % 2 == 0;
        if (Latest?.IsUpper == isUpper)
            return Latest;
        return Earlier?.IsUpper == isUpper ? Earlier : null;
    }

    public OsdLine Line(int frameLine) =>
        FieldOf(frameLine) is { } field ? Composer.Compose(field, frameLine / 2, Hidden) : default;

    /// <summary>The OSD's own output, before the pins, as a picture that is opaque where YS is active.</summary>
    public Picture ToPlane()
    {
        var height = Latest is null ? BlankHeight : 2 * (Math.Max(Latest.Lines, Earlier?.Lines ?? 0) + 1);
        int? width = null;
        for (var y = 0; y < height; y++)
        {
            if (Line(y) is { Settings: not null, Inks.Length: var length })
                width = Math.Max(width ?? 1, length);
        }

        var plane = new Picture(width ?? BlankWidth, height);
        for (var y = 0; y < height; y++)
        {
            var line = Line(y);
            var row = plane.Row(y);
            for (var x = 0; x < line.Inks.Length; x++)
            {
                var dot = line.Settings!.Inks[(int)line.Inks[x]];
                row[x] = dot.ToRgb() with { A = dot.Ys ? byte.MaxValue : byte.MinValue };
            }
        }

        return plane;
    }

    /// <summary>The text rows of the last field, top first. Rows without text are left out.</summary>
    public List<string> Text(Func<int, string> textOfCode)
    {
        List<string> rows = [];
        foreach (var row in Latest?.TextRows ?? [])
        {
            if (Latest!.SettingsAt(row.Placement.Top) is not { ShowsText: true, DotClockHz: > 0 } settings)
                continue;
            var cells = Composer.Text.Cells(row, settings.Text.IsCaptionMode);
            var text = string.Concat(cells.Select(cell => cell.Character is { } code ? textOfCode(code) : " ")).Trim();
            if (text.Length > 0)
                rows.Add(text);
        }

        return rows;
    }
}
