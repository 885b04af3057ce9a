using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Mn102.Debugging.Dap;
using Mn102.Debugging.Inspection;
using Mn102.Emulation;
using Mn102.Hardware.Input;
using Mn102.Hardware.Instructions;
using Mn102.Images;
using Mn102.Toolchain;

namespace Mn102.Tests.Debugging;

public sealed class DapTests : IDisposable
{
    private static readonly string[] Requests =
    [
        """{"command":"initialize","arguments":{"linesStartAt1":false}}""",
        """{"command":"launch","arguments":{"program":"p","args":["x"],"stopOnEntry":true}}""",
        """{"command":"setBreakpoints","arguments":"""
            + """{"source":{"path":"test.s"},"breakpoints":[{"line":1,"condition":"d0>1"}]}}""",
        """{"command":"setDataBreakpoints","arguments":"""
            + """{"breakpoints":[{"dataId":"CPUM","hitCondition":"%2","accessType":"read"}]}}""",
        """{"command":"setInstructionBreakpoints","arguments":"""
            + """{"breakpoints":[{"instructionReference":"0x80000","offset":1}]}}""",
        """{"command":"stackTrace","arguments":{"startFrame":0,"levels":20}}""",
        """{"command":"variables","arguments":{"variablesReference":1010}}""",
        """{"command":"setVariable","arguments":{"variablesReference":1010,"name":"A","value":"1"}}""",
        """{"command":"readMemory","arguments":{"memoryReference":"0xFFFFF0","offset":-4,"count":64}}""",
        """{"command":"writeMemory","arguments":{"memoryReference":"0x8000","data":"AAEC"}}""",
        """{"command":"disassemble","arguments":"""
            + """{"memoryReference":"0x4","instructionOffset":-20,"instructionCount":30}}""",
        """{"command":"source","arguments":{"sourceReference":1}}""",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Microsofts_test_client_drives_the_adapter() =>
        Assert.Equal(
            "ok\n",
            OutsideProgram.Node("dap-session.js", RunningCommand.Executable, _folder.Write("p.s", DebugBench.Program))
        );

    [Fact]
    public void Vs_codes_tokenizer_reads_the_grammar() => Assert.Equal("ok\n", OutsideProgram.Node("grammar.js"));

    [Fact]
    public void The_grammar_knows_every_mnemonic()
    {
        var grammar = JsonSerializer.Deserialize<JsonElement>(
            File.ReadAllText(Path.Combine(Repository.Root, "editors", "vscode", "mn102.tmLanguage.json"))
        );
        var pattern = grammar
            .GetProperty("patterns")
            .EnumerateArray()
            .Single(rule => rule.GetProperty("name").GetString() == "keyword.other.mnemonic.mn102");

        Assert.All(InstructionTable.Forms, form =>
            Assert.Equal(form.Mnemonic, Regex.Match(form.Mnemonic, pattern.GetProperty("match").GetString()!).Value)
        );
    }

    [Fact]
    public void Every_request_gets_one_response_however_it_is_damaged()
    {
        var whole = string.Join(
            '\n',
            Requests.Select((request, index) => $$"""{"seq":{{index}},"type":"request",{{request[1..]}}""")
        );
        Assert.Equal(Requests.Length - 2, Regex.Count(Serve(whole.Split('\n').Select(Frame)), "\"success\":true"));

        foreach (var bytes in Mutations.Of(Encoding.UTF8.GetBytes(whole), 250))
        {
            var error = Record.Exception(() => Serve(Encoding.Latin1.GetString(bytes).Split('\n').Select(Frame)));
            Assert.True(error is null or InputException, $"{error}");
        }
    }

    [Fact]
    public void Lines_columns_and_paths_are_written_as_the_client_asks()
    {
        var path = _folder.Write("p.s", "nop\nnop\nrts");
        var uri = new Uri(path).AbsoluteUri;
        string[] requests =
        [
            """ "initialize","arguments":{"linesStartAt1":false,"columnsStartAt1":false,"pathFormat":"uri"} """,
            """ "launch","arguments":{"program":"p"} """,
            $$""" "setBreakpoints","arguments":{"source":{"path":"{{uri}}"},"breakpoints":[{"line":1}]} """,
            """ "stackTrace" """,
        ];

        var answers = Serve(
            requests.Select(request => Frame($$"""{"type":"request","command":{{request}}}""")),
            Assembler.AssembleFiles(path)
        );

        Assert.Contains("\"line\":1,\"instructionReference\":\"0x080001\"", answers);
        Assert.Contains($"\"path\":\"{uri}\"}},\"line\":0,\"column\":0", answers);
    }

    [Theory]
    [InlineData("Content-Length: 99999999999\r\n\r\n", "no Content-Length of up to 4 MB")]
    [InlineData("hello\r\n\r\n", "no Content-Length")]
    [InlineData("Content-Length: 3\r\n\r\n{{{", "not JSON")]
    public void A_stream_that_is_out_of_step_ends_with_the_reason(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Serve([text])).Message);

    private static string Frame(string json) => $"Content-Length: {json.Length}\r\n\r\n{json}";

    private static string Serve(IEnumerable<string> messages, FirmwareImage? program = null)
    {
        var output = new MemoryStream();
        var image = program ?? Bench.Assemble("nop\nadd 1,d0\nrts");
        var connection = new DapConnection(new MemoryStream(Encoding.Latin1.GetBytes(string.Concat(messages))), output);
        new DapServer(connection, (_, _) => new DebugTarget(() => new Machine(image))).Serve(
            TestContext.Current.CancellationToken
        );
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
