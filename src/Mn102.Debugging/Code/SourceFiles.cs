using Mn102.Files;
using Mn102.Images;

namespace Mn102.Debugging.Code;

internal static class SourceFiles
{
    /// <summary>
    /// The sources that an image names are read only when they are shown, which may be after a write.
    /// </summary>
    public static void Protect(FirmwareImage image, Func<string, string?> builtIn)
    {
        var shelf = new SourceFinder(image, builtIn);
        foreach (var file in image.Lines.Select(line => line.File).Distinct())
        {
            // One that is passed over may still be the source, moved and then edited.
            foreach (var path in shelf.CandidatesFor(file))
                FileGuard.ProtectInput(path);
        }
    }
}
