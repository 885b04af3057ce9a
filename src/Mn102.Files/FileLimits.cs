using Mn102.Hardware.Input;

namespace Mn102.Files;

/// <summary>The most megabytes that a file may have, each far above real use. docs/files.md lists them.</summary>
internal static class FileLimits
{
    /// <summary>Room for the whole 16 MB address space written as HEX records.</summary>
    public const int Any = 64;

    /// <summary>Room for the largest firmware, its symbols, captions and remote control, as JSON.</summary>
    public const int UnpackedSnapshot = 256;

    /// <summary>Captions, fonts and remote controls.</summary>
    public const int Data = 16;

    /// <summary>YAML, linker scripts and debugger scripts.</summary>
    public const int Script = 4;

    /// <summary>Register corrections and character maps.</summary>
    public const int Table = 1;

    public static void Check(string name, long bytes, int megabytes)
    {
        if (bytes > (long)megabytes << 20)
            throw new InputException(name, $"larger than the limit of {megabytes} MB");
    }
}
