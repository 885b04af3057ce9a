using System.CommandLine;
using System.Text;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Toolchain.Disassembling;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

internal sealed class DisasmCommand : Command
{
    private readonly Argument<string> _image = new("IMAGE")
    {
        Description = "An ELF, Intel HEX, S-record or raw image.",
    };
    private readonly TextOption _output = new("--output", "OUT", "Where the source goes; default standard output.");
    private readonly TextOption _base = new(
        "--base",
        "ADDR",
        $"Where a raw image goes; default 0x{MemoryMap.Rom.Start:X}."
    );
    private readonly Option<bool> _linear = new("--linear") { Description = "Take everything that decodes for code." };
    private readonly Option<string[]> _entries = new("--entry")
    {
        HelpName = "ADDR",
        Description = "Code starts here too. Repeatable.",
    };
    private readonly ChipOption _chip = new();
    private readonly RegistersOption _registers = new();

    public DisasmCommand(Terminal terminal)
        : base("disasm", "Turn an image into source that assembles back to the same bytes.")
    {
        _output.Aliases.Add("-o");
        Arguments.Add(_image);
        this.AddOptions(_output, _base, _linear, _entries, _chip, _registers);
        SetAction(arguments => Disassemble(arguments, terminal));
    }

    private void Disassemble(ParseResult arguments, Terminal terminal)
    {
        var path = arguments.GetRequiredValue(_image);
        var output = arguments.GetValue(_output);
        var isBareCore = _chip.Read(arguments) == ChipModel.Core;
        if (isBareCore && arguments.GetValue(_registers) is not null)
            throw new InputException(_registers.Name, "--chip core has no register map to correct");

        var registers = _registers.Load(arguments, terminal);
        var baseAddress = _base.Read<int?>(arguments, (option, text) => AddressText.NumericAddress(option, text));
        var image = FirmwareImage.Load(path, baseAddress);
        terminal.Report(Diagnostic.WarningsAbout(image));
        FileGuard.CheckOutputs(output);
        var entries = (arguments.GetValue(_entries) ?? [])
            .Select(text => AddressText.Address(_entries.Name, text, image, registers))
            .ToList();

        var result = Disassembler.Run(image, isBareCore ? null : registers, entries, arguments.GetValue(_linear));
        if (output is null)
        {
            terminal.Out.Write(result.Source);
            return;
        }

        UserFiles.Write(output, Encoding.UTF8.GetBytes(result.Source));
        terminal.Error($"{output}: {result.CodeBytes} of {result.TotalBytes} bytes taken for code");
    }
}
