using Mn102.Files;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

/// <summary>What the television is tuned to. By default, colour bars without captions.</summary>
public sealed record Programme
{
    /// <summary>
    /// Frames from power-on to the first caption, unless <see cref="CaptionsStart"/> says otherwise: a second.
    /// </summary>
    private const int LeadFrames = 30;

    /// <summary>A still picture, which is stretched to fill the screen.</summary>
    public Picture? Picture { get; init; }

    /// <summary>Line 21 of field 1, which carries CC1 and CC2.</summary>
    public CaptionFile? Captions { get; init; }

    /// <summary>Line 21 of field 2, which carries CC3 and CC4.</summary>
    public CaptionFile? Field2Captions { get; init; }

    /// <summary>The timecode at power-on. Without it the first caption line is sent a second after power-on.</summary>
    public Timecode? CaptionsStart { get; init; }

    /// <summary>Whether every caption byte is given odd parity, for files that were written without it.</summary>
    public bool AddParity { get; init; }

    /// <summary>The caption file's name, for messages. It is null if there are no captions.</summary>
    internal string? CaptionsName => (Captions ?? Field2Captions)?.Name;

    internal IEnumerable<InputWarning> Warnings => [.. Captions?.Warnings ?? [], .. Field2Captions?.Warnings ?? []];

    /// <summary>The two bytes for a field, counted from the first after power-on; null for a blank line 21.</summary>
    internal ushort? PairFor(long field)
    {
        if (CaptionsName is null)
            return null;
        if (field < 0)
            return CaptionFile.Idle;

        var firstCaption = Math.Min(Captions?.FirstFrame ?? int.MaxValue, Field2Captions?.FirstFrame ?? int.MaxValue);
        var frameAtPowerOn = CaptionsStart?.Frame ?? (firstCaption - LeadFrames);
        var file = field % 2 == 0 ? Captions : Field2Captions;
        return file?.PairAt(frameAtPowerOn + (field / 2)) ?? CaptionFile.Idle;
    }
}
