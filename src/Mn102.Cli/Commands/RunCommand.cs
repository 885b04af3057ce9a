using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

internal sealed class RunCommand : MachineCommand
{
    private readonly Argument<string> _image =
        new("IMAGE") { Description = "An ELF, Intel HEX, S-record or raw image, or assembly source (.s, .asm)." };
    private readonly TextOption _base = new("--base", "ADDR", $"Where a raw image goes; default 0x{MemoryMap.Rom.Start:X}.");

    public RunCommand(Terminal terminal, CancellationToken cancellation)
        : base("run", "Run firmware as fast as possible.", terminal, cancellation)
    {
        Arguments.Add(_image);
        Options.Add(_base);
    }

    protected override string ImagePath(ParseResult arguments) => arguments.GetRequiredValue(_image);

    protected override FirmwareImage LoadImage(ParseResult arguments, MachineOptions options)
    {
        var path = ImagePath(arguments);
        var baseAddress = _base.Read<int?>(arguments, (option, text) => Values.Number(option, text, 0, MemoryMap.AddressMask));
        if (Path.GetExtension(path).ToLowerInvariant() is not (".s" or ".asm")) return FirmwareImage.Load(path, baseAddress);

        var source = SourceFile.Load(path);
        if (source.Text.Length == 0) throw new InputException(path, "the file is empty");
        if (baseAddress is not null) throw new InputException(path, "a base address is for raw images only, not for source");
        return Assembler.Build(source, new DiskSourceFinder(), options.Registers, forBareCore: options.Chip == ChipModel.Core);
    }
}
