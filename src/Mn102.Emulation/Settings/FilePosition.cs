using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Settings;

/// <summary>A line of a user's file. Line 0 stands for the file as a whole.</summary>
internal readonly record struct FilePosition(string File, int Line)
{
    public InputException Error(string cause) => new(ToString(), cause);

    /// <summary>Joins a path that is written in this file to the file's folder.</summary>
    public string Resolve(string path) =>
        path.Length == 0 ? path : Path.Combine(Path.GetDirectoryName(File) ?? "", UserFiles.WithSlashes(path));

    public override string ToString() => Line == 0 ? File : $"{File}:{Line}";
}
