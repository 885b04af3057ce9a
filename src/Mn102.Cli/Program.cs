using Mn102.Cli;
using Mn102.Cli.Hosting;

using var console = new HostConsole();
return (int)App.Run(args, console.Terminal, console.Interrupted);
