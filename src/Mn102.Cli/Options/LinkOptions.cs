using System.CommandLine;
using System.Globalization;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Images.Elf;
using Mn102.Toolchain;
using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Sources;
using Symbol = Mn102.Images.Contents.Symbol;

namespace Mn102.Cli.Options;

/// <summary>The options that say how sources are linked: our own, and those of GNU ld that makefiles use.</summary>
internal sealed class LinkOptions
{
    private readonly ListOption _scripts = new("-T", "SCRIPT", "A GNU ld script", "--script");
    private readonly ListOption _folders = new("-L", "DIR", "Look for ld scripts here too", "--library-path");
    private readonly TextOption _layout = new(
        "--layout",
        "plain|serial",
        "serial leaves the start of flash to the serial loader."
    );
    private readonly TextOption _text = new("--text", "ADDR", "Where the code goes.");
    private readonly TextOption _data = new(
        "--data",
        "ADDR",
        "Where the data goes; it is then loaded there, not copied from ROM."
    );
    private readonly TextOption _gnuText = new("-Ttext", "HEX", "Where .text goes, with the rest behind it as in ld.");
    private readonly TextOption _gnuData = new("-Tdata", "HEX", "Where .data goes, as in ld.");
    private readonly TextOption _gnuBss = new("-Tbss", "HEX", "Where .bss goes, as in ld.");
    private readonly TextOption _textSegment = new("-Ttext-segment", "HEX", "Where the first section goes, as in ld.");
    private readonly ListOption _sectionStarts = new("--section-start", "NAME=ADDR", "Where a section goes");
    private readonly ListOption _linkSymbols = new(
        "--link-symbol",
        "NAME=VALUE",
        "Define a name for the linker, as ld --defsym does"
    );
    private readonly ListOption _symbolFiles = new(
        "--just-symbols",
        "FILE",
        "Take the global names of an ELF file, without its contents",
        "-R"
    );
    private readonly TextOption _entry = new("--entry", "SYMBOL", "The start address that the image names.")
    {
        Aliases = { "-e" },
    };

    public Option[] All =>
        [
            _scripts,
            _folders,
            _layout,
            _text,
            _data,
            _gnuText,
            _gnuData,
            _gnuBss,
            _textSegment,
            _sectionStarts,
            _linkSymbols,
            _symbolFiles,
            _entry,
        ];

    /// <summary>The scripts and symbol files, as they are named.</summary>
    public string[] Files(ParseResult arguments) => [.. _scripts.Read(arguments), .. _symbolFiles.Read(arguments)];

    public LayoutOptions Read(ParseResult arguments, ChipModel chip, Action<string>? trying)
    {
        var finder = new ScriptFinder(_folders.Read(arguments)) { Trying = trying };
        List<SourceFile> scripts = [];
        List<Symbol> outsideSymbols = [];
        foreach (var symbol in _linkSymbols.Read(arguments))
            scripts.Add(new SourceFile(_linkSymbols.Name, BuildOptions.Definition(_linkSymbols.Name, symbol)));
        foreach (var name in _symbolFiles.Read(arguments))
        {
            // As in ld, the file may also be a script of assignments.
            var path = finder.Find(name) ?? name;
            var bytes = UserFiles.ReadBytes(path);
            if (bytes.AsSpan().StartsWith(ElfFormat.Magic))
                outsideSymbols.AddRange(GlobalSymbols(path, bytes));
            else
                scripts.Add(SymbolScript(path, bytes));
        }

        foreach (var name in _scripts.Read(arguments))
            scripts.Add(NotEmpty(SourceFile.LoadScript(finder.Find(name) ?? name)));

        var layout = _layout.Read(arguments, (option, name) => Values.Choice(option, name, "plain", "serial"));
        var entry = arguments.GetValue(_entry);
        if (entry is "")
            throw new InputException(_entry.Name, "needs a symbol or an address");
        return new LayoutOptions
        {
            ForBareCore = chip == ChipModel.Core,
            BehindSerialLoader = layout == "serial",
            FollowsGnuLayout = arguments.FirstGiven([_gnuText, _gnuData, _gnuBss, _textSegment]) is not null,
            Scripts = scripts,
            ScriptFinder = finder,
            OutsideSymbols = outsideSymbols,
            Entry = entry,
            TextSegment = _textSegment.Read<int?>(arguments, (option, text) => HexAddress(option, text)),
            SectionStarts = ReadSectionStarts(arguments),
        };
    }

    private static List<Symbol> GlobalSymbols(string path, byte[] bytes)
    {
        var symbols = ElfReader.ReadSymbols(path, bytes).FindAll(symbol => symbol is { IsGlobal: true, Name: not "." });
        return symbols.Count > 0 ? symbols : throw new InputException(path, "the file has no global symbols");
    }

    private static SourceFile SymbolScript(string path, byte[] bytes)
    {
        FileLimits.Check(path, bytes.Length, FileLimits.Script);
        var script = NotEmpty(SourceFile.Decode(path, bytes));
        if (script.Text.Contains('\0') || !(script.Text.Contains('=') || script.Text.Contains("INCLUDE")))
            throw new InputException(path, "has no symbols: it is neither an ELF file nor a script of assignments");
        return script;
    }

    private static SourceFile NotEmpty(SourceFile script) =>
        script.Text.Length > 0 ? script : throw new InputException(script.Name, "the file is empty");

    private static int Address(string option, string text) =>
        AddressText.Number(option, text, 0, MemoryMap.AddressMask);

    /// <summary>ld reads these as hexadecimal, with or without 0x.</summary>
    private static int HexAddress(string option, string text)
    {
        var digits = text is ['0', 'x' or 'X', ..] ? text[2..] : text;
        if (!UInt128.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out _))
            throw new InputException(option, $"'{text}' is not a hexadecimal number");
        return Address(option, "0x" + digits);
    }

    private Dictionary<string, int> ReadSectionStarts(ParseResult arguments)
    {
        Dictionary<string, int> starts = [];
        void Read(TextOption option, string section, Func<string, string, int> parse)
        {
            if (arguments.GetValue(option) is { } text && !starts.TryAdd(section, parse(option.Name, text)))
                throw new InputException(option.Name, $"another option has given {section} its address");
        }

        Read(_text, ".text", Address);
        Read(_data, ".data", Address);
        Read(_gnuText, ".text", HexAddress);
        Read(_gnuData, ".data", HexAddress);
        Read(_gnuBss, ".bss", HexAddress);
        foreach (var start in _sectionStarts.Read(arguments))
        {
            if (start.Split('=') is not [var name, var address])
                throw new InputException(_sectionStarts.Name, $"'{start}' is not written NAME=ADDR");
            starts[name] = Address(_sectionStarts.Name, address);
        }

        return starts;
    }
}
