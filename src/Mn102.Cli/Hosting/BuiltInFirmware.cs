using Mn102.Emulation.Board.Video;
using Mn102.Files;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Pictures;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Hosting;

/// <summary>
/// The TV firmware in firmware/tv. Its source is embedded and assembled when it is needed, so that it follows
/// corrections to the register map.
/// </summary>
internal sealed class BuiltInFirmware : IFileFinder
{
    /// <summary>The word that names this firmware on the command line, in place of a file.</summary>
    public const string Name = "demo";

    public static FirmwareImage Assemble(RegisterMap registers)
    {
        var main = SourceFile.Decode("tv.s", Bytes("tv.s")!);
        var options = new BuildOptions { Files = new BuiltInFirmware(), Registers = () => registers };
        return Assembler.Build([main], options).Image;
    }

    /// <summary>A sunset, with a caption in each style.</summary>
    public static Programme Programme() =>
        new()
        {
            Picture = Picture.FromPng("programme.png", Bytes("programme.png")!),
            Captions = CaptionFile.Parse("programme.scc", Source("programme.scc")!),
        };

    public static string? Source(string name) => Bytes(name) is { } bytes ? TextDecoder.Decode(bytes) : null;

    public FoundFile? Find(string name, string includedFrom) =>
        Bytes(name) is { } bytes ? new FoundFile(name, bytes) : null;

    private static byte[]? Bytes(string name)
    {
        using var stream = name.Length == 0 ? null : typeof(BuiltInFirmware).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : UserFiles.ReadToEnd(name, stream);
    }
}
