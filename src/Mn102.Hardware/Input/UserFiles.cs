namespace Mn102.Hardware.Input;

/// <summary>Reads and writes the files a user names, turning every failure into an <see cref="InputException"/>.</summary>
internal static class UserFiles
{
    /// <summary>Windows and macOS take two names that differ only in letter case for one file.</summary>
    private static readonly StringComparer PathComparer = OperatingSystem.IsLinux()
        ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static byte[] ReadBytes(string path, int megabytes = FileLimits.Any) => Attempt(path, "read", () =>
    {
        // On Windows, an editor that still has the file open must not keep it from being read.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        if (file.CanSeek) FileLimits.Check(path, file.Length, megabytes);
        return ReadToEnd(path, file, megabytes);
    });

    public static string ReadText(string path, int megabytes = FileLimits.Any) => TextDecoder.Decode(ReadBytes(path, megabytes));

    /// <summary>A path that is written in a file, and so may come from Windows or DOS.</summary>
    public static string WithSlashes(string path) => path.Replace('\\', '/');

    /// <summary>Never trusts a declared length: pipes have none, and compressed data can unpack without end.</summary>
    public static byte[] ReadToEnd(string name, Stream stream, int megabytes = FileLimits.Any)
    {
        using var content = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            FileLimits.Check(name, content.Length + count, megabytes);
            content.Write(chunk, 0, count);
        }

        return content.ToArray();
    }

    /// <summary>
    /// Fails now, and not after a long run, if an output has nowhere to go or would replace an input or another output.
    /// A null stands for a file that was not asked for.
    /// </summary>
    public static void CheckOutputs(string?[] outputs, string?[] inputs)
    {
        var taken = inputs.OfType<string>().Where(path => path.Length > 0).Select(Path.GetFullPath).ToHashSet(PathComparer);
        foreach (var path in outputs.OfType<string>())
        {
            var fullPath = Attempt(path, "write", () => Path.GetFullPath(path));
            if (!Directory.Exists(Path.GetDirectoryName(fullPath))) throw new InputException(path, "cannot write: no such folder");
            if (!taken.Add(fullPath)) throw new InputException(path, "cannot write: the command already reads or writes this file");
        }
    }

    /// <summary>Replaces the file in one step, so that a failed write leaves the old contents.</summary>
    /// <param name="path">The file.</param>
    /// <param name="content">Its new contents.</param>
    /// <param name="flush">Waits for the disk first, so that not even a power cut leaves half a file.</param>
    public static void Write(string path, byte[] content, bool flush = false) => Attempt(path, "write", () =>
    {
        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        if (target is { Exists: true, Length: 0 }
            || (target != file && (!target.Exists || file.FullName.StartsWith("/dev/", StringComparison.Ordinal))))
        {
            // Pipes and devices, which report no length, must be written through and not replaced.
            File.WriteAllBytes(path, content);
            return true;
        }

        var temporary = $"{target.FullName}.{Environment.ProcessId}-{Environment.CurrentManagedThreadId}.tmp";
        try
        {
            using (var stream = File.Create(temporary))
            {
                if (target.Exists && !OperatingSystem.IsWindows()) File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
                stream.Write(content);
                stream.Flush(flush);
            }

            File.Move(temporary, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }

        return true;
    });

    public static void CreateFolderFor(string path) =>
        Attempt(path, "write", () => Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!));

    /// <summary>For output that is written as a run goes on. A failure at any time names the file.</summary>
    public static Stream OpenForStreaming(string path) =>
        new NamedOutput(path,
            Attempt(path, "write", () => new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0)));

    private static T Attempt<T>(string path, string verb, Func<T> action)
    {
        if (path.Length == 0) throw new InputException("\"\"", "the file name is empty");
        if (Directory.Exists(path)) throw new InputException(path, "is a folder, not a file");
        try
        {
            return action();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, "no such file");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot {verb}: permission denied");
        }
        catch (ArgumentOutOfRangeException)
        {
            throw new InputException(path, $"cannot {verb}: the system allows no file of this size");
        }
        catch (Exception error) when (error is IOException or ArgumentException or NotSupportedException)
        {
            throw new InputException(path, $"cannot {verb}: {error.Message}");
        }
    }

    private sealed class NamedOutput(string path, FileStream file) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count) => Attempt(path, "write", () =>
        {
            file.Write(buffer, offset, count);
            return true;
        });

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }
}
