using System.Runtime.InteropServices;
using Mn102.Cli.Output;

namespace Mn102.Cli.Hosting;

/// <summary>
/// The process's own streams and signals. The first Ctrl-C or SIGTERM ends a command in good order; a second ends the
/// process.
/// </summary>
internal sealed class HostConsole : IDisposable
{
    private readonly CancellationTokenSource _interrupt = new();
    private readonly PosixSignalRegistration _termination;
    private volatile Action? _interruptHandler;
    private volatile bool _hasKeyboard;

    public HostConsole()
    {
        Console.CancelKeyPress += (_, key) =>
        {
            var handler = _interruptHandler;
            handler?.Invoke();
            key.Cancel = handler is not null || Interrupt();
        };

        // At a prompt, SIGTERM ends the process at once: there is no output to finish, and the prompt would not notice.
        _termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
            signal.Cancel = !_hasKeyboard && Interrupt()
        );
    }

    public CancellationToken Interrupted => _interrupt.Token;

    public Terminal Terminal =>
        new(Console.Out, Console.Error)
        {
            OpenInput = Console.OpenStandardInput,
            OpenOutput = Console.OpenStandardOutput,
            IsInteractive = () => !Console.IsErrorRedirected,
            OpenKeyboard = OpenKeyboard,
            CatchInterrupt = handler => new InterruptCatcher(this, handler),
        };

    public void Dispose()
    {
        _termination.Dispose();
        _interrupt.Dispose();
    }

    /// <summary>While a line is edited, Ctrl-C is a key like any other.</summary>
    private static ConsoleKeyInfo ReadKey()
    {
        Console.TreatControlCAsInput = true;
        var key = Console.ReadKey(intercept: true);
        Console.TreatControlCAsInput = false;
        return key;
    }

    private Func<ConsoleKeyInfo>? OpenKeyboard()
    {
        _hasKeyboard = !Console.IsInputRedirected && !Console.IsOutputRedirected;
        return _hasKeyboard ? ReadKey : null;
    }

    /// <summary>
    /// Asks the command to end. Returns true the first time, when the process is to live on for that.
    /// </summary>
    private bool Interrupt()
    {
        var isFirst = !_interrupt.IsCancellationRequested;
        _interrupt.Cancel();
        return isFirst;
    }

    private sealed class InterruptCatcher : IDisposable
    {
        private readonly HostConsole _console;

        public InterruptCatcher(HostConsole console, Action handler)
        {
            _console = console;
            _console._interruptHandler = handler;
        }

        public void Dispose() => _console._interruptHandler = null;
    }
}
