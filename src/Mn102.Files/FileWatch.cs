namespace Mn102.Files;

/// <summary>
/// Notices when files change, appear or go. It polls, which works with every editor's way of saving and on any drive.
/// </summary>
internal sealed class FileWatch
{
    public static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<string, (DateTime Written, long Length)?> _seen = [];

    public FileWatch(IEnumerable<string> paths)
    {
        foreach (var path in paths)
            Add(path);
    }

    public bool HasChanged => _seen.Any(file => Stamp(file.Key) != file.Value);

    /// <summary>
    /// Call it before the file is read, so that a save in the middle of the reading counts as a change.
    /// </summary>
    public void Add(string path) => _seen.TryAdd(path, Stamp(path));

    /// <summary>False if cancelled.</summary>
    public bool WaitForChange(CancellationToken cancellation)
    {
        while (!cancellation.WaitHandle.WaitOne(Interval))
        {
            // One more interval lets the editor finish.
            if (HasChanged)
                return !cancellation.WaitHandle.WaitOne(Interval);
        }

        return false;
    }

    private static (DateTime, long)? Stamp(string path)
    {
        try
        {
            var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
            return (file.LastWriteTimeUtc, file.Length);
        }
        catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
