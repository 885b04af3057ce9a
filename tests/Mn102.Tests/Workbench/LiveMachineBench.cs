using System.Text.Json;
using System.Text.Json.Nodes;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Stepping;
using Mn102.Emulation;
using Mn102.Emulation.Time;
using Mn102.Tests.Debugging;
using Mn102.Toolchain.Sources;
using Mn102.Workbench;
using Mn102.Workbench.Hosting;
using Mn102.Workbench.Running;

namespace Mn102.Tests.Workbench;

/// <summary>
/// The workbench without its server, thread and clock: requests are answered at once, and time passes only when told
/// to.
/// </summary>
internal sealed class LiveMachineBench : IDisposable
{
    private readonly RequestDispatcher _dispatcher;

    public LiveMachineBench(WorkbenchOptions options)
    {
        Live = new LiveMachine(options);
        _dispatcher = new RequestDispatcher(Live);
    }

    public LiveMachine Live { get; }

    public Machine Machine => Live.Debuggee.Machine;

    public long Now => Live.Debuggee.Now;

    public string State => SnapshotTests.JsonOf(Machine.SaveState());

    public static byte[] Message(string name, object? fields = null, int id = 1)
    {
        var message = JsonSerializer.SerializeToNode(fields ?? new { })!.AsObject();
        message["id"] = id;
        message["do"] = name;
        return JsonSerializer.SerializeToUtf8Bytes(message);
    }

    public JsonNode Do(string name, object? fields = null)
    {
        var request = PageRequest.Parse(Message(name, fields), sender: this);
        return JsonNode.Parse(request.EncodeResult(_dispatcher.Answer(request)))!["result"]!;
    }

    /// <summary>The last line that a command of the console printed.</summary>
    public string Type(string line)
    {
        Do("command", new { line });
        return Live.Console.Lines.Last().Text;
    }

    public LiveMachineBench Run(string duration)
    {
        Live.Playback.Go(StepKind.Continue, Duration.Parse(duration));
        while (Live.Playback.IsRunning)
            Live.Playback.RunPortion();
        return this;
    }

    public LiveMachineBench Click(string key, bool isFront = false)
    {
        Do("push", new { key, isFront });
        Do("lift");
        return this;
    }

    public string Open(params (string Name, byte[] Bytes)[] files) =>
        Live.Open(Array.ConvertAll(files, file => new FoundFile(file.Name, file.Bytes)));

    public string Refusal(params (string Name, byte[] Bytes)[] files) =>
        Assert.IsType<string>(DebugException.Explain(Assert.ThrowsAny<Exception>(() => Open(files))));

    public void Dispose() => Live.Dispose();
}

internal static class JsonNodes
{
    public static List<JsonNode> All(this JsonNode node, string name) =>
        [.. node[name]!.AsArray().Select(item => item!)];

    public static int Number(this JsonNode node, string name) => (int)node[name]!;

    public static string Text(this JsonNode node, string name) => (string)node[name]!;
}
