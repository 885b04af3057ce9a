using Mn102.Debugging.Errors;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Images.Pictures;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Workbench.Live;

/// <summary>
/// Files that came from the page together, sorted by what they are. They can refer to each other, and to nothing else.
/// </summary>
internal sealed class DroppedFiles
{
    private const string Kinds =
        "firmware (.elf, .hex, .srec, .bin), assembly source (.s, .asm), captions (.scc), a picture (.png, .jpg) or a snapshot (.state)";

    /// <summary>Any bytes would pass for a raw image, so a stray file must not be taken for one.</summary>
    private static readonly string[] RawExtensions = [".bin", ".rom", ".img", ".dump"];

    private readonly GivenFiles _finder;

    public DroppedFiles(IReadOnlyList<FoundFile> files)
    {
        _finder = new GivenFiles(files);

        // What a source names in quotes is there to be included.
        var texts = files
            .Where(file => KindOf(file) == Kind.Source || HasExtension(file, ".inc"))
            .Select(file => (File: file, Text: TextDecoder.Decode(file.Bytes).Replace('\\', '/')))
            .ToList();
        bool IsIncluded(FoundFile file) =>
            texts.Exists(other =>
                other.File != file
                && ((string[])["\"", "/"]).Any(before =>
                    other.Text.Contains($"{before}{file.Name}\"", StringComparison.OrdinalIgnoreCase)
                )
            );
        var kinds = files.Where(file => !IsIncluded(file)).ToLookup(KindOf);
        FoundFile? Only(Kind kind) =>
            kinds[kind].ToList() is [var first, var second, ..]
                ? throw new DebugException($"{first.Name} and {second.Name} are of the same kind; open one of them")
                : kinds[kind].FirstOrDefault();

        (Image, Snapshot, PictureFile, CaptionsFile) = (
            Only(Kind.Image),
            Only(Kind.Snapshot),
            Only(Kind.Picture),
            Only(Kind.Captions)
        );

        // Beside an image, sources are only there to be shown.
        Sources = Image is null ? [.. kinds[Kind.Source]] : [];
        if (Opened.Count == 0)
            throw new InputException(files[0].Name, $"not {Kinds}");
    }

    private enum Kind
    {
        Other,
        Image,
        Source,
        Snapshot,
        Picture,
        Captions,
    }

    public FoundFile? Snapshot { get; }

    public bool HasFirmware => Image is not null || Sources.Count > 0;

    public List<string> Opened =>
        [.. Sources.Concat([Image, Snapshot, PictureFile, CaptionsFile]).OfType<FoundFile>().Select(file => file.Name)];

    private FoundFile? Image { get; }

    private List<FoundFile> Sources { get; }

    private FoundFile? PictureFile { get; }

    private FoundFile? CaptionsFile { get; }

    public string? Source(string name) => _finder.Find(name, "") is { } file ? TextDecoder.Decode(file.Bytes) : null;

    public CaptionFile? ReadCaptions() =>
        CaptionsFile is { } file ? CaptionFile.Parse(file.Name, TextDecoder.Decode(file.Bytes)) : null;

    /// <summary>At the size of the screen, as every snapshot from now on holds it.</summary>
    public Picture? ReadPicture(VisibleArea screen) =>
        PictureFile is { } file
            ? Resampler.Stretch(PictureReader.Read(file.Name, file.Bytes), screen.Width, screen.Height)
            : null;

    public FirmwareImage ReadFirmware(MachineOptions options, BuildNotes notes)
    {
        if (Image is not null)
        {
            var image = ImageReader.Read(Image.Name, Image.Bytes, baseAddress: null);
            notes.Warnings.AddRange(Diagnostic.WarningsAbout(image));
            return image;
        }

        if (Sources.Find(file => file.Bytes.Length == 0) is { } empty)
            throw new InputException(empty.Name, "the file is empty");
        var build = Assembler.Build(
            Sources.ConvertAll(file => SourceFile.Decode(file.Name, file.Bytes)),
            new BuildOptions
            {
                Files = _finder,
                Registers = () => options.Registers,
                Layout = new() { ForBareCore = options.Chip == ChipModel.Core },
            }
        );
        notes.Warnings.AddRange(build.Warnings);
        return build.Image;
    }

    private static bool HasExtension(FoundFile file, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(file.Name), StringComparer.OrdinalIgnoreCase);

    private static Kind KindOf(FoundFile file) =>
        PictureReader.IsPicture(file.Name, file.Bytes) ? Kind.Picture
        : file.Bytes.AsSpan().StartsWith("mn102-snapshot"u8) || HasExtension(file, ".state") ? Kind.Snapshot
        : file.Bytes.AsSpan().StartsWith("Scenarist_SCC"u8) || HasExtension(file, ".scc") ? Kind.Captions
        : SourceFile.IsSource(file.Name) ? Kind.Source
        : file.Bytes.AsSpan().StartsWith(Images.Elf.ElfFormat.Magic)
        || HasExtension(file, RawExtensions)
        || ImageWriter.FormatOf(file.Name) is ImageFormat.Elf or ImageFormat.IntelHex or ImageFormat.SRecords
            ? Kind.Image
        : Kind.Other;
}
