using System.IO.Compression;
using System.Text.Json.Nodes;
using Mn102.Debugging.Dap;

namespace Mn102.Tests.Debugging;

/// <summary>The VS Code extension, and the built command as editors drive it.</summary>
public sealed class EditorTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void F5_without_a_launch_file_starts_the_program_that_the_open_file_belongs_to() =>
        Assert.Equal("ok\n", OutsideProgram.Node("extension.js", RunningCommand.Executable, _folder[""]));

    [Fact]
    public void The_extension_packs_with_its_code_and_without_a_warning()
    {
        var said = OutsideProgram.Node("pack-extension.js", _folder["a.vsix"]);

        Assert.DoesNotContain("warning", said, StringComparison.OrdinalIgnoreCase);
        using var package = ZipFile.OpenRead(_folder["a.vsix"]);
        using var manifestFile = package.GetEntry("extension/package.json")!.Open();
        var manifest = JsonNode.Parse(manifestFile)!;
        Assert.NotNull(package.GetEntry("extension" + ((string)manifest["main"]!).TrimStart('.')));
        Assert.Contains("onDebugResolve:mn102", manifest["activationEvents"]!.AsArray().GetValues<string>());
    }

    [Theory]
    [InlineData("other-project"), InlineData("elf-away"), InlineData("restart"), InlineData("no-debug")]
    [InlineData("breakpoint-events"), InlineData("edit-events"), InlineData("events-not-asked-for")]
    [InlineData("uris"), InlineData("built-in-source"), InlineData("memory-edges"), InlineData("values-as-shown")]
    public void The_adapter_does_as_the_protocol_says(string name) =>
        Assert.Equal("ok\n", OutsideProgram.Node("dap-cases.js", RunningCommand.Executable, _folder[""], name));

    [Theory] // RFC 8089, appendices B, D.2 and E.3.1
    [InlineData("/a/100%41 #?.s", false, "file:///a/100%2541%20%23%3F.s")]
    [InlineData(@"C:\My Files\50%.s", true, "file:///C:/My%20Files/50%25.s")]
    [InlineData(@"\\server\share\a.s", true, "file://server/share/a.s")]
    public void A_path_and_its_uri_lead_to_each_other(string path, bool isWindows, string uri)
    {
        Assert.Equal(uri, FileUris.FromPath(path, isWindows));
        Assert.Equal(path, FileUris.ToPath(uri, isWindows));
    }

    [Theory]
    [InlineData("file:///c%3A/a/b.s", true, @"c:\a\b.s"), InlineData("file:c:/a/b.s", true, @"c:\a\b.s")]
    [InlineData("file://localhost/a/b.s", false, "/a/b.s"), InlineData("FILE:/a/b.s", false, "/a/b.s")]
    public void Other_spellings_of_a_uri_are_read(string uri, bool isWindows, string path) =>
        Assert.Equal(path, FileUris.ToPath(uri, isWindows));
}
