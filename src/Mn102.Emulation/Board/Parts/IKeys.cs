namespace Mn102.Emulation.Board.Parts;

/// <summary>A part with keys that a scenario, the debugger or the workbench can press.</summary>
internal interface IKeys
{
    IEnumerable<string> Keys { get; }

    /// <summary>Holds a key down until the next call.</summary>
    /// <param name="key">One of <see cref="Keys"/>, or null to let go.</param>
    void Hold(string? key);
}
