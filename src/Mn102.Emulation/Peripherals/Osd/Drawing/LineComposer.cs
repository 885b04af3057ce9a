using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>One line of a frame. It is good until the next is asked for.</summary>
/// <param name="settings">Null where the OSD puts out nothing.</param>
/// <param name="inks">One for each dot clock from the end of HSYNC.</param>
internal readonly ref struct OsdLine(OsdSettings? settings, ReadOnlySpan<Ink> inks)
{
    public OsdSettings? Settings { get; } = settings;

    public ReadOnlySpan<Ink> Inks { get; } = inks;
}

/// <summary>
/// Puts the layers of one scan line on top of each other, through keying and shutters, 16 dots at a time.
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
        var inks = _line.AsSpan(0, (int)Math.Min(settings.DotsIn(field.LineLength), MaxDots));
        var shutters = settings.Shutters;
        var (lower, upper) = settings.GraphicsCoverText ? (Layer.Text, Layer.Graphics) : (Layer.Graphics, Layer.Text);
        var showsBackground = settings.ShowsBackground && !hidden.HasFlag(ScreenLayers.Background);
        for (int from = 0, to; from < inks.Length; from = to)
        {
            to = Math.Min(shutters.NextEdge(from), inks.Length);
            var stretch = new Stretch(field, line, settings, from, shutters.At(from, line), hidden);
            inks[from..to]
                .Fill(
                    stretch.Effects.HasFlag(ShutterEffects.Black) ? Ink.ShutterBlack
                    : showsBackground && !stretch.Effects.HasFlag(ShutterEffects.HideBackground) ? Ink.Background
                    : Ink.None
                );
            Draw(lower, inks[from..to], stretch);
            Draw(upper, inks[from..to], stretch);
            Draw(Layer.Cursor, inks[from..to], stretch);
        }

        return new OsdLine(settings, inks);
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
        const byte None = (byte)Ink.None,
            NoEntry = byte.MaxValue;
        byte firstKey = keys.First ? byte.MinValue : NoEntry,
            lastKey = keys.Last ? EntryBits : NoEntry;
        var x = 0;
        for (; x <= line.Length - Vector128<byte>.Count; x += Vector128<byte>.Count)
        {
            var inFront = Vector128.Create(front[x..]);
            var ink = Vector128.ConditionalSelect(
                Vector128.Equals(inFront, Vector128.Create(None)),
                Vector128.Create(back[x..]),
                inFront
            );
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

        // A row ends the one above it from its own first line on.
        var line = settings.DelaysUpperField && field.IsUpper ? stretch.Line - 1 : stretch.Line;
        var rows = layer == Layer.Cursor ? settings.Cursor : field.Rows(layer);
        var index = rows.Count - 1;
        while (index >= 0 && rows[index].Placement.Top > line)
            index--;
        if (index < 0)
            return;

        var place = rows[index].Placement;
        var odd = (layer == Layer.Text ? settings.FixedPatternLines : null) ?? (field.IsStartField ? 0 : 1);
        var patternLine = place.PatternLine(line, odd);
        var effects = place.IgnoresShutters ? ShutterEffects.None : stretch.Effects;
        var hidesFront = effects.HasFlag(
            layer == Layer.Text ? ShutterEffects.HideCharacters : ShutterEffects.HideGraphics
        );
        var hidesBack = layer != Layer.Text || effects.HasFlag(ShutterEffects.HideTextBackground);
        if (patternLine >= settings.CellHeight(layer) || (hidesFront && hidesBack))
            return;

        var bitmap = Bitmaps.Get(layer, rows[index], settings, field.IsBlinkDark);
        var left = place.X + (layer == Layer.Text ? OsdAssumptions.TextOffset.Value : 0) + bitmap.Left - stretch.From;
        int from = Math.Max(left, 0),
            to = Math.Min(left + bitmap.Width, inks.Length);
        if (from >= to)
            return;

        var front = MemoryMarshal.AsBytes(bitmap.Front(patternLine)[(from - left)..]);
        var back = MemoryMarshal.AsBytes(bitmap.Back(patternLine)[(from - left)..]);
        Overlay(
            MemoryMarshal.AsBytes(inks[from..to]),
            hidesFront ? back : front,
            hidesBack ? front : back,
            settings.Keys
        );
    }

    /// <summary>Part of a scan line, from a dot on, over which the shutters do the same.</summary>
    private readonly record struct Stretch(
        FieldRecord Field,
        int Line,
        OsdSettings Settings,
        int From,
        ShutterEffects Effects,
        ScreenLayers Hidden
    );
}
