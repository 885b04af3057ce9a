using Mn102.Images;
using Mn102.Toolchain;

namespace Mn102.Tests.Images;

public sealed class DumpCheckTests : IDisposable
{
    private static readonly byte[] Tv = ImageWriter.Write(
        Assembler.AssembleFiles(Path.Combine(Repository.Root, "firmware", "tv", "tv.s")),
        "tv.bin"
    );

    private readonly TempFolder _folder = new();

    private static IEnumerable<byte[]> CompiledPrograms =>
        Directory
            .GetFiles(Repository.Data("programs"), "*.elf")
            .Select(path => ImageWriter.Write(FirmwareImage.Load(path), "a.bin"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Good_dumps_and_noise_get_no_warning()
    {
        var random = new Random(9);
        var noise = Enumerable
            .Range(8, 11)
            .Select(bits => random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(n => (byte)n)], 1 << bits));

        Assert.All([Tv, Padded(Tv), .. CompiledPrograms, .. noise], bytes => Assert.Null(WarningAbout(bytes)));
    }

    [Theory, InlineData(0x00), InlineData(0xFF)]
    public void A_blank_dump_is_named(byte value) =>
        Assert.Contains($"blank: every byte is {value:X2}", WarningAbout([.. Enumerable.Repeat(value, 0x40000)]));

    [Fact]
    public void Swapped_bytes_are_named()
    {
        Assert.All([Tv, Padded(Tv)], bytes => Assert.Contains("byte-swapped", WarningAbout(Swapped(bytes))));

        // A small program may have too few calls to tell.
        var named = CompiledPrograms.Count(bytes => WarningAbout(Swapped(bytes))?.Contains("byte-swapped") == true);
        Assert.InRange(named, 28, 29);
    }

    [Theory, InlineData(0), InlineData(0x82000), InlineData(0x400000)]
    public void The_right_base_is_named(int wrong) =>
        Assert.EndsWith("try --base 0x80000", WarningAbout(Padded(Tv), wrong));

    [Fact]
    public void A_dump_that_starts_too_early_gets_its_base()
    {
        var result = Command.Run("run", _folder.Write("all.bin", [.. new byte[0x10000], .. Tv]), "--for", "1ms");

        Assert.Contains(
            "all.bin: warning: it looks based elsewhere: its pointers fit 0x70000, not 0x80000",
            result.Err
        );
    }

    [Theory, InlineData("run --for 1us"), InlineData("disasm"), InlineData("debug --batch")]
    public void The_commands_say_so_and_go_on(string command)
    {
        var result = Command.Run([.. command.Split(' '), _folder.Write("dump.bin", Swapped(Tv))]);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("dump.bin: warning: it looks byte-swapped", result.Err);
    }

    [Fact]
    public void A_file_that_takes_no_base_is_not_told_to_give_one()
    {
        var hex = ImageWriter.Write(ImageReader.Read("a.bin", Tv, 0x90000), "a.hex");

        Assert.EndsWith("fit 0x80000, not 0x90000; write the file again with those addresses", WarningAbout(hex));
    }

    [Fact]
    public void A_programmers_hex_file_is_moved_by_a_base()
    {
        var path = _folder.Write("rom.hex", ":02000000EAFE16\n:00000001FF\n");

        Command.Run("run", path, "--for", "1us").AssertRefused("does not fit the chip", "give --base 0x80000");
        Assert.Contains(
            "080000: ea fe",
            Command.Run("run", path, "--base", "0x80000", "--for", "1us", "--dump", "0x80000:2").Out
        );
    }

    private static string? WarningAbout(byte[] bytes, int? baseAddress = null) =>
        ImageReader.Read("a.bin", bytes, baseAddress).Doubt;

    private static byte[] Swapped(byte[] bytes) => [.. bytes.Chunk(2).SelectMany(Enumerable.Reverse)];

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. Enumerable.Repeat((byte)0xFF, 0x40000 - bytes.Length)];
}
