using Mn102.Files;

namespace Mn102.Workbench.Web;

/// <summary>The files of Page/, which are embedded. A name is looked up among those, and never on the disk.</summary>
internal static class PageFiles
{
    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    /// <summary>A build on Windows puts backslashes into the names.</summary>
    private static readonly Dictionary<string, string> Resources = typeof(PageFiles)
        .Assembly.GetManifestResourceNames()
        .Where(name => ContentTypes.ContainsKey(Path.GetExtension(name)))
        .ToDictionary(name => name.Replace('\\', '/'));

    public static (string ContentType, byte[] Bytes)? Find(string name)
    {
        if (!Resources.TryGetValue(name.Length == 0 ? "index.html" : name, out var resource))
            return null;
        using var stream = typeof(PageFiles).Assembly.GetManifestResourceStream(resource)!;
        return (ContentTypes[Path.GetExtension(resource)], UserFiles.ReadToEnd(resource, stream));
    }
}
