using Mn102.Emulation.Board.Video;
using Mn102.Files;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Pictures;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Hosting;

/// <summary>
/// firmware/tv. Its source is embedded and assembled on the spot, so it follows corrections to the register map.
/// </summary>
internal sealed class BuiltInFirmware : IFileFinder
{
    /// <summary>What stands for it where a file would be named.</summary>
    public const string Name = "demo";

    public static FirmwareImage Assemble(RegisterMap registers) =>
        Assembler
            .Build(
                [SourceFile.Decode("tv.s", Bytes("tv.s")!)],
                new BuildOptions { Files = new BuiltInFirmware(), Registers = () => registers }
            )
            .Image;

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
