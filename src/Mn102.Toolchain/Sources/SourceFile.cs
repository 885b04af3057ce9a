using System.Text;
using Mn102.Files;

namespace Mn102.Toolchain.Sources;

internal sealed record SourceFile(string Name, string Text)
{
    /// <summary>
    /// How strings become bytes: as they are in the file, so that Latin-1 and Shift-JIS text comes through unchanged.
    /// </summary>
    public Encoding StringEncoding { get; init; } = Encoding.UTF8;

    public bool IsBuiltIn { get; init; }

    public static bool IsSource(string path) => Path.GetExtension(path).ToLowerInvariant() is ".s" or ".asm";

    public static SourceFile Load(string path) => Decode(path, UserFiles.ReadBytes(path));

    public static SourceFile LoadScript(string path) => Decode(path, UserFiles.ReadBytes(path, FileLimits.Script));

    public static SourceFile Decode(string name, byte[] bytes) =>
        new(name, TextDecoder.Decode(bytes, out var isLatin1))
        {
            StringEncoding = isLatin1 ? Encoding.Latin1 : Encoding.UTF8,
        };
}
