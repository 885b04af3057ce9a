using System.Diagnostics;

namespace Mn102.Tests.Support;

/// <summary>
/// Runs the independent tools that our output is checked against. A missing one skips the test, except in CI.
/// </summary>
internal static class OutsideProgram
{
    public static Command Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Find(program), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["LC_ALL"] = "C.UTF-8";
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        // The test adapter loses a failure whose message holds a control character, and GNU's label names do.
        return new Command(
            process.ExitCode,
            output,
            string.Concat(errors.Result.Where(letter => letter is '\n' or >= ' '))
        );
    }

    /// <summary>The output of a run that must succeed.</summary>
    public static string Output(string program, params string[] arguments)
    {
        var result = Run(program, arguments);
        Assert.True(result.ExitCode == 0, $"{program} failed: {result.Err}");
        return result.Out;
    }

    /// <summary>Runs a script of tests/clients, which needs the packages that <c>npm ci</c> installs.</summary>
    public static string Node(string script, params string[] arguments)
    {
        var packages = Path.Combine(Repository.Root, "node_modules");
        Required(Directory.Exists(packages) ? packages : null, "What 'npm ci' installs");
        return Output("node", [Path.Combine(Repository.Root, "tests", "clients", script), .. arguments]);
    }

    /// <summary>Runs a script in the first Python on the PATH that has the modules.</summary>
    public static string Python(string[] modules, string script, string[] arguments)
    {
        var python = FindAll("python3")
            .FirstOrDefault(path => Run(path, "-c", $"import {string.Join(", ", modules)}").ExitCode == 0);
        return Output(Required(python, $"python3 with {string.Join(" and ", modules)}"), ["-c", script, .. arguments]);
    }

    /// <summary>Its path, for a test that starts it in a way of its own.</summary>
    public static string Find(string program) => Required(FindAll(program).FirstOrDefault(), program);

    private static IEnumerable<string> FindAll(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, program), Path.Combine(folder, program + ".exe") })
            .Where(File.Exists);

    private static string Required(string? path, string program)
    {
        Assert.SkipWhen(
            path is null && !Repository.RequiresOutsideInputs,
            $"{program} is not installed, or not on the PATH."
        );
        Assert.True(path is not null, $"{program} is not installed, or not on the PATH.");
        return path;
    }
}
