namespace Mn102.Tests.Files;

/// <summary>
/// A limit on the size of files stops a write half way: by killing the process or, with the signal ignored, as a full
/// disk does.
/// </summary>
public sealed class FailedWriteTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("old.bin", "demo --for 2s --remote volume-up@0.1s --eeprom")]
    [InlineData("old.state", "demo --for 1ms --save-state")]
    [InlineData("old.hex", "asm \"$3\" -o")]
    public void The_old_file_outlives_a_kill_and_a_full_disk(string name, string command)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no limit on the size of files.");
        byte[] old = [.. Enumerable.Repeat((byte)0xFF, 2048)];
        var path = _folder.Write(name, old);
        var source = _folder.Write("p.s", ".space 4000, 1");

        // The runtime's double mapping of code counts as a file.
        Command Run(string trap) =>
            OutsideProgram.Run(
                "sh",
                "-c",
                $"{trap} ulimit -c 0; ulimit -f 1; DOTNET_EnableWriteXorExecute=0 \"$1\" {command} \"$2\"",
                "sh",
                RunningCommand.Executable,
                path,
                source
            );

        var full = Run("trap '' XFSZ;");
        Assert.True(full.ExitCode == 2 && full.Err.Contains($"{name}: cannot write"), $"{full}");
        Assert.Equal(old, File.ReadAllBytes(path));
        Assert.Empty(Directory.GetFiles(_folder[""], "*.tmp"));

        Assert.InRange(Run("").ExitCode, 129, 255);
        Assert.Single(Directory.GetFiles(_folder[""], "*.tmp"));
        Assert.Equal(old, File.ReadAllBytes(path));
    }

    [Fact]
    public void A_file_that_is_replaced_keeps_its_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no such permissions.");
            return;
        }

        var output = _folder.Write("a.bin", "old");
        File.SetUnixFileMode(output, UnixFileMode.UserRead | UnixFileMode.UserWrite);

        Assert.Equal(0, Command.Run("asm", _folder.Write("p.s", "nop"), "-o", output).ExitCode);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(output));
    }
}
