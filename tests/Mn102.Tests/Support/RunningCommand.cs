using System.Diagnostics;

namespace Mn102.Tests.Support;

/// <summary>
/// The mn102 command in a process of its own, for what only a process has: signals, locale and standard streams.
/// </summary>
internal sealed class RunningCommand : IDisposable
{
    public RunningCommand(string[] arguments, params (string Name, string Value)[] environment)
        : this(arguments, folder: "", environment) { }

    public RunningCommand(string[] arguments, string folder, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(Executable, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        Process = Process.Start(start)!;
    }

    public static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "mn102.exe" : "mn102");

    public Process Process { get; }

    public static void WaitFor(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(2)));

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        OutsideProgram.Output("sh", "-c", $"kill -{name} {Process.Id}");
    }

    public Command Finish(string input = "")
    {
        var output = Process.StandardOutput.ReadToEndAsync();
        var errors = Process.StandardError.ReadToEndAsync();
        Process.StandardInput.Write(input);
        Process.StandardInput.Close();
        Assert.True(Process.WaitForExit(TimeSpan.FromMinutes(2)));
        return new Command(Process.ExitCode, output.Result, errors.Result);
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.Dispose();
    }
}
