namespace Mn102.Emulation.Diagnostics;

/// <summary>
/// A kind of warning. Each block declares its own in a class beside it. Users' scripts match on the codes, so they
/// never change.
/// </summary>
internal sealed class WarningKind(string code, string summary, bool isNote = false)
{
    public string Code => code;

    public string Summary => summary;

    /// <summary>
    /// A note is about something legal or harmless. It is shown only on request and never fails a run.
    /// </summary>
    public bool IsNote => isNote;
}
