using Mn102.Files;
using Mn102.Images;

namespace Mn102.Debugging.Code;

internal static class SourceFiles
{
    /// <summary>
    /// Keeps outputs from overwriting an image's sources. Those are read only when they are shown, which may be after
    /// an output is written.
    /// </summary>
    public static void Protect(FirmwareImage image, Func<string, string?> builtIn)
    {
        var finder = new SourceFinder(image, builtIn);
        foreach (var file in image.Lines.Select(line => line.File).Distinct())
        {
            // A candidate that the finder rejects may still be the source, moved and then edited.
            foreach (var path in finder.CandidatesFor(file))
                FileGuard.ProtectInput(path);
        }
    }
}
