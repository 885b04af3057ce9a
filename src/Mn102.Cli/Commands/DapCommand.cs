using System.CommandLine;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Debugging.Dap;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;

namespace Mn102.Cli.Commands;

internal sealed class DapCommand : Command
{
    public DapCommand(Terminal terminal, CancellationToken cancellation)
        : base("dap", "Be a debug adapter for VS Code, Neovim and other editors, on standard input and output.")
    {
        // Version 0.1 of the VS Code extension passes a file, which means nothing here.
        Arguments.Add(new Argument<string?>("IGNORED") { Arity = ArgumentArity.ZeroOrOne, Hidden = true });

        // A launch takes the arguments of "debug".
        DebugTarget Open(string program, IReadOnlyList<string> options)
        {
            var debug = new DebugCommand(terminal, cancellation);
            var parsed = ArgumentParser.Parse(debug, [.. options, "--", program]);
            return parsed.Errors.Count == 0
                ? debug.Target(parsed, terminal)
                : throw new DebugException($"args: {ArgumentParser.UsageError(parsed)}");
        }

        SetAction(_ =>
        {
            new DapServer(new DapConnection(terminal.OpenInput(), terminal.OpenOutput()), Open).Serve(cancellation);
            return (int)(cancellation.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success);
        });
    }
}
