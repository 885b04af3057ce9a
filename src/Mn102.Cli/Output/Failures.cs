using Mn102.Hardware.Input;
using Mn102.Toolchain;

namespace Mn102.Cli.Output;

internal static class Failures
{
    /// <summary>Runs an action, and turns an error that the user can mend into a message and an exit code.</summary>
    public static ExitCode Report(Terminal terminal, Func<ExitCode> action)
    {
        try
        {
            return action();
        }
        catch (InputException error)
        {
            terminal.Error($"mn102: {error.Message}");
            return ExitCode.BadInput;
        }
        catch (IOException error)
        {
            // Named files have errors of their own, so this is a full disk or a closed pipe.
            terminal.Error($"mn102: cannot write to standard output: {error.Message}");
            return ExitCode.BadInput;
        }
        catch (AssemblyException failure)
        {
            terminal.Report(failure.Diagnostics);
            return ExitCode.Failed;
        }
    }
}
