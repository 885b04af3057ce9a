using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Tests.Board;

/// <summary>What the tests of the three formats of remote control files share.</summary>
internal static class RemoteChecks
{
    /// <summary>Rounded down.</summary>
    public static IEnumerable<long> InMicroseconds(this IEnumerable<long> ticks) =>
        ticks.Select(time => time / Ticks.PerMicrosecond);

    /// <summary>The options that record the receiver module's output.</summary>
    public static string[] RecordingTo(string vcdFile) => ["--vcd", vcdFile, "--vcd-pins", "P00"];

    /// <summary>The bursts of light in such a recording. The output is low during each.</summary>
    public static int CountMarks(string vcdFile) => File.ReadLines(vcdFile).Count(line => line.StartsWith('0'));

    /// <summary>
    /// Damages a file in many ways. Each copy must pass the check or be refused, and some must be refused.
    /// </summary>
    public static void AssertDamageIsReadOrRefused(byte[] original, Action<string> readAndCheck)
    {
        List<Exception> errors = [];
        foreach (var bytes in Mutations.Of(original, 2000))
        {
            if (Record.Exception(() => readAndCheck(TextDecoder.Decode(bytes))) is { } error)
                errors.Add(error);
        }

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<InputException>(error));
    }
}
