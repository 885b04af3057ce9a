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

namespace Mn102.Workbench.Loading;

/// <summary>
/// Files that came from the page together, sorted by what they are. They can refer to each other, and to nothing else.
/// </summary>
internal sealed class DroppedFiles
{
    private const string KnownKinds =
        "firmware (.elf, .hex, .srec, .bin), assembly source (.s, .asm), captions (.scc), "
        + "a picture (.png, .jpg) or a snapshot (.state)";

    /// <summary>Any bytes would pass for a raw image, so a stray file must not be taken for one.</summary>
    private static readonly string[] RawExtensions = [".bin", ".rom", ".img", ".dump"];

    private readonly GivenFiles _finder;

    public DroppedFiles(IReadOnlyList<FoundFile> files)
    {
        _finder = new GivenFiles(files);

        var byKind = WithoutIncluded(files).ToLookup(KindOf);
        Image = AtMostOne(byKind[DroppedKind.Image]);
        Snapshot = AtMostOne(byKind[DroppedKind.Snapshot]);
        PictureFile = AtMostOne(byKind[DroppedKind.Picture]);
        CaptionsFile = AtMostOne(byKind[DroppedKind.Captions]);

        // Beside an image, sources are only there to be shown.
        Sources = Image is null ? [.. byKind[DroppedKind.Source]] : [];
        if (OpenedNames.Count == 0)
            throw new InputException(files[0].Name, $"not {KnownKinds}");
    }

    private enum DroppedKind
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

    public List<string> OpenedNames =>
        [.. Sources.Concat([Image, Snapshot, PictureFile, CaptionsFile]).OfType<FoundFile>().Select(file => file.Name)];

    private FoundFile? Image { get; }

    private List<FoundFile> Sources { get; }

    private FoundFile? PictureFile { get; }

    private FoundFile? CaptionsFile { get; }

    public string? Source(string name) => _finder.Find(name, "") is { } file ? TextDecoder.Decode(file.Bytes) : null;

    public CaptionFile? ReadCaptions() =>
        CaptionsFile is { } file ? CaptionFile.Parse(file.Name, TextDecoder.Decode(file.Bytes)) : null;

    /// <summary>Scaled to the size of the screen, because every snapshot from now on holds it.</summary>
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

    /// <summary>Leaves out the files that another source names in quotes. They are there to be included.</summary>
    private static IEnumerable<FoundFile> WithoutIncluded(IReadOnlyList<FoundFile> files)
    {
        var sources = files
            .Where(file => KindOf(file) == DroppedKind.Source || HasExtension(file, ".inc"))
            .Select(file => (File: file, Text: TextDecoder.Decode(file.Bytes).Replace('\\', '/')))
            .ToList();
        return files.Where(file => !sources.Exists(source => source.File != file && Quotes(source.Text, file.Name)));
    }

    /// <summary>Whether the text has the name in quotes, alone or at the end of a path.</summary>
    private static bool Quotes(string text, string name) =>
        text.Contains($"\"{name}\"", StringComparison.OrdinalIgnoreCase)
        || text.Contains($"/{name}\"", StringComparison.OrdinalIgnoreCase);

    private static FoundFile? AtMostOne(IEnumerable<FoundFile> ofOneKind)
    {
        var files = ofOneKind.ToList();
        if (files is [var first, var second, ..])
            throw new DebugException($"{first.Name} and {second.Name} are of the same kind; open one of them");
        return files.FirstOrDefault();
    }

    private static DroppedKind KindOf(FoundFile file)
    {
        var bytes = file.Bytes.AsSpan();
        if (PictureReader.IsPicture(file.Name, file.Bytes))
            return DroppedKind.Picture;
        if (bytes.StartsWith("mn102-snapshot"u8) || HasExtension(file, ".state"))
            return DroppedKind.Snapshot;
        if (bytes.StartsWith("Scenarist_SCC"u8) || HasExtension(file, ".scc"))
            return DroppedKind.Captions;
        if (SourceFile.IsSource(file.Name))
            return DroppedKind.Source;
        return IsImage(file) ? DroppedKind.Image : DroppedKind.Other;
    }

    private static bool IsImage(FoundFile file) =>
        file.Bytes.AsSpan().StartsWith(Images.Elf.ElfFormat.Magic)
        || HasExtension(file, RawExtensions)
        || ImageWriter.FormatOf(file.Name) is ImageFormat.Elf or ImageFormat.IntelHex or ImageFormat.SRecords;
}
