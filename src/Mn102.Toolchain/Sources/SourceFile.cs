using Mn102.Hardware.Input;

namespace Mn102.Toolchain.Sources;

internal sealed record SourceFile(string Name, string Text)
{
    public static SourceFile Load(string path) => new(path, UserFiles.ReadText(path));
}

/// <summary>Lines and columns count from 1.</summary>
internal readonly record struct SourceLocation(string File, int Line, int Column)
{
    public override string ToString() => Line == 0 ? File : $"{File}:{Line}:{Column}";
}

/// <summary>Where <c>.include</c> gets its files.</summary>
internal interface ISourceFinder
{
    /// <summary>Null if there is no such file.</summary>
    SourceFile? Find(string name, string includedFrom);
}

/// <summary>Looks beside the including file, then in the current folder.</summary>
internal sealed class DiskSourceFinder : ISourceFinder
{
    public SourceFile? Find(string name, string includedFrom) =>
        Array.Find([Path.Combine(Path.GetDirectoryName(includedFrom) ?? "", name), name], File.Exists) is { } path
            ? SourceFile.Load(path)
            : null;
}
