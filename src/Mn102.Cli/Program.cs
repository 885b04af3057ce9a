using Mn102.Cli;
using Mn102.Cli.Hosting;

WarmUp.StartFor(args);
using var console = new HostConsole();
return (int)App.Run(args, console.Terminal, console.Interrupted);
