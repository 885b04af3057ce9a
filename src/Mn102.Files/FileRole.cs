namespace Mn102.Files;

/// <summary>
/// What a file is to a command. Three kinds are meant to be read and then brought up to date, so an output may
/// replace a file that was read only in its own role.
/// </summary>
internal enum FileRole
{
    Other,
    Eeprom,
    Snapshot,
    ExpectedScreenshot,
}

/// <summary>A file that a command is going to write. The path is null for one that was not asked for.</summary>
internal readonly record struct PlannedOutput(string? Path, FileRole Role = FileRole.Other)
{
    public static implicit operator PlannedOutput(string? path) => new(path);
}
