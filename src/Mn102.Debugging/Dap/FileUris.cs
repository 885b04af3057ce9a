namespace Mn102.Debugging.Dap;

/// <summary>
/// Paths as file URIs (RFC 8089), and back. <see cref="Uri"/> does not serve: it takes "%41" in a path for an escape,
/// and does not know the drive in VS Code's "file:///c%3A/".
/// </summary>
internal static class FileUris
{
    private const string Scheme = "file:";

    public static string FromPath(string fullPath, bool isWindows)
    {
        var path = isWindows ? fullPath.Replace('\\', '/') : fullPath;
        if (isWindows && path is [var drive, ':', .. var rest])
            return $"{Scheme}///{drive}:{Escape(rest)}";

        // The server of a UNC path is the URI's host.
        return isWindows && path is ['/', '/', ..] ? Scheme + Escape(path) : $"{Scheme}//{Escape(path)}";
    }

    /// <summary>Null if it is not a file URI.</summary>
    public static string? ToPath(string uri, bool isWindows)
    {
        if (!uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return null;
        var path = Uri.UnescapeDataString(uri[Scheme.Length..]);
        foreach (var thisHost in (string[])["///", "//localhost/"])
        {
            if (path.StartsWith(thisHost, StringComparison.OrdinalIgnoreCase))
                path = path[(thisHost.Length - 1)..];
        }

        if (!isWindows)
            return path;
        return (path is ['/', _, ':', ..] ? path[1..] : path).Replace('/', '\\');
    }

    private static string Escape(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));
}
