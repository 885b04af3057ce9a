namespace Mn102.Debugging.Code;

/// <summary>A location that is written FILE:LINE.</summary>
internal sealed record FileLine(string File, int Line)
{
    /// <summary>Null for any other kind of location. The last colon counts, as a Windows path has one too.</summary>
    public static FileLine? Parse(string location)
    {
        var colon = location.LastIndexOf(':');
        return colon > 0 && int.TryParse(location.AsSpan(colon + 1), out var line)
            ? new FileLine(location[..colon].Trim(), line)
            : null;
    }

    public override string ToString() => $"{File}:{Line}";
}
