using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Emulation.Time;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

/// <summary>Runs firmware/demo. Its source is embedded and assembled on the spot, so it follows corrections to the register map.</summary>
internal sealed class DemoCommand(Terminal terminal, CancellationToken cancellation)
    : MachineCommand("demo", "Run the built-in firmware; for 5 seconds, unless told otherwise.", terminal, cancellation), ISourceFinder
{
    protected override Duration? DefaultDuration => Duration.Parse("5s");

    public SourceFile? Find(string name, string includedFrom)
    {
        if (typeof(DemoCommand).Assembly.GetManifestResourceStream(name) is not { } stream) return null;
        using var reader = new StreamReader(stream);
        return new SourceFile(name, reader.ReadToEnd());
    }

    protected override FirmwareImage LoadImage(ParseResult arguments, MachineOptions options) =>
        Assembler.Build(Find("demo.s", includedFrom: "")!, this, options.Registers);
}
