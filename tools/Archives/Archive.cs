using System.Formats.Tar;
using System.IO.Compression;

namespace Mn102.Archives;

/// <summary>Files that unpack into one folder, which has the name of the archive.</summary>
internal sealed class Archive(string folder)
{
    private const UnixFileMode Readable =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    private const UnixFileMode Runnable =
        Readable | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private readonly SortedDictionary<string, string> _pathsByName = new(StringComparer.Ordinal);

    /// <summary>Adds a file, or all that is in a folder, under the name that it is to have in the archive.</summary>
    public void Add(string path, string name)
    {
        if (!Directory.Exists(path))
        {
            _pathsByName.Add(name.Replace('\\', '/'), path);
            return;
        }

        foreach (var entry in Directory.EnumerateFileSystemEntries(path))
            Add(entry, Path.Combine(name, Path.GetFileName(entry)));
    }

    /// <returns>The path of the archive.</returns>
    public string WriteZip(string destination)
    {
        using var file = File.Create(Path.Combine(destination, $"{folder}.zip"));
        using var zip = new ZipArchive(file, ZipArchiveMode.Create);
        foreach (var (name, path) in _pathsByName)
            zip.CreateEntryFromFile(path, $"{folder}/{name}");
        return file.Name;
    }

    /// <summary>The modes are set here and not copied from the files, because on Windows those have none.</summary>
    /// <returns>The path of the archive.</returns>
    public string WriteTar(string destination, string executable)
    {
        using var file = File.Create(Path.Combine(destination, $"{folder}.tar.gz"));
        using var gzip = new GZipStream(file, CompressionLevel.Optimal);
        using var tar = new TarWriter(gzip);
        foreach (var (name, path) in _pathsByName)
        {
            using var content = File.OpenRead(path);
            tar.WriteEntry(
                new PaxTarEntry(TarEntryType.RegularFile, $"{folder}/{name}")
                {
                    DataStream = content,
                    Mode = name == executable ? Runnable : Readable,
                }
            );
        }

        return file.Name;
    }
}
