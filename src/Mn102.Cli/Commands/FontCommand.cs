using System.CommandLine;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Images.Pictures;
using Mn102.Toolchain.Patterns;

namespace Mn102.Cli.Commands;

internal sealed class FontCommand : PatternCommand
{
    private const int LastCharacter = 0x10FFFF;

    private static readonly PatternFormat Format = PatternFormat.Text;

    private readonly TextOption _chars = new(
        "--chars",
        "LIST",
        "The glyphs to take, in order, such as 0x20-0x7E,0x25B6."
    );
    private readonly TextOption _scale = new(
        "--scale",
        "N|XxY",
        "Enlarge the glyphs; 2x1 suits a font that is 8 dots wide."
    );
    private readonly TextOption _cell = new(
        "--cell",
        "WxH",
        "The size of a glyph in the sheet that is read; default 16x18."
    );
    private readonly Option<bool> _invert = new("--invert")
    {
        Description = "The sheet has dark glyphs on a light ground.",
    };
    private readonly Option<bool> _crop = new("--crop")
    {
        Description = "Cut off dots that do not fit the 16x18 cell.",
    };

    public FontCommand(Terminal terminal)
        : base("font", "Convert a font to or from the OSD's character patterns.", "A BDF font, a PNG sheet", terminal)
    {
        this.AddOptions(FontOptions);
    }

    private Option[] FontOptions => [_chars, _scale, _cell, _invert, _crop];

    protected override SheetLayout OutputLayout(ParseResult arguments) => SheetLayout.Of(Format);

    protected override PatternSet Read(ParseResult arguments, string file, byte[] bytes)
    {
        if (bytes.AsSpan().StartsWith(PngReader.Magic))
            return ReadSheet(arguments, file, bytes);
        if (BdfReader.Recognizes(file, bytes))
            return ReadBdf(arguments, file, bytes);

        Refuse(arguments, file, "a firmware image", FontOptions);
        return ReadRom(arguments, ReadImage(arguments, file, bytes), Format);
    }

    private static (int X, int Y) Pair(string option, string text, int max) =>
        text.Split('x', 'X') switch
        {
            [var both] => (AddressText.Number(option, both, 1, max), AddressText.Number(option, both, 1, max)),
            [var x, var y] => (AddressText.Number(option, x, 1, max), AddressText.Number(option, y, 1, max)),
            _ => throw new InputException(option, $"'{text}' is not written like 8x16"),
        };

    private static List<int> Numbers(string option, string text)
    {
        List<int> numbers = [];
        foreach (var range in text.Split(','))
        {
            var ends = range.Split('-', 2, StringSplitOptions.TrimEntries);
            var first = AddressText.Number(option, ends[0], 0, LastCharacter);
            var last = AddressText.Number(option, ends[^1], first, LastCharacter);
            numbers.AddRange(Enumerable.Range(first, last - first + 1));
            if (numbers.Count > Format.MaxCodes)
                throw new InputException(option, $"a font has at most {Format.MaxCodes} characters");
        }

        return numbers;
    }

    private PatternSet ReadSheet(ParseResult arguments, string file, byte[] bytes)
    {
        Refuse(arguments, file, "a PNG sheet", ImageOptions);
        var cell = _cell.Read<(int X, int Y)?>(arguments, (option, text) => Pair(option, text, 256));
        var layout = cell is { } size ? new SheetLayout(size.X, size.Y) : SheetLayout.Of(Format);
        var font = FontSheet.Read(file, Picture.FromPng(file, bytes), layout, arguments.GetValue(_invert));
        var set = Fit(arguments, font, [.. Enumerable.Range(0, font.Glyphs.Count)], firstCode: 0);
        if (font.Glyphs.Values.Average(glyph => glyph.Dots.Count) > layout.Width * layout.Height * 0.6)
            Terminal.Error($"warning: {file}: most dots are set; if the ground was taken for ink, see --invert");
        return set;
    }

    private PatternSet ReadBdf(ParseResult arguments, string file, byte[] bytes)
    {
        Refuse(arguments, file, "a BDF font", [_cell, _invert, .. ImageOptions]);
        var font = BdfReader.Read(file, bytes);
        if (arguments.GetValue(_chars) is not null)
            return Fit(arguments, font, [], firstCode: 0);

        // Each character keeps its own number as its code, so that strings need no translation.
        var own = font.Glyphs.Keys.Where(number => number < Format.MaxCodes).Order().ToList();
        if (own.Count == 0)
            throw new InputException(file, $"has no character below {Format.MaxCodes}; pick some with --chars");
        var set = Fit(arguments, font, [.. Enumerable.Range(own[0], own[^1] - own[0] + 1)], own[0]);
        var rest = font.Glyphs.Count - own.Count;
        if (rest > 0)
        {
            Terminal.Error(
                $"warning: {file}: left out {rest} numbered {Format.MaxCodes} or higher; pick characters with --chars"
            );
        }
        return set;
    }

    private PatternSet Fit(ParseResult arguments, BitmapFont font, List<int> all, int firstCode)
    {
        var picked = _chars.Read(arguments, Numbers);
        var (x, y) = _scale.Read<(int, int)?>(arguments, (option, text) => Pair(option, text, PatternFormat.Width))
            ?? (1, 1);
        var numbers = (picked ?? all).Take(Count(arguments, Format) ?? int.MaxValue).ToList();
        var fitter = new FontFitter(x, y, arguments.GetValue(_crop));
        var set = fitter.Fit(font, numbers, FirstCode(arguments, Format) ?? firstCode);
        var missing = numbers.FindAll(number => !font.Glyphs.ContainsKey(number));
        if (picked is not null && missing is [var first, ..])
        {
            Terminal.Error(
                $"warning: {font.File}: lacks {missing.Count} characters, from 0x{first:X}; they are left blank"
            );
        }
        return set;
    }
}
