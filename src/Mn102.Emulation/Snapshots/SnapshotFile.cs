using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Snapshots;

/// <summary>
/// The wrapping of a snapshot: a line "mn102-snapshot VERSION SHA256", and then gzipped JSON. The checksum covers the
/// gzipped bytes.
/// </summary>
internal static class SnapshotFile
{
    /// <summary>Format 2 is format 1 with a <see cref="SavedSetup"/>.</summary>
    public const int Version = 2;

    private const string Magic = "mn102-snapshot";

    public static byte[] Pack(Action<Utf8JsonWriter> write)
    {
        using var body = new MemoryStream();
        using (var zip = new GZipStream(body, CompressionLevel.Optimal, leaveOpen: true))
        using (var json = new Utf8JsonWriter(zip))
        {
            write(json);
        }

        return Seal(body.ToArray());
    }

    public static byte[] Seal(byte[] body) =>
        [.. Encoding.ASCII.GetBytes($"{Magic} {Version} {Hash(body)}\n"), .. body];

    public static JsonElement Unpack(string name, byte[] file)
    {
        using var zip = new GZipStream(new MemoryStream(Unseal(name, file)), CompressionMode.Decompress);
        return JsonElement.Parse(UserFiles.ReadToEnd(name, zip, FileLimits.UnpackedSnapshot));
    }

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static byte[] Unseal(string name, byte[] file)
    {
        const int LongestHeader = 100;
        var start = file.AsSpan(0, Math.Min(file.Length, LongestHeader));
        var headerEnd = start.IndexOf((byte)'\n');
        var words = Encoding.ASCII.GetString(headerEnd < 0 ? start : start[..headerEnd]).Split(' ');
        if (words[0] != Magic)
            throw new InputException(name, file.Length == 0 ? "the file is empty" : "not an mn102 snapshot");
        if (words.Length > 1 && int.TryParse(words[1], out var version) && version > Version)
        {
            throw new InputException(
                name,
                $"a snapshot of format {version}, from a newer mn102; this one reads up to format {Version}"
            );
        }

        var body = file[(headerEnd + 1)..];
        var isIntact = headerEnd > 0 && words is [_, "1" or "2", var checksum] && checksum == Hash(body);
        if (!isIntact)
            throw new InputException(name, "the snapshot is damaged or cut short: its checksum is wrong");
        return body;
    }
}
