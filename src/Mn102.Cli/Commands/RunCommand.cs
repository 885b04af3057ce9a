using System.CommandLine;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

internal sealed class RunCommand : MachineCommand
{
    private readonly Argument<string> _image =
        new("IMAGE") { Description = "An ELF, Intel HEX, S-record or raw image, or assembly source (.s, .asm)." };
    private readonly TextOption _base = new("--base", "ADDR", $"Where a raw image goes; default 0x{MemoryMap.Rom.Start:X}.");
    private readonly SourceOptions _sourceOptions = new();
    private readonly Terminal _terminal;

    public RunCommand(Terminal terminal, CancellationToken cancellation)
        : base("run", "Run firmware as fast as possible.", terminal, cancellation)
    {
        Arguments.Add(_image);
        Options.Add(_base);
        foreach (var option in _sourceOptions.All) Options.Add(option);
        _terminal = terminal;
    }

    protected override string ImagePath(ParseResult arguments) => arguments.GetRequiredValue(_image);

    protected override FirmwareImage LoadImage(ParseResult arguments, MachineOptions options)
    {
        var path = ImagePath(arguments);
        var baseAddress = _base.Read<int?>(arguments, (option, text) => AddressText.Number(option, text, 0, MemoryMap.AddressMask));
        if (!SourceFile.IsSource(path))
        {
            return Array.Find(_sourceOptions.All, option => arguments.GetResult(option) is { Implicit: false }) is { } unused
                ? throw new InputException(path, $"{unused.Name} is for assembly source (.s, .asm) only")
                : FirmwareImage.Load(path, baseAddress);
        }

        if (baseAddress is not null) throw new InputException(path, "a base address is for raw images only, not for source");
        var build = _sourceOptions.Build(arguments, [path], _sourceOptions.Finder(arguments), options.Chip, () => options.Registers);
        _terminal.Report(build.Warnings);
        return build.Image;
    }
}
