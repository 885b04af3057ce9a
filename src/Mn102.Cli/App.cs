using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Mn102.Cli.Commands;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Toolchain;

namespace Mn102.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>
    /// The thing checked failed: an assembly error, a vector, an address not reached, a warning under --strict.
    /// </summary>
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
}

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

        return FileGuard.Run(() => Guarded(terminal, () => Invoke(root, arguments, terminal)));
    }

    /// <summary>No response files: an argument that starts with @ is a file name like any other.</summary>
    /// <exception cref="InputException">An option is unknown.</exception>
    public static ParseResult Parse(Command command, string[] arguments) =>
        command.Parse(
            OptionSpellings.Normalize(command, arguments),
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );

    public static ExitCode Guarded(Terminal terminal, Func<ExitCode> action)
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

    public static string UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help =
            parsed.CommandResult.Parent is CommandResult ? $"see 'mn102 {command.Name} --help'" : "see 'mn102 --help'";
        if (parsed.UnmatchedTokens.Count == 0)
            return $"{parsed.Errors[0].Message.TrimEnd('.')}; {help}";

        var word = parsed.UnmatchedTokens[0];
        var known = command
            .Options.Select(option => option.Name)
            .Concat(command.Subcommands.Select(subcommand => subcommand.Name));
        var hint = Spelling.Hint(word, known);
        return $"unexpected '{word}'{(hint.Length > 0 ? hint : $"; {help}")}";
    }

    private static ExitCode Invoke(Command root, string[] arguments, Terminal terminal)
    {
        var parsed = Parse(root, arguments.Length == 0 ? ["--help"] : arguments);
        if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
        {
            terminal.Error($"mn102: {UsageError(parsed)}");
            return ExitCode.BadInput;
        }

        return (ExitCode)
            parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Err,
                    EnableDefaultExceptionHandler = false,
                }
            );
    }
}
