using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

/// <summary>Runs firmware/demo. Its source is embedded and assembled on the spot, so it follows corrections to the register map.</summary>
internal sealed class DemoCommand(Terminal terminal, CancellationToken cancellation)
    : MachineCommand("demo", "Run the built-in firmware; for 5 seconds, unless told otherwise.", terminal, cancellation), IFileFinder
{
    protected override Duration? DefaultDuration => Duration.Parse("5s");

    public FoundFile? Find(string name, string includedFrom)
    {
        using var stream = typeof(DemoCommand).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : new FoundFile(name, UserFiles.ReadToEnd(name, stream));
    }

    protected override FirmwareImage LoadImage(ParseResult arguments, MachineOptions options) =>
        Assembler.Build([SourceFile.Decode("demo.s", Find("demo.s", includedFrom: "")!.Bytes)],
            new BuildOptions { Files = this, Registers = () => options.Registers }).Image;
}
