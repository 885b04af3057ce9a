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

    /// <summary>The field whose scan line v is line 2v of the frame; the other has 2v + 1.</summary>
    [SavedAs("IsUpper")]
    public bool IsUpper;

    /// <summary>EOMON: the field that shows the even lines of a half-height pattern.</summary>
    [SavedAs("IsStartField")]
    public bool IsStartField;

    /// <summary>Its VSYNC came at the same point of a line as the one before.</summary>
    [SavedAs("IsProgressive")]
    public bool IsProgressive;

    /// <summary>In the part of the blink period in which blinking characters are hidden.</summary>
    [SavedAs("IsBlinkDark")]
    public bool IsBlinkDark;

    [SavedAs("Lines")]
    public int Lines;

    /// <summary>Ticks from the end of one HSYNC to the start of the next.</summary>
    [SavedAs("LineLength")]
    public long LineLength;

    public List<OsdRow> Rows(Layer layer) => layer == Layer.Text ? TextRows : GraphicsRows;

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
