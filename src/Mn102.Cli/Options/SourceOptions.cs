using System.CommandLine;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Options;

/// <summary>The options of every command that assembles source.</summary>
internal sealed class SourceOptions
{
    private readonly ListOption _includes = new("-I", "DIR", "Look for include files here too");
    private readonly ListOption _definitions = new("-D", "NAME[=VALUE]", "Define a name above every source", "--defsym");
    private readonly ListOption _scripts = new("-T", "SCRIPT", "A GNU ld script", "--script");
    private readonly TextOption _layout = new("--layout", "plain|serial", "serial leaves the start of flash to the serial loader.");
    private readonly TextOption _text = new("--text", "ADDR", "Where the code goes.");
    private readonly TextOption _data = new("--data", "ADDR", "Where the data goes; it is then loaded there, not copied from ROM.");
    private readonly ListOption _sectionStarts = new("--section-start", "NAME=ADDR", "Where a section goes");
    private readonly ListOption _linkSymbols = new("--link-symbol", "NAME=VALUE", "Define a name for the linker, as ld --defsym does");
    private readonly Option<bool> _semicolons =
        new("--semicolon-comments") { Description = "';' starts a comment, as in Panasonic's sources." };
    private readonly Option<bool> _oldRomCalls = new("--old-rom-calls") { Description = "A branch to X-.+X or 2*X-. goes to X." };
    private readonly Option<bool> _cpp = new("--cpp") { Description = "Pass sources through the system's C preprocessor first." };

    public Option[] All =>
        [_includes, _definitions, _scripts, _layout, _text, _data, _sectionStarts, _linkSymbols, _semicolons, _oldRomCalls, _cpp];

    /// <summary>ld and as take -Iinclude and -DNAME=1 without a blank, and so do makefiles that were written for them.</summary>
    public static IEnumerable<string> Separate(string argument) =>
        argument is ['-', 'I' or 'D' or 'T' or 'o', _, ..] ? [argument[..2], argument[2..]] : [argument];

    public DiskFileFinder Finder(ParseResult arguments) => new(_includes.Read(arguments));

    public string[] Scripts(ParseResult arguments) => _scripts.Read(arguments);

    public Build Build(
        ParseResult arguments, IEnumerable<string> paths, DiskFileFinder files, ChipModel chip, Func<RegisterMap> registers,
            bool forListing = false)
    {
        var definitions = _definitions.Read(arguments);
        var usesCpp = arguments.GetValue(_cpp);
        var sources = paths.Select(SourceFile.Load).ToList();
        if (usesCpp)
        {
            var folders = _includes.Read(arguments);
            sources = sources.ConvertAll(source => CPreprocessor.Run(source.Name, folders, definitions, files.Trying));
        }

        if (sources is [{ Text: "" } only]) throw new InputException(only.Name, "the file is empty");
        if (sources.Find(source => source.Text.AsSpan(0, Math.Min(64, source.Text.Length)).Contains('\0')) is { } binary)
            throw new InputException(binary.Name, "a binary file, not assembly source");

        return Assembler.Build(sources, new BuildOptions
        {
            Files = files,
            Registers = registers,
            IsPreprocessed = usesCpp,
            Definitions = usesCpp
                ? [] : Array.ConvertAll(definitions, text => BuildOptions.Definition(_definitions.Name, text)),
            SemicolonComments = arguments.GetValue(_semicolons),
            OldRomCalls = arguments.GetValue(_oldRomCalls),
            ForListing = forListing,
            Layout = ReadLayout(arguments, chip),
        });
    }

    private LayoutOptions ReadLayout(ParseResult arguments, ChipModel chip)
    {
        Dictionary<string, int> starts = [];
        void Start(string option, string section, string address) =>
            starts[section] = AddressText.Number(option, address, 0, MemoryMap.AddressMask);
        if (arguments.GetValue(_text) is { } text) Start(_text.Name, ".text", text);
        if (arguments.GetValue(_data) is { } data) Start(_data.Name, ".data", data);
        foreach (var start in _sectionStarts.Read(arguments))
        {
            if (start.Split('=') is not [var name, var address])
                throw new InputException(_sectionStarts.Name, $"'{start}' is not written NAME=ADDR");
            Start(_sectionStarts.Name, name, address);
        }

        return new LayoutOptions
        {
            ForBareCore = chip == ChipModel.Core,
            BehindSerialLoader = _layout.Read(arguments, (option, name) => Values.Choice(option, name, "plain", "serial")) == "serial",
            Scripts =
            [
                .. _linkSymbols.Read(arguments)
                    .Select(symbol => new SourceFile(_linkSymbols.Name, BuildOptions.Definition(_linkSymbols.Name, symbol))),
                .. Scripts(arguments).Select(SourceFile.LoadScript)
                    .Select(script => script.Text.Length > 0 ? script : throw new InputException(script.Name, "the file is empty")),
            ],
            SectionStarts = starts,
        };
    }
}
