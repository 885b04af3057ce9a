using System.Globalization;
using Microsoft.AspNetCore.Http;
using Mn102.Debugging.Errors;
using Mn102.Toolchain.Sources;

namespace Mn102.Workbench.Web;

/// <summary>
/// Files from the page. The query has a name and a size for each, and the body has their bytes, one after another.
/// </summary>
internal static class Upload
{
    public static async Task<List<FoundFile>> Read(HttpRequest request)
    {
        var names = request.Query["name"];
        var sizes = request.Query["size"].Select(SizeOf).ToList();
        if (names.Count is 0 or > Limits.UploadFiles)
            throw new DebugException($"open from 1 to {Limits.UploadFiles} files at a time");
        if (sizes.Count != names.Count || sizes.Sum(size => (long)size) != request.ContentLength)
            throw new DebugException("the files do not have the sizes that were given");

        List<FoundFile> files = [.. names.Zip(sizes, (name, size) => new FoundFile(Label(name), new byte[size]))];
        foreach (var file in files)
            await request.Body.ReadExactlyAsync(file.Bytes, request.HttpContext.RequestAborted);
        return files;
    }

    private static int SizeOf(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var size)
            ? size
            : throw new DebugException("a file's size is not a number");

    /// <summary>A name only tells the kind of file and labels messages. Nothing is opened by it.</summary>
    private static string Label(string? name)
    {
        var label = GivenFiles.LastPart(name ?? "");
        if (label.Length is > 0 and <= Limits.FileNameLetters && !label.Any(char.IsControl))
            return label;
        throw new DebugException(
            $"a file's name must have from 1 to {Limits.FileNameLetters} letters, and no control codes"
        );
    }
}
