using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>
/// Everything that decided one field's picture, noted as the beam passed. Pixels are worked out from it only when
/// someone looks.
/// </summary>
internal sealed class FieldRecord
{
    /// <summary>Each applies from its scan line on. Empty while the display is off.</summary>
    [SavedAs("Settings")]
    public readonly List<(int Line, OsdSettings Settings)> Settings = [];

    /// <summary>The rows that the beam reached, top first.</summary>
    [SavedAs("TextRows")]
    public readonly List<OsdRow> TextRows = [];

    [SavedAs("GraphicsRows")]
    public readonly List<OsdRow> GraphicsRows = [];

    /// <summary>
    /// Scan line v of the upper field is line 2v of the frame, and that of the lower field is 2v + 1.
    /// </summary>
    [SavedAs("IsUpper")]
    public bool IsUpper;

    /// <summary>EOMON: the field that shows the even lines of a half-height pattern.</summary>
    [SavedAs("IsStartField")]
    public bool IsStartField;

    /// <summary>Its VSYNC came at the same point of a line as the one before.</summary>
    [SavedAs("IsProgressive")]
    public bool IsProgressive;

    /// <summary>Whether the field is in the part of the blink period that hides blinking characters.</summary>
    [SavedAs("IsBlinkDark")]
    public bool IsBlinkDark;

    /// <summary>The scan lines that the field had. It is set when the field ends, as is the length below.</summary>
    [SavedAs("Lines")]
    public int Lines;

    /// <summary>Ticks from the end of one HSYNC to the start of the next.</summary>
    [SavedAs("LineLength")]
    public long TicksBetweenSyncs;

    public List<OsdRow> Rows(Layer layer) => layer == Layer.Text ? TextRows : GraphicsRows;

    /// <summary>Notes new settings. Of several changes before the same line, only the last is kept.</summary>
    public void Change(int fromLine, OsdSettings settings)
    {
        if (Settings.Count > 0 && Settings[^1].Line >= fromLine)
            Settings[^1] = (Settings[^1].Line, settings);
        else
            Settings.Add((fromLine, settings));
    }

    public OsdSettings? SettingsAt(int line)
    {
        for (var i = Settings.Count - 1; i >= 0; i--)
        {
            if (Settings[i].Line <= line)
                return Settings[i].Settings;
        }

        return null;
    }
}
