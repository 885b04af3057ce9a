namespace Mn102.Tests.Cli;

public sealed class ConformCommandTests : IDisposable
{
    /// <summary>MOVB D0,(A0).</summary>
    private const string Store = """
        {"name":"store","cycles":1,
        "initial":{"pc":16,"d":[7,0,0,0],"a":[64,0,0,0],"mdr":0,"psw":0,"ram":[[16,16],[64,0]]},
        "final":{"pc":17,"d":[7,0,0,0],"a":[64,0,0,0],"mdr":0,"psw":0,"ram":[[16,16],[64,7]]}}
        """;

    private static readonly string Vectors = Repository.Data("vectors", "cpu-base.jsonl.gz");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>Standard error would say so if the compiling engine had interpreted any.</summary>
    [Theory]
    [InlineData("compiled")]
    [InlineData("interpreter")]
    public void All_recorded_vectors_pass(string engine) =>
        Assert.Equal(
            new Command(0, "31800 passed, 0 failed\n", ""),
            Command.Run("conform", Vectors, "--engine", engine)
        );

    [Fact]
    public void Vectors_that_did_not_run_as_compiled_code_are_counted()
    {
        // MOV D0,(A0) at an odd address, which only the bus path handles.
        var odd = Store
            .ReplaceLineEndings("")
            .Replace("[16,16]", "[16,0]")
            .Replace("\"a\":[64", "\"a\":[65")
            .Replace("]]}", "],[65,0]]}");

        Assert.Equal(
            new Command(
                0,
                "2 passed, 0 failed\n",
                "1 of the vectors need more than compiled code does, and were interpreted.\n"
            ),
            Command.Run("conform", _folder.Write("odd.jsonl", $"{odd}\n{Store.ReplaceLineEndings("")}\n"))
        );
    }

    [Theory]
    [InlineData("\"pc\":17", "\"pc\":18", "PC is 0x11, expected 0x12")]
    [InlineData("17,\"d\":[7", "17,\"d\":[8", "D0 is 0x7, expected 0x8")]
    [InlineData("0,\"ram\":[[16,16],[64,7]", "1,\"ram\":[[16,16],[64,7]", "PSW is 0x0, expected 0x1")]
    [InlineData("[64,7]", "[64,9]", "byte 0x000040 is 0x7, expected 0x9")]
    [InlineData("\"cycles\":1", "\"cycles\":2", "takes 1 cycles, expected 2")]
    [InlineData(",[64,0]]", "]", "accesses 0x000040, which is not listed")]
    public void A_vector_that_differs_fails_and_says_how(string original, string changed, string difference)
    {
        var good = Store.ReplaceLineEndings("");
        var path = _folder.Write("two.jsonl", $"{good}\n{good.Replace(original, changed)}\n");

        Assert.Equal(
            new Command(1, $"{path}:2: store: {difference}\n1 passed, 1 failed\n", ""),
            Command.Run("conform", path)
        );
    }

    [Fact]
    public void A_bad_file_is_refused()
    {
        Command
            .Run("conform", _folder.Write("cut.gz", File.ReadAllBytes(Vectors)[..100_000]))
            .AssertRefused("cut.gz", "truncated");
        Command.Run("conform", _folder.Write("empty", "")).AssertRefused("no test vectors");
        Command.Run("conform", _folder.Write("text", "\n{nope")).AssertRefused("text:2", "not valid JSON");
        Command
            .Run("conform", _folder.Write("short", "{\"name\":\"x\"}"))
            .AssertRefused("short:1", "'initial' is missing");
        Command
            .Run("conform", _folder.Write("wide", Store.ReplaceLineEndings("").Replace("[64,0]]", "[16777216,0]]")))
            .AssertRefused("wide:1", "'ram'");
    }
}
