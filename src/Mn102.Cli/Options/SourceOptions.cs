using System.CommandLine;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Options;

/// <summary>The options of every command that assembles source.</summary>
internal sealed class SourceOptions
{
    private readonly ListOption _includes = new("-I", "DIR", "Look for include files here too");
    private readonly ListOption _definitions = new(
        "-D",
        "NAME[=VALUE]",
        "Define a name above every source",
        "--defsym"
    );
    private readonly LinkOptions _link = new();
    private readonly Option<bool> _semicolons = new("--semicolon-comments")
    {
        Description = "';' starts a comment, as in Panasonic's sources.",
    };
    private readonly Option<bool> _oldRomCalls = new("--old-rom-calls")
    {
        Description = "A branch to X-.+X or 2*X-. goes to X.",
    };
    private readonly Option<bool> _cpp = new("--cpp")
    {
        Description = "Pass sources through the system's C preprocessor first.",
    };

    public Option[] All => [_includes, _definitions, .. _link.All, _semicolons, _oldRomCalls, _cpp];

    public DiskFileFinder Finder(ParseResult arguments) => new(_includes.Read(arguments));

    public string[] Scripts(ParseResult arguments) => _link.Files(arguments);

    public Build Build(
        ParseResult arguments,
        IEnumerable<string> paths,
        DiskFileFinder files,
        ChipModel chip,
        Func<RegisterMap> registers,
        bool forListing = false
    )
    {
        var definitions = _definitions.Read(arguments);
        var usesCpp = arguments.GetValue(_cpp);
        var sources = paths.Select(SourceFile.Load).ToList();
        if (usesCpp)
        {
            var folders = _includes.Read(arguments);
            sources = sources.ConvertAll(source => CPreprocessor.Run(source.Name, folders, definitions, files.Trying));
        }

        if (sources is [{ Text: "" } only])
            throw new InputException(only.Name, "the file is empty");
        if (sources.Find(LooksBinary) is { } binary)
        {
            throw new InputException(binary.Name, "a binary file, not assembly source");
        }

        return Assembler.Build(
            sources,
            new BuildOptions
            {
                Files = files,
                Registers = registers,
                IsPreprocessed = usesCpp,
                Definitions = usesCpp
                    ? []
                    : Array.ConvertAll(definitions, text => BuildOptions.Definition(_definitions.Name, text)),
                SemicolonComments = arguments.GetValue(_semicolons),
                OldRomCalls = arguments.GetValue(_oldRomCalls),
                ForListing = forListing,
                Layout = _link.Read(arguments, chip, files.Trying),
            }
        );
    }

    private static bool LooksBinary(SourceFile source) => source.Text.Take(64).Contains('\0');
}
