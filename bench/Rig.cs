using System.Diagnostics;
using System.Text.Json;

namespace Mn102.Bench;

/// <summary>One run of the mn102 command, start-up included.</summary>
internal sealed record Measurement(double Seconds, double Megabytes, string Output)
{
    public double this[string member] =>
        JsonSerializer.Deserialize<JsonElement>(Output).GetProperty(member).GetDouble();
}

/// <summary>Runs the built command in processes of its own, as a user does, and prints Markdown tables.</summary>
internal sealed class Rig : IDisposable
{
    private const int Runs = 5;

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("mn102-bench");

    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Executable { get; } =
        Path.Combine(Root, "src", "Mn102.Cli", "bin", "Release", "net10.0", "mn102");

    public string this[string name] => Path.Combine(_scratch.FullName, name);

    public static void Table(params string[] headings) =>
        Console.WriteLine($"| {string.Join(" | ", headings)} |\n|{string.Concat(headings.Select(_ => "---|"))}");

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>The median run, by the given figure or else by wall time.</summary>
    public static Measurement Measure(
        string[] arguments,
        Func<Measurement, double>? by = null,
        int exitCode = 0,
        int runs = Runs
    ) =>
        Enumerable
            .Range(0, runs)
            .Select(_ => RunOnce(arguments, exitCode))
            .OrderBy(by ?? (run => run.Seconds))
            .ElementAt(runs / 2);

    public string Write(string name, IEnumerable<string> lines)
    {
        File.WriteAllLines(this[name], lines);
        return this[name];
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    private static Measurement RunOnce(string[] arguments, int exitCode)
    {
        var start = new ProcessStartInfo(Executable, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();

        // The system forgets the peak when the process ends, so it is read as the run goes on.
        long peak = 0;
        while (!process.WaitForExit(milliseconds: 10))
            peak = Math.Max(peak, PeakOf(process));
        return process.ExitCode == exitCode
            ? new Measurement(clock.Elapsed.TotalSeconds, peak / 1048576.0, output.Result)
            : throw new InvalidOperationException(
                $"mn102 {string.Join(' ', arguments)} ended with {process.ExitCode}: {errors.Result}"
            );
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Mn102.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
