using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>One line of a frame. Its inks lie in a buffer that the next line overwrites.</summary>
/// <param name="settings">Null where the OSD puts out nothing.</param>
/// <param name="inks">One for each dot clock from the end of HSYNC.</param>
internal readonly ref struct OsdLine(OsdSettings? settings, ReadOnlySpan<Ink> inks)
{
    public OsdSettings? Settings { get; } = settings;

    public ReadOnlySpan<Ink> Inks { get; } = inks;
}

/// <summary>
/// Works out one scan line of a recorded field, as an <see cref="Ink"/> for each dot.
/// <para>
/// The line is first cut at the edges of the horizontal shutters into <i>stretches</i>, so that the shutters do the
/// same thing all along each. A stretch is filled with the background. The text and graphics layers are laid over it in
/// their order of priority, and the cursor last. Each layer gives one line of one row's bitmap, from the
/// <see cref="BitmapCache"/>. A dot is <i>keyed</i> if its palette entry, 0 or F, is set to be transparent; it then
/// leaves what lies below. The laying is done with vectors, 16 dots at a time.
/// </para>
/// </summary>
internal sealed class LineComposer(TextCodes text, TileCodes tiles, Memory memory)
{
    /// <summary>More than a PAL line at 48 MHz. A slower HSYNC than that is no video signal.</summary>
    public const int MaxDots = 4096;

    private const byte EntryBits = OsdSettings.PaletteSize - 1;

    private readonly Ink[] _line = new Ink[MaxDots];

    public BitmapCache Bitmaps { get; } = new(text, tiles, memory);

    public TextCodes Text => text;

    public OsdLine Compose(FieldRecord field, int line, ScreenLayers hidden = ScreenLayers.None)
    {
        if (line > field.Lines || field.SettingsAt(line) is not { DotClockHz: > 0 } settings)
            return default;
        var inks = _line.AsSpan(0, (int)Math.Min(settings.DotsIn(field.TicksBetweenSyncs), MaxDots));
        var shutters = settings.Shutters;
        var lower = settings.GraphicsCoverText ? Layer.Text : Layer.Graphics;
        var upper = settings.GraphicsCoverText ? Layer.Graphics : Layer.Text;
        var from = 0;
        while (from < inks.Length)
        {
            var to = Math.Min(shutters.NextEdge(from), inks.Length);
            var stretch = new Stretch(field, line, settings, from, shutters.At(from, line), hidden);
            var part = inks[from..to];
            part.Fill(BackgroundOf(stretch));
            Draw(lower, part, stretch);
            Draw(upper, part, stretch);
            Draw(Layer.Cursor, part, stretch);
            from = to;
        }

        return new OsdLine(settings, inks);
    }

    private static Ink BackgroundOf(in Stretch stretch)
    {
        if (stretch.Effects.HasFlag(ShutterEffects.Black))
            return Ink.ShutterBlack;
        var isHidden =
            stretch.Hidden.HasFlag(ScreenLayers.Background) || stretch.Effects.HasFlag(ShutterEffects.HideBackground);
        return stretch.Settings.ShowsBackground && !isHidden ? Ink.Background : Ink.None;
    }

    /// <summary>
    /// The last row to have started by a scan line. A row ends the one above it, even if they overlap.
    /// </summary>
    private static OsdRow? RowAt(List<OsdRow> rows, int line)
    {
        for (var i = rows.Count - 1; i >= 0; i--)
        {
            if (rows[i].Placement.Top <= line)
                return rows[i];
        }

        return null;
    }

    /// <summary>
    /// Lays the front over the back, and the result over the line wherever it is neither empty nor keyed.
    /// </summary>
    private static void Overlay(
        Span<byte> line,
        ReadOnlySpan<byte> front,
        ReadOnlySpan<byte> back,
        (bool First, bool Last) keys
    )
    {
        const byte None = (byte)Ink.None;

        // No palette entry equals this, so it stands for a key that is off.
        const byte NoEntry = byte.MaxValue;
        var firstKey = keys.First ? byte.MinValue : NoEntry;
        var lastKey = keys.Last ? EntryBits : NoEntry;
        var x = 0;
        for (; x <= line.Length - Vector128<byte>.Count; x += Vector128<byte>.Count)
        {
            var inFront = Vector128.Create(front[x..]);
            var isFrontEmpty = Vector128.Equals(inFront, Vector128.Create(None));
            var ink = Vector128.ConditionalSelect(isFrontEmpty, Vector128.Create(back[x..]), inFront);
            var entry = ink & Vector128.Create(EntryBits);
            var isClear =
                Vector128.Equals(ink, Vector128.Create(None))
                | Vector128.Equals(entry, Vector128.Create(firstKey))
                | Vector128.Equals(entry, Vector128.Create(lastKey));
            Vector128.ConditionalSelect(isClear, Vector128.Create<byte>(line[x..]), ink).CopyTo(line[x..]);
        }

        for (; x < line.Length; x++)
        {
            var ink = front[x] == None ? back[x] : front[x];
            if (ink != None && (ink & EntryBits) != firstKey && (ink & EntryBits) != lastKey)
                line[x] = ink;
        }
    }

    private void Draw(Layer layer, Span<Ink> inks, in Stretch stretch)
    {
        var field = stretch.Field;
        var settings = stretch.Settings;
        if (!settings.Shows(layer) || stretch.Hidden.HasFlag(layer.OnScreen()))
            return;

        var line = settings.DelaysUpperField && field.IsUpper ? stretch.Line - 1 : stretch.Line;
        var row = RowAt(layer == Layer.Cursor ? settings.Cursor : field.Rows(layer), line);
        if (row is null)
            return;

        var isText = layer == Layer.Text;
        var placement = row.Placement;
        var odd = field.IsStartField ? 0 : 1;
        if (isText && settings.FixedPatternLines is { } fixedLines)
            odd = fixedLines;
        var patternLine = placement.PatternLine(line, odd);

        // Only text has a back plane, so for the other layers it always counts as hidden.
        var effects = placement.IgnoresShutters ? ShutterEffects.None : stretch.Effects;
        var hidesFront = effects.HasFlag(isText ? ShutterEffects.HideCharacters : ShutterEffects.HideGraphics);
        var hidesBack = !isText || effects.HasFlag(ShutterEffects.HideTextBackground);
        if (patternLine >= settings.CellHeight(layer) || (hidesFront && hidesBack))
            return;

        var bitmap = Bitmaps.Get(layer, row, settings, field.IsBlinkDark);
        var rowStart = placement.X + (isText ? OsdAssumptions.TextOffset.Value : 0);
        var left = rowStart + bitmap.Left - stretch.From;
        var from = Math.Max(left, 0);
        var to = Math.Min(left + bitmap.Width, inks.Length);
        if (from >= to)
            return;

        // A plane is hidden by passing the other one in its place.
        var target = MemoryMarshal.AsBytes(inks[from..to]);
        var front = MemoryMarshal.AsBytes(bitmap.Front(patternLine)[(from - left)..]);
        var back = MemoryMarshal.AsBytes(bitmap.Back(patternLine)[(from - left)..]);
        Overlay(target, hidesFront ? back : front, hidesBack ? front : back, settings.Keys);
    }

    /// <summary>A part of a scan line, beginning at a dot, over which the shutters have the same effects.</summary>
    private readonly record struct Stretch(
        FieldRecord Field,
        int Line,
        OsdSettings Settings,
        int From,
        ShutterEffects Effects,
        ScreenLayers Hidden
    );
}
