using System.CommandLine;
using Mn102.Cli.Hosting;
using Mn102.Emulation;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Options;

/// <summary>The IMAGE argument, and the options that say how to load or assemble it.</summary>
internal sealed class FirmwareOptions
{
    private readonly Argument<string> _image = new("IMAGE")
    {
        Description =
            "An ELF, HEX, S-record or raw image; source (.s, .asm); a scenario, for its firmware and board; or demo. "
            + "With --load-state it may be left out.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly TextOption _base = new(
        "--base",
        "ADDR",
        $"Where a raw image goes; default 0x{MemoryMap.Rom.Start:X}."
    );
    private readonly SourceOptions _source = new();

    /// <summary>
    /// Called with each file just before a load reads it or looks for it, so that --watch can follow it.
    /// </summary>
    public Action<string> Trying { get; set; } = _ => { };

    public void AddTo(Command command)
    {
        command.Arguments.Add(_image);
        command.AddOptions([_base, .. _source.All]);
    }

    public void RequireImageUnless(Command command, Option substitute) =>
        command.Validators.Add(result =>
        {
            if (result.GetResult(_image) is not { Tokens.Count: > 0 } && result.GetResult(substitute) is null)
                result.AddError($"Required argument missing for command: '{command.Name}'");
        });

    /// <summary>Null if no image is named, which is allowed only with a snapshot.</summary>
    public string? Path(ParseResult arguments) => arguments.GetValue(_image);

    public bool IsBuiltIn(ParseResult arguments) =>
        Path(arguments) == BuiltInFirmware.Name && !File.Exists(BuiltInFirmware.Name);

    public void RefuseOptionsWithoutImage(ParseResult arguments)
    {
        if (arguments.FirstGiven(_source.All.Append(_base)) is { } unused)
            throw new InputException(unused.Name, "says how to load IMAGE, but none is named");
    }

    public FirmwareImage Load(ParseResult arguments, MachineOptions options, Action<IEnumerable<Diagnostic>> warn)
    {
        var path = Path(arguments)!;
        var files = _source.Finder(arguments);
        files.Trying = Trying;
        Array.ForEach([path, .. _source.Scripts(arguments)], Trying);
        var baseAddress = _base.Read<int?>(arguments, (option, text) => AddressText.NumericAddress(option, text));
        if (!SourceFile.IsSource(path))
        {
            if (arguments.FirstGiven(_source.All) is { } unused)
                throw new InputException(path, $"{unused.Name} is for assembly source (.s, .asm) only");
            return IsBuiltIn(arguments)
                ? BuiltInFirmware.Assemble(options.Registers)
                : FirmwareImage.Load(path, baseAddress);
        }

        if (baseAddress is not null)
            throw new InputException(path, "a base address is for raw images only, not for source");
        var build = _source.Build(arguments, [path], files, options.Chip, () => options.Registers);
        warn(build.Warnings);
        return build.Image;
    }
}
