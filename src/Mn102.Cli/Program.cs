using System.Runtime.InteropServices;
using Mn102.Cli;
using Mn102.Cli.Output;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl-C ends the run in good order, with its output written; a second ends the process.
    key.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
});
var terminal = new Terminal(Console.Out, Console.Error)
{
    OpenInput = Console.OpenStandardInput,
    OpenOutput = Console.OpenStandardOutput,
    IsInteractive = () => !Console.IsErrorRedirected,
};
return (int)App.Run(args, terminal, interrupt.Token);
