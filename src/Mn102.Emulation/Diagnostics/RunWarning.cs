namespace Mn102.Emulation.Diagnostics;

/// <summary>Something the firmware did that the chip forbids, or that is probably a mistake.</summary>
public sealed class RunWarning
{
    internal RunWarning(RunLog.Entry entry, string? location)
    {
        Code = entry.Kind.Code;
        Message = entry.Text;
        Pc = entry.Pc;
        Count = entry.Count;
        Location = location;
    }

    /// <summary>A stable name for the kind of warning, listed in docs/warnings.md.</summary>
    public string Code { get; }

    /// <summary>What happened the first time, and the remedy.</summary>
    public string Message { get; }

    /// <summary>Where the CPU was the first time.</summary>
    public int Pc { get; }

    /// <summary>The symbol and source line at <see cref="Pc"/>, as far as the image tells.</summary>
    public string? Location { get; }

    /// <summary>How often it happened.</summary>
    public long Count { get; }
}
