using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Mn102.Cli.Commands;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Files;

namespace Mn102.Cli;

/// <summary>
/// The <c>mn102</c> command: finds the subcommand, and turns whatever goes wrong into a message and an exit code.
/// </summary>
internal static class App
{
    public static ExitCode Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new Command("mn102", "A software Panasonic MN102H75K/85K TV microcontroller.")
        {
            new RunCommand(terminal, cancellation),
            new DemoCommand(terminal, cancellation),
            new TvCommand(terminal, cancellation),
            new NewCommand(terminal),
            new AsmCommand(terminal, cancellation),
            new DisasmCommand(terminal),
            new FontCommand(terminal),
            new TilesCommand(terminal),
            new RegistersCommand(terminal),
            new BoardCommand(terminal),
            new TestCommand(terminal, cancellation),
            new DebugCommand(terminal, cancellation),
            new DapCommand(terminal, cancellation),
            new ConformCommand(terminal, cancellation),
            new HelpOption(),
            new VersionOption(),
        };

        return FileGuard.Run(() => Failures.Report(terminal, () => Invoke(root, arguments, terminal)));
    }

    private static ExitCode Invoke(Command root, string[] arguments, Terminal terminal)
    {
        var parsed = ArgumentParser.Parse(root, arguments.Length == 0 ? ["--help"] : arguments);
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            terminal.Error($"mn102: {ArgumentParser.UsageError(parsed)}");
            return ExitCode.BadInput;
        }

        var configuration = new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Err,
            EnableDefaultExceptionHandler = false,
        };
        return (ExitCode)parsed.Invoke(configuration);
    }
}
