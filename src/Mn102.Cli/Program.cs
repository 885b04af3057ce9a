using Mn102.Cli;
using Mn102.Cli.Output;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl-C ends the run in good order, with its output written; a second ends the process.
    key.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
return (int)App.Run(args, new Terminal(Console.Out, Console.Error), interrupt.Token);
