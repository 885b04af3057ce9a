using System.CommandLine;
using System.Text;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain.Exports;
using Mn102.Toolchain.Patterns;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Commands;

/// <summary>
/// What <c>font</c> and <c>tiles</c> share. Any kind of input is read into a <see cref="PatternSet"/>, which can be
/// written as any kind of output.
/// </summary>
internal abstract class PatternCommand : Command
{
    /// <summary>A file of such a name is not taken for a raw image, unless --base says that it is one.</summary>
    // csharpier-ignore
    private static readonly string[] PictureAndFontExtensions =
        [".png", ".gif", ".bmp", ".jpg", ".jpeg", ".webp", ".ttf", ".otf", ".pcf", ".psf"];

    private readonly Argument<string> _input = new("INPUT");
    private readonly TextOption _output = new(
        "--output",
        "OUT",
        "Source (.s, .inc), raw data (.bin) or a sheet (.png)."
    )
    {
        Required = true,
    };
    private readonly TextOption _first = new("--first", "CODE", "The code of the first pattern.");
    private readonly TextOption _count = new("--count", "N", "How many patterns to take; default all.");
    private readonly TextOption _name = new("--name", "NAME", "The label in source; default the name of this command.");
    private readonly TextOption _columns = new(
        "--columns",
        "N",
        "Cells in a row of the sheet that is written; default 16."
    );
    private readonly TextOption _end = new(
        "--end",
        "ADDR",
        "In an image: where the patterns end; default where the image does."
    );
    private readonly TextOption _base = new(
        "--base",
        "ADDR",
        $"Where a raw image goes; default 0x{MemoryMap.Rom.Start:X}."
    );

    protected PatternCommand(string name, string description, string inputs, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        _input.Description = $"{inputs}, or an ELF, Intel HEX, S-record or raw image.";
        _output.Aliases.Add("-o");
        Arguments.Add(_input);
        this.AddOptions(_output, _first, _count, _name, _columns, _end, _base);
        SetAction(Convert);
    }

    protected Terminal Terminal { get; }

    protected Option[] ImageOptions => [_end, _base];

    /// <summary>An option that would silently do nothing is more likely a mistake than a wish.</summary>
    protected static void Refuse(ParseResult arguments, string file, string kind, params Option[] options)
    {
        if (arguments.FirstGiven(options) is { } given)
            throw new InputException(given.Name, $"does not apply to {file}, which is read as {kind}");
    }

    protected static int? Address(TextOption address, ParseResult arguments, FirmwareImage image) =>
        address.Read<int?>(arguments, (option, text) => AddressText.Address(option, text, image, RegisterMap.Default));

    protected abstract PatternSet Read(ParseResult arguments, string file, byte[] bytes);

    protected abstract SheetLayout OutputLayout(ParseResult arguments);

    /// <summary>A file that <see cref="Finish"/> writes, if there is one.</summary>
    protected virtual string? SecondOutput(ParseResult arguments) => null;

    protected virtual void Finish(ParseResult arguments, PatternSet set, string extension) { }

    protected int? FirstCode(ParseResult arguments, PatternFormat format) =>
        _first.Read<int?>(arguments, (option, text) => AddressText.Number(option, text, 0, format.MaxCodes - 1));

    protected int? Count(ParseResult arguments, PatternFormat format) =>
        _count.Read<int?>(arguments, (option, text) => AddressText.Number(option, text, 1, format.MaxCodes));

    protected FirmwareImage ReadImage(ParseResult arguments, string file, byte[] bytes)
    {
        var baseAddress = _base.Read<int?>(arguments, (option, text) => AddressText.NumericAddress(option, text));
        var isOtherPicture = PictureAndFontExtensions.Contains(Path.GetExtension(file).ToLowerInvariant());
        if (isOtherPicture && baseAddress is null)
            throw new InputException(file, "not a PNG file or a BDF font; convert it to one of those");
        var image = ImageReader.Read(file, bytes, baseAddress);
        Terminal.Report(Diagnostic.WarningsAbout(image));
        return image;
    }

    protected PatternSet ReadRom(
        ParseResult arguments,
        FirmwareImage image,
        PatternFormat format,
        Palette? palette = null
    ) =>
        RomPatterns.Read(
            image,
            format,
            Address(_end, arguments, image),
            FirstCode(arguments, format) ?? 0,
            Count(arguments, format),
            palette
        );

    private void Convert(ParseResult arguments)
    {
        var input = arguments.GetRequiredValue(_input);
        var output = arguments.GetRequiredValue(_output);
        var extension = Path.GetExtension(output).ToLowerInvariant();
        if (extension is not (".s" or ".asm" or ".inc" or ".bin" or ".png"))
            throw new InputException(output, "the name must end in .s, .inc, .bin or .png, which chooses the format");
        var label = arguments.GetValue(_name) ?? Name;
        if (SourceText.Name(label) != label)
            throw new InputException(_name.Name, $"'{label}' cannot be a label; try '{SourceText.Name(label)}'");
        var columns = _columns.Read<int?>(arguments, (option, text) => AddressText.Number(option, text, 1, 256)) ?? 16;

        var secondOutput = SecondOutput(arguments);
        var set = Read(arguments, input, UserFiles.ReadBytes(input));
        FileGuard.CheckOutputs(output, secondOutput);
        UserFiles.Write(
            output,
            extension switch
            {
                ".png" => OutputLayout(arguments).Draw(set, columns).ToPng(),
                ".bin" => set.ToBytes(),
                _ => Encoding.UTF8.GetBytes(PatternSource.Write(set, label)),
            }
        );
        var size = set.Codes * set.Format.Bytes;
        Terminal.Error(
            $"{output}: {set.Format.Noun}s 0x{set.FirstCode:X2} to 0x{set.Codes - 1:X2}, {size} bytes of ROM"
        );
        Finish(arguments, set, extension);
    }
}
