using System.Text.Json;
using Mn102.Cli;
using Mn102.Cli.Output;

namespace Mn102.Tests.Support;

/// <summary>The outcome of the mn102 command, run in this process.</summary>
internal sealed record Command(int ExitCode, string Out, string Err)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Out);

    public override string ToString() => $"exit {ExitCode}: {Out}{Err}";

    public static Command Run(params string[] arguments) => RunUntil(arguments, TestContext.Current.CancellationToken);

    public static Command RunUntil(string[] arguments, CancellationToken cancellation)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var errors = new StringWriter { NewLine = "\n" };
        var code = App.Run(arguments, new Terminal(output, errors), cancellation);
        return new Command((int)code, output.ToString(), errors.ToString());
    }

    public string[] Strings(string member) =>
        [.. Json.GetProperty(member).EnumerateArray().Select(item => item.GetString()!)];

    public void AssertRefused(params string[] mentions)
    {
        Assert.Equal((2, ""), (ExitCode, Out));
        var line = Assert.Single(Err.TrimEnd('\n').Split('\n'));
        Assert.All(mentions, mention => Assert.Contains(mention, line));
    }
}
