using System.Globalization;
using Microsoft.Win32.SafeHandles;

namespace Mn102.Files;

/// <summary>What a path leads to, once every symbolic link and junction on the way has been followed.</summary>
/// <param name="Path">The full path, free of links. The file need not exist.</param>
/// <param name="Descriptor">For a name such as /dev/stdout, the open file of this process that it stands for.</param>
internal sealed record RealFile(string Path, int? Descriptor)
{
    /// <summary>Linux gives up on a loop of links after as many.</summary>
    private const int MaxLinks = 40;

    private const UnixFileMode AnyWrite = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    /// <summary>Windows and macOS take two names that differ only in letter case for one file.</summary>
    private static readonly StringComparer PathComparer = OperatingSystem.IsLinux()
        ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    /// <summary>A terminal, /dev/null or Windows' NUL: it holds nothing that could be lost.</summary>
    public bool IsDevice =>
        OperatingSystem.IsWindows()
            ? Path.StartsWith(@"\\.\", StringComparison.Ordinal)
            : IsIn("/dev/") && !IsIn("/dev/shm/") && new FileInfo(Path) is { Exists: true, Length: 0 };

    /// <summary>Whether outputs are added to it, so that several may share it.</summary>
    public bool IsStream => Descriptor is not null || IsDevice;

    public static RealFile Find(string fullPath)
    {
        var resolved = System.IO.Path.GetPathRoot(fullPath)!;
        var remaining = new Stack<string>(Parts(fullPath).Reverse());
        int? descriptor = null;
        var links = 0;
        while (remaining.TryPop(out var part))
        {
            // The folder is free of links by now, so ".." may simply take a part off.
            var next = System.IO.Path.GetFullPath(System.IO.Path.Join(resolved, part));
            if (remaining.Count == 0)
                descriptor ??= DescriptorNamed(resolved, part);
            if (links == MaxLinks || LinkTarget(next) is not { } target)
            {
                resolved = next;
                continue;
            }

            links++;
            if (System.IO.Path.GetPathRoot(target) is [_, ..] root)
                resolved = root;
            foreach (var each in Parts(target).Reverse())
                remaining.Push(each);
        }

        return new RealFile(resolved, descriptor);
    }

    public static bool IsStreamName(string path) =>
        path.Length > 0 && !path.Contains('\0') && Find(System.IO.Path.GetFullPath(path)).IsStream;

    public bool IsSameAs(RealFile other) => PathComparer.Equals(Path, other.Path) || IsHardLinkTo(other);

    /// <summary>A file that nobody may write is protected even from root, whom the system would let through.</summary>
    public bool IsWriteProtected()
    {
        var file = new FileInfo(Path);
        if (!file.Exists)
            return false;
        if (OperatingSystem.IsWindows() ? file.IsReadOnly : (file.UnixFileMode & AnyWrite) == 0)
            return true;

        // An empty file may be a named pipe. Opening and closing that as a test would tell its reader that the output
        // is over.
        if (file.Length == 0)
            return false;
        try
        {
            File.OpenHandle(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (UnauthorizedAccessException)
        {
            return true;
        }
    }

    private static string[] Parts(string path) =>
        path[System.IO.Path.GetPathRoot(path.AsSpan()).Length..]
            .Split([System.IO.Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries);

    private static int? DescriptorNamed(string folder, string name)
    {
        var listsDescriptors = folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd";
        return listsDescriptors && int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
    }

    private static string? LinkTarget(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static SafeFileHandle? TryOpen(string path, FileShare share)
    {
        try
        {
            return File.OpenHandle(path, FileMode.Open, FileAccess.Read, share);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool CanOpen(string path)
    {
        using var handle = TryOpen(path, FileShare.ReadWrite | FileShare.Delete);
        return handle is not null;
    }

    private bool IsIn(string folder) => Path.StartsWith(folder, StringComparison.Ordinal);

    /// <summary>
    /// .NET does not tell a file's number on its disk. But a lock belongs to the file and not to its name, so two names
    /// are one file if locking the first keeps the second from being opened.
    /// </summary>
    private bool IsHardLinkTo(RealFile other)
    {
        var mine = new FileInfo(Path);
        if (mine is not { Exists: true, Length: > 0 })
            return false;
        var theirs = new FileInfo(other.Path);
        var looksAlike =
            theirs.Exists && theirs.Length == mine.Length && theirs.LastWriteTimeUtc == mine.LastWriteTimeUtc;
        if (!looksAlike || !CanOpen(other.Path))
            return false;

        using var locked = TryOpen(Path, FileShare.None);
        return locked is not null && !CanOpen(other.Path);
    }
}
