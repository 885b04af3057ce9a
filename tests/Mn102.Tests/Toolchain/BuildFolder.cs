namespace Mn102.Tests.Toolchain;

/// <summary>A folder in which sources are built, by mn102 and by GNU's tools.</summary>
internal sealed class BuildFolder : IDisposable
{
    public TempFolder Folder { get; } = new();

    public string this[string name] => Folder[name];

    public static string Gnu(string tool, params string[] arguments) =>
        OutsideProgram.Output($"mn10200-elf-{tool}", arguments);

    /// <summary>Writes a.s, b.s and so on.</summary>
    public string[] Sources(params string[] texts) =>
        [.. texts.Select((text, index) => Folder.Write($"{(char)('a' + index)}.s", text + "\n"))];

    public Command Asm(string output, params string[] arguments) =>
        Command.Run(["asm", .. arguments, "-o", this[output]]);

    /// <summary>The raw image of a build that must succeed, in hex.</summary>
    public string Ours(params string[] arguments)
    {
        var result = Asm("ours.bin", arguments);
        Assert.True(result.ExitCode == 0, result.Err);
        return Convert.ToHexString(File.ReadAllBytes(this["ours.bin"]));
    }

    /// <summary>Leaves gnu.elf behind.</summary>
    public string ByGnu(string[] sources, string[] forLd, params string[] forAs)
    {
        var objects = Array.ConvertAll(sources, source => this[Path.GetFileNameWithoutExtension(source) + ".o"]);
        foreach (var (source, output) in sources.Zip(objects))
            Gnu("as", [.. forAs, source, "-o", output]);
        Gnu("ld", [.. forLd, .. objects, "-o", this["gnu.elf"]]);
        return Raw(this["gnu.elf"]);
    }

    public string Raw(string elf)
    {
        Gnu("objcopy", "-O", "binary", elf, this["raw.bin"]);
        return Convert.ToHexString(File.ReadAllBytes(this["raw.bin"]));
    }

    public void Dispose() => Folder.Dispose();
}
