using Mn102.Hardware.Input;

namespace Mn102.Files;

/// <summary>
/// Reads and writes the files a user names, under the <see cref="FileGuard"/>. Every failure is an
/// <see cref="InputException"/>.
/// </summary>
internal static class UserFiles
{
    public static byte[] ReadBytes(string path, int megabytes = FileLimits.Any, FileRole role = FileRole.Other) =>
        FileErrors.Attempt(path, "read", () =>
        {
            FileGuard.ProtectInput(path, role);

            // On Windows, an editor that still has the file open must not keep it from being read.
            const FileShare Share = FileShare.ReadWrite | FileShare.Delete;
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, Share);
            if (file.CanSeek)
                FileLimits.Check(path, file.Length, megabytes);
            return ReadToEnd(path, file, megabytes);
        });

    public static string ReadText(string path, int megabytes = FileLimits.Any) =>
        TextDecoder.Decode(ReadBytes(path, megabytes));

    /// <summary>A path that is written in a file, and so may come from Windows or DOS.</summary>
    public static string WithSlashes(string path) => path.Replace('\\', '/');

    /// <summary>Never trusts a declared length: pipes have none, and compressed data can unpack without end.</summary>
    public static byte[] ReadToEnd(string name, Stream stream, int megabytes = FileLimits.Any)
    {
        using var content = new MemoryStream();
        var chunk = new byte[1 << 16];
        for (var count = stream.Read(chunk); count > 0; count = stream.Read(chunk))
        {
            FileLimits.Check(name, content.Length + count, megabytes);
            content.Write(chunk, 0, count);
        }

        return content.ToArray();
    }

    /// <summary>Replaces the file in one step, so that a failed write leaves the old contents.</summary>
    public static void Write(string path, byte[] content, FileRole role = FileRole.Other)
    {
        var target = FileGuard.CheckOutput(path, role);

        // A named pipe reports no length, and must be written through and not replaced.
        if (target.IsStream || new FileInfo(target.Path) is { Exists: true, Length: 0 })
        {
            using var stream = new OutputStream(path, target);
            stream.Write(content, 0, content.Length);
            return;
        }

        // These two cannot be made again from other files, so not even a power cut may leave half of one.
        var waitsForDisk = role is FileRole.Eeprom or FileRole.Snapshot;
        FileErrors.Attempt(path, "write", () => Replace(new FileInfo(target.Path), content, waitsForDisk));
    }

    public static void CreateFolderFor(string path) =>
        FileErrors.Attempt(path, "write", () =>
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!)
        );

    /// <summary>For output that is written as a run goes on.</summary>
    public static Stream OpenForStreaming(string path) =>
        new OutputStream(path, FileGuard.CheckOutput(path, FileRole.Other));

    private static void Replace(FileInfo target, byte[] content, bool waitsForDisk)
    {
        var temporary = $"{target.FullName}.{Environment.ProcessId}-{Environment.CurrentManagedThreadId}.tmp";
        try
        {
            using (var stream = File.Create(temporary))
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(stream.SafeFileHandle, target.UnixFileMode);
                stream.Write(content);
                stream.Flush(waitsForDisk);
            }

            File.Move(temporary, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
