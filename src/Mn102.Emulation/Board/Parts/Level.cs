namespace Mn102.Emulation.Board.Parts;

/// <summary>A logic level, as a board file writes it.</summary>
internal enum Level
{
    Low,
    High,
}
