using System.Globalization;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.Video;

/// <summary>An SMPTE timecode for 29.97 frames a second.</summary>
public readonly record struct Timecode
{
    internal const int FramesPerSecond = 30;

    private const int DroppedPerMinute = 2;
    private const int LabelsPerMinute = 60 * FramesPerSecond;
    private const int LabelsPerHour = 60 * LabelsPerMinute;
    private const int LabelsPerDay = 24 * LabelsPerHour;

    private Timecode(int label, int frame)
    {
        Label = label;
        Frame = frame;
    }

    /// <summary>Frames since 00:00:00:00.</summary>
    [field: SavedAs("Frame")]
    public int Frame { get; }

    /// <summary>
    /// The timecode as it is written, counted at 30 frames a second. It is ahead of <see cref="Frame"/> in drop-frame
    /// timecode, which skips some labels to keep up with the clock.
    /// </summary>
    [field: SavedAs("Label")]
    internal int Label { get; }

    /// <summary>
    /// Reads <c>01:02:03:04</c>, or drop-frame <c>01:02:03;04</c>, for which a full stop or a comma will do too.
    /// </summary>
    /// <exception cref="FormatException">The text is neither.</exception>
    public static Timecode Parse(string text)
    {
        var (_, minutes, seconds, frames) = FieldsOf(text);
        if (minutes >= 60 || seconds >= 60 || frames >= FramesPerSecond)
        {
            throw new FormatException(
                $"'{text}' is out of range: minutes and seconds end at 59, and frames at {FramesPerSecond - 1}"
            );
        }
        return ParseCarrying(text, out _);
    }

    /// <summary>Like <see cref="Parse"/>, but a field that is too large carries into the next.</summary>
    internal static Timecode ParseCarrying(string text, out int writtenFrames)
    {
        var (hours, minutes, seconds, frames) = FieldsOf(text);
        writtenFrames = frames;

        // Drop-frame skips two numbers at the start of each minute but every tenth.
        var allMinutes = (hours * 60) + minutes;
        var label = (allMinutes * LabelsPerMinute) + (seconds * FramesPerSecond) + frames;
        var isDropFrame = text.AsSpan().ContainsAny(";.,");
        return new Timecode(label, isDropFrame ? label - DroppedIn(allMinutes) : label);
    }

    /// <summary>The timecode of a frame, which may lie before 00:00:00:00.</summary>
    internal static Timecode OfFrame(int frame) => new(frame, frame);

    /// <summary>
    /// A recording that passes midnight starts again at 00:00:00:00. If that has happened since the earlier timecode,
    /// this returns the same time on the next day.
    /// </summary>
    internal Timecode OnTheDayOf(Timecode earlier)
    {
        var wasInLastHour = earlier.Label >= LabelsPerDay - LabelsPerHour;
        var hasJumpedBack = earlier.Label - Label >= LabelsPerDay / 2;
        if (!wasInLastHour || !hasJumpedBack)
            return this;
        var isDropFrame = earlier.Frame != earlier.Label;
        return new Timecode(Label + LabelsPerDay, Frame + LabelsPerDay - (isDropFrame ? DroppedIn(24 * 60) : 0));
    }

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    internal string ToText()
    {
        var hours = Label / LabelsPerHour;
        var minutes = Label / LabelsPerMinute % 60;
        var seconds = Label / FramesPerSecond % 60;
        return $"{hours:00}:{minutes:00}:{seconds:00}{(Frame == Label ? ':' : ';')}{Label % FramesPerSecond:00}";
    }

    private static int DroppedIn(int minutes) => DroppedPerMinute * (minutes - (minutes / 10));

    private static Fields FieldsOf(string text)
    {
        var numbers = Array.ConvertAll(text.Trim().Split(':', ';', '.', ','), ParseField);
        if (numbers is [int hours, int minutes, int seconds, int frames])
            return new Fields(hours, minutes, seconds, frames);
        throw new FormatException(
            $"'{text}' is not a timecode; write it like 01:00:00:00, or 01:00:00;00 for drop-frame"
        );
    }

    private static int? ParseField(string digits)
    {
        var isNumber = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        return isNumber && digits.Length <= 2 ? number : null;
    }

    private readonly record struct Fields(int Hours, int Minutes, int Seconds, int Frames);
}
