using System.CommandLine;
using System.Text;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Files;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Reports;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

internal sealed class AsmCommand : Command
{
    private readonly Argument<string[]> _sources = new("SOURCE")
    {
        Description = "Linked in this order.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly TextOption _output = new("-o", "OUT", "The image: .elf, .bin, .hex or .srec.")
    {
        Required = true,
        Aliases = { "--output" },
    };
    private readonly TextOption _listing = new(
        "--listing",
        "FILE",
        "Write each line with its address, bytes and cycles."
    );
    private readonly TextOption _map = new(
        "--map",
        "FILE",
        "Write where sections and labels lie, and how full the memories are."
    )
    {
        Aliases = { "-Map" },
    };
    private readonly TextOption _gapFill = new(
        "--gap-fill",
        "BYTE",
        "What a raw image holds between sections; default 0."
    );
    private readonly SourceOptions _sourceOptions = new();
    private readonly ChipOption _chip = new();
    private readonly RegistersOption _registers = new();
    private readonly Option<bool> _strict = new("--strict") { Description = "Fail on any warning." };
    private readonly Option<bool> _watch = new("--watch")
    {
        Description = "Build again whenever an input changes, until Ctrl-C.",
    };
    private readonly Terminal _terminal;

    public AsmCommand(Terminal terminal, CancellationToken cancellation)
        : base("asm", "Assemble and link sources.")
    {
        _terminal = terminal;
        Arguments.Add(_sources);
        this.AddOptions([_output, .. _sourceOptions.All, _listing, _map, _gapFill, _chip, _registers, _strict, _watch]);
        SetAction(arguments =>
        {
            var output = arguments.GetRequiredValue(_output);
            if (ImageWriter.FormatOf(output) is null)
                throw ImageWriter.UnknownFormat(output);

            if (arguments.GetValue(_watch))
                Watch(arguments, cancellation);
            else
                BuildOnce(arguments, _sourceOptions.Finder(arguments));
            return (int)(cancellation.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success);
        });
    }

    private IEnumerable<string> NamedInputs(ParseResult arguments) =>
        arguments
            .GetRequiredValue(_sources)
            .Concat(_sourceOptions.Scripts(arguments))
            .Append(arguments.GetValue(_registers))
            .OfType<string>();

    private void BuildOnce(ParseResult arguments, DiskFileFinder files)
    {
        var output = arguments.GetRequiredValue(_output);
        var listing = arguments.GetValue(_listing);
        var map = arguments.GetValue(_map);

        // As in ld, "-" prints the map, and one that is sent to a folder takes its name from the image.
        var printsMap = map == "-";
        if (printsMap)
            map = null;
        if (Directory.Exists(map))
            map = Path.Combine(map, Path.GetFileName(output) + ".map");
        var gapFill = _gapFill.Read(arguments, (option, text) =>
            (byte)AddressText.Number(option, text, 0, byte.MaxValue)
        );
        var corrected = arguments.GetValue(_registers) is null ? null : _registers.Load(arguments, _terminal);

        var build = _sourceOptions.Build(
            arguments,
            arguments.GetRequiredValue(_sources),
            files,
            _chip.Read(arguments),
            () => corrected ?? _registers.Load(arguments, _terminal),
            forListing: listing is not null
        );
        if (arguments.GetValue(_strict) && build.Warnings.Any(warning => warning.Severity == Severity.Warning))
        {
            throw new AssemblyException([
                .. build.Warnings,
                new(Severity.Error, SourceLocation.WholeFile(output), "--strict allows no warnings"),
            ]);
        }

        _terminal.Report(build.Warnings);

        FileGuard.CheckOutputs(output, listing, map);
        var image = ImageWriter.Write(build.Image, output, gapFill);
        if (listing is not null)
            UserFiles.Write(listing, Encoding.UTF8.GetBytes(Listing.Write(build)));
        if (map is not null)
            UserFiles.Write(map, Encoding.UTF8.GetBytes(MapFile.Write(build)));
        UserFiles.Write(output, image);
        if (printsMap)
            _terminal.Out.Write(MapFile.Write(build));
    }

    private void Watch(ParseResult arguments, CancellationToken cancellation)
    {
        FileWatch watch;
        do
        {
            var files = _sourceOptions.Finder(arguments);
            watch = new FileWatch(NamedInputs(arguments));
            files.Trying = watch.Add;
            var outcome = Failures.Report(_terminal, () =>
            {
                BuildOnce(arguments, files);
                return ExitCode.Success;
            });
            var verb = outcome == ExitCode.Success ? "Built" : "Could not build";
            _terminal.Error($"{verb} {arguments.GetValue(_output)}; watching for changes.");
        } while (watch.WaitForChange(cancellation));
    }
}
