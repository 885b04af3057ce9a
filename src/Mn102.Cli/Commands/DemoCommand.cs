using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

/// <summary>Runs firmware/tv. Its source is embedded and assembled on the spot, so it follows corrections to the register map.</summary>
internal sealed class DemoCommand(Terminal terminal, CancellationToken cancellation)
    : MachineCommand("demo", "Run the built-in TV firmware; for 5 seconds, unless told otherwise.", terminal, cancellation)
{
    protected override Duration? DefaultDuration => Duration.Parse("5s");

    public static FirmwareImage Firmware(RegisterMap registers)
    {
        var files = new EmbeddedFiles();
        var source = SourceFile.Decode("tv.s", files.Find("tv.s", includedFrom: "")!.Bytes);
        return Assembler.Build([source], new BuildOptions { Files = files, Registers = () => registers }).Image;
    }

    protected override FirmwareImage LoadImage(ParseResult arguments, MachineOptions options) => Firmware(options.Registers);

    private sealed class EmbeddedFiles : IFileFinder
    {
        public FoundFile? Find(string name, string includedFrom)
        {
            using var stream = typeof(DemoCommand).Assembly.GetManifestResourceStream(name);
            return stream is null ? null : new FoundFile(name, UserFiles.ReadToEnd(name, stream));
        }
    }
}
