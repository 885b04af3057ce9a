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
    public static void Write(string path, byte[] content) => Attempt(path, "write", () =>
    {
        var target = new FileInfo(path);
        if (target.LinkTarget is not null || target is { Exists: true, Length: 0 })
        {
            // Links, pipes and devices (which report no length) must be written through, not replaced.
            File.WriteAllBytes(path, content);
            return true;
        }

        var temporary = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            File.WriteAllBytes(temporary, content);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }

        return true;
    });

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
}
