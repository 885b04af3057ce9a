using Mn102.Files;

namespace Mn102.Images.Contents;

/// <summary>What an ELF file records of one source file, beyond its name.</summary>
/// <param name="Folder">Where the build ran (DW_AT_comp_dir); empty if that is not known.</param>
/// <param name="Length">The file's length in bytes at the time; 0 if that is not known.</param>
internal sealed record SourceFileInfo(string Folder, long Length)
{
    /// <summary>By the rules of Unix or Windows, as the image may come from either.</summary>
    public static bool IsRooted(string path) => path is ['/' or '\\', ..] or [_, ':', '/' or '\\', ..];

    /// <summary>Where the file of that name was during the build.</summary>
    public string PathOf(string name) =>
        UserFiles.WithSlashes(Folder.Length == 0 || IsRooted(name) ? name : $"{Folder.TrimEnd('/', '\\')}/{name}");
}
