namespace Mn102.Hardware.Input;

/// <summary>Reads and writes the files a user names, turning every failure into an <see cref="InputException"/>.</summary>
internal static class UserFiles
{
    /// <summary>Room for the whole 16 MB address space written as HEX records.</summary>
    public const int MaxBytes = 64 << 20;

    public static byte[] ReadBytes(string path) => Attempt(path, "read", () =>
    {
        using var file = File.OpenRead(path);
        return ReadToEnd(path, file);
    });

    public static string ReadText(string path) => TextDecoder.Decode(ReadBytes(path));

    /// <summary>Never trusts a declared length: pipes have none, and compressed data can unpack without end.</summary>
    public static byte[] ReadToEnd(string name, Stream stream)
    {
        using var content = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            if (content.Length + count > MaxBytes)
                throw new InputException(name, $"larger than the limit of {MaxBytes >> 20} MB");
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
        var taken = inputs.OfType<string>().Select(Path.GetFullPath).ToHashSet();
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
