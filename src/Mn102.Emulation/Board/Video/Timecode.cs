using System.Globalization;

namespace Mn102.Emulation.Board.Video;

/// <summary>An SMPTE timecode for 29.97 frames a second.</summary>
public readonly record struct Timecode
{
    private const int FramesPerSecond = 30, DroppedPerMinute = 2;

    private Timecode(int label, int frame) => (Label, Frame) = (label, frame);

    /// <summary>Frames since 00:00:00:00.</summary>
    public int Frame { get; }

    /// <summary>What the frame number would be if none were dropped, which orders timecodes as they are written.</summary>
    internal int Label { get; }

    /// <summary>Reads <c>01:02:03:04</c>, or drop-frame <c>01:02:03;04</c>, for which a full stop or a comma will do too.</summary>
    /// <exception cref="FormatException">The text is neither.</exception>
    public static Timecode Parse(string text)
    {
        var parts = text.Trim().Split(':', ';', '.', ',');
        var numbers = Array.ConvertAll(parts, part =>
            part.Length <= 2 && int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1);
        if (numbers is not [>= 0 and var hours, >= 0 and var minutes, >= 0 and var seconds, >= 0 and var frames])
            throw new FormatException($"'{text}' is not a timecode; write it like 01:00:00:00, or 01:00:00;00 for drop-frame");
        if (minutes >= 60 || seconds >= 60 || frames >= FramesPerSecond)
            throw new FormatException($"'{text}' is out of range: minutes and seconds end at 59, and frames at {FramesPerSecond - 1}");

        // Drop-frame skips two numbers at the start of each minute but every tenth.
        var allMinutes = (hours * 60) + minutes;
        var label = (((allMinutes * 60) + seconds) * FramesPerSecond) + frames;
        var isDropFrame = text.AsSpan().ContainsAny(";.,");
        return new Timecode(label, isDropFrame ? label - (DroppedPerMinute * (allMinutes - (allMinutes / 10))) : label);
    }

    /// <summary>It may lie before 00:00:00:00.</summary>
    internal static Timecode OfFrame(int frame) => new(frame, frame);
}
