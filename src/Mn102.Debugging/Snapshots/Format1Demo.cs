using System.IO.Compression;
using Mn102.Files;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Debugging.Snapshots;

/// <summary>
/// The built-in TV firmware as it was while snapshots had format 1, and so did not hold their firmware. It is kept as
/// source, because its bytes depend on the user's register corrections. The archive must never change.
/// </summary>
internal sealed class Format1Demo(ZipArchive sources) : IFileFinder
{
    /// <summary>The name of the built-in firmware's image, in every release.</summary>
    public const string MainFile = "tv.s";

    /// <summary>Without source lines, as those would be shown from today's sources.</summary>
    public static FirmwareImage Assemble(RegisterMap registers)
    {
        using var archive = new ZipArchive(
            typeof(Format1Demo).Assembly.GetManifestResourceStream("format-1-demo.zip")!
        );
        var files = new Format1Demo(archive);
        var main = SourceFile.Decode(MainFile, files.Find(MainFile, "")!.Bytes);
        var image = Assembler.Build([main], new BuildOptions { Files = files, Registers = () => registers }).Image;
        return new FirmwareImage(MainFile, image.Segments) { Symbols = image.Symbols };
    }

    public FoundFile? Find(string name, string includedFrom)
    {
        using var stream = sources.GetEntry(name)?.Open();
        return stream is null ? null : new FoundFile(name, UserFiles.ReadToEnd(name, stream));
    }
}
