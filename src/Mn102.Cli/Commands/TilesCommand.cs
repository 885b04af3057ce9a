using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Images.Pictures;
using Mn102.Toolchain.Patterns;

namespace Mn102.Cli.Commands;

internal sealed class TilesCommand : PatternCommand
{
    private readonly TextOption _colors = new("--colors", "2|4|8|16", "The colour mode, as in OSD2.GCOL; default 16.");
    private readonly TextOption _height = new("--height", "16|18", "Lines in a tile, as in OSD2.GTHT; default 16.");
    private readonly TextOption _cursor = new(
        "--cursor",
        "16|32",
        "Cells are cursors of this size; a large one is four tiles."
    );
    private readonly TextOption _palette = new(
        "--palette",
        "PALETTE",
        "Colours such as #FF0000,0x0F00; a .png or .bin file; or gray."
    );
    private readonly TextOption _paletteAt = new(
        "--palette-at",
        "ADDR",
        "In an image: where the palette's colour words are."
    );
    private readonly TextOption _paletteOut = new(
        "--palette-out",
        "F.bin",
        "Also write the palette as raw colour words."
    );

    public TilesCommand(Terminal terminal)
        : base("tiles", "Convert pictures to or from the OSD's graphics tiles.", "A PNG sheet", terminal)
    {
        this.AddOptions(_colors, _height, _cursor, _palette, _paletteAt, _paletteOut);
    }

    protected override SheetLayout OutputLayout(ParseResult arguments) =>
        Choice(_cursor, arguments, "16", "32") is { } side
            ? SheetLayout.Cursor(side)
            : SheetLayout.Of(Format(arguments));

    protected override string? SecondOutput(ParseResult arguments)
    {
        var paletteOut = arguments.GetValue(_paletteOut);
        if (paletteOut?.EndsWith(".bin", StringComparison.OrdinalIgnoreCase) == false)
            throw new InputException(paletteOut, "the name of a palette file must end in .bin");
        return paletteOut;
    }

    protected override PatternSet Read(ParseResult arguments, string file, byte[] bytes)
    {
        var format = Format(arguments);
        var layout = OutputLayout(arguments);
        var palette = _palette.Read(arguments, (option, text) => Palette.Parse(option, text, format.Colors));
        if (bytes.AsSpan().StartsWith(PngReader.Magic))
        {
            Refuse(arguments, file, "a PNG sheet", [_paletteAt, .. ImageOptions]);
            var sheet = new TileSheet(file, Picture.FromPng(file, bytes), layout, Count(arguments, format));
            return sheet.Read(format, FirstCode(arguments, format) ?? 0, palette);
        }

        if (BdfReader.Recognizes(file, bytes))
        {
            throw new InputException(
                file,
                "a BDF font; make a sheet of it with 'mn102 font', and convert that with --height 18"
            );
        }

        var image = ReadImage(arguments, file, bytes);
        if (Address(_paletteAt, arguments, image) is { } address)
        {
            if (palette is not null)
                throw new InputException(_paletteAt.Name, $"cannot be used with {_palette.Name}");
            palette = RomPatterns.ReadPalette(image, address, format.Colors);
        }

        return ReadRom(arguments, image, format, palette ?? Palette.Gray(format.Colors));
    }

    protected override void Finish(ParseResult arguments, PatternSet set, string extension)
    {
        var palette = set.Palette!;
        if (arguments.GetValue(_paletteOut) is { } path)
            UserFiles.Write(path, palette.ToBytes());
        else if (extension == ".bin")
            Terminal.Print($"palette {palette}");

        if (extension == ".png")
            return;
        if (set.HasOpaqueColor0)
            Terminal.Error("note: colour 0 is in use, and is transparent until OSD2.TRPT is set");
        if (set.Uses(15))
            Terminal.Error("note: colour 15 is in use, and is transparent until OSD2.TRPTF is set");
    }

    private static int? Choice(TextOption choice, ParseResult arguments, params string[] numbers) =>
        choice.Read<int?>(arguments, (option, text) =>
            int.Parse(Values.Choice(option, text, numbers), CultureInfo.InvariantCulture)
        );

    private PatternFormat Format(ParseResult arguments) =>
        new(
            Planes: BitOperations.Log2((uint)(Choice(_colors, arguments, "2", "4", "8", "16") ?? 16)),
            Height: Choice(_height, arguments, "16", "18") ?? 16
        );
}
