using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using System.Text;
using Mn102.Cli.Output;
using Mn102.Debugging.Analysis;
using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Hosting;
using Mn102.Emulation.Instruments;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Cli.Hosting;

/// <summary>
/// Runs a machine whose board is connected to the host: EEPROMs to files, serial terminals to standard input and output
/// or to TCP, and pins to a waveform file. The emulator itself knows nothing of the host.
/// <para>
/// The caller makes the connections it wants, calls <see cref="Run"/>, and disposes. Disposing closes the connections
/// in reverse order, and so completes their files.
/// </para>
/// </summary>
internal sealed class HostedRun(Machine machine, Terminal terminal) : IDisposable
{
    /// <summary>How many of the last bytes the report shows from a terminal that is connected to nothing.</summary>
    private const int KeptBytes = 64 << 10;

    private const long PortionTicks = 2 * Ticks.PerMillisecond;

    private readonly Stack<IDisposable> _open = [];
    private readonly List<SerialLink> _links = [];
    private readonly OrderedDictionary<string, Queue<byte>> _received = [];

    public IEnumerable<SerialText> SerialText
    {
        get
        {
            foreach (var (name, bytes) in _received)
            {
                if (bytes.Count > 0)
                    yield return new SerialText(name, Encoding.Latin1.GetString([.. bytes]));
            }
        }
    }

    public bool UsesStandardOutput { get; private set; }

    public bool ReadsStandardInput =>
        machine.Parts.OfType<UartTerminal>().Any(uart => uart.Settings.Connect == UartConnection.Stdio);

    private IEnumerable<(Eeprom Part, string Path)> Eeproms =>
        from part in machine.Parts.OfType<Eeprom>()
        where part.Settings.File is not null
        select (part, part.Settings.File!.Value.Path);

    public void OpenEeproms()
    {
        foreach (var (part, path) in Eeproms)
        {
            var file = new EepromFile(part, path);
            _open.Push(file);
            if (new FileInfo(path) is not { Exists: true, Length: > 0 })
                file.OnWritten();
        }
    }

    public void RecordVcd(string path, IEnumerable<Pin> pins)
    {
        var file = new StreamWriter(UserFiles.OpenForStreaming(path), bufferSize: 1 << 16);
        _open.Push(new VcdRecorder(file, machine.Scheduler, pins));
    }

    public RunAnalysis Analyse(AnalysisRequest request)
    {
        var analysis = new RunAnalysis(request);
        _open.Push(analysis);
        _open.Push(analysis.Follow(machine));
        return analysis;
    }

    /// <param name="isJson">Standard output is kept for the report, which then holds the text.</param>
    /// <param name="cancellation">Ends the wait for a TCP client.</param>
    public void ConnectTerminals(bool isJson, CancellationToken cancellation)
    {
        foreach (var uart in machine.Parts.OfType<UartTerminal>())
        {
            switch (uart.Settings.Connect)
            {
                case UartConnection.None:
                    KeepReceivedText(uart);
                    break;
                case UartConnection.Tcp:
                    if (Accept(uart, cancellation) is { } socket)
                        Link(uart, socket, socket);
                    break;
                case UartConnection.Stdio:
                    if (isJson)
                        KeepReceivedText(uart);
                    UsesStandardOutput = !isJson;
                    var link = Link(uart, terminal.OpenInput(), isJson ? Stream.Null : terminal.OpenOutput());
                    link.WaitForInput(TimeSpan.FromMilliseconds(200));
                    break;
            }
        }
    }

    /// <summary>
    /// Like <see cref="Machine.Run"/>. For real time or a serial link it runs in short portions, and between them
    /// exchanges bytes with the host and waits for the host's clock.
    /// </summary>
    public StopReason Run(Duration? duration, int? until, bool inRealTime, CancellationToken cancellation)
    {
        var scheduler = machine.Scheduler;
        var started = Stopwatch.GetTimestamp();
        var firstTick = scheduler.Now;
        var deadline = Deadline.After(duration, scheduler);
        while (inRealTime || _links.Count > 0)
        {
            _links.ForEach(link => link.Exchange());
            var (portion, isLast) = deadline.Portion(PortionTicks);
            var stop = machine.Run(portion, until, cancellation);
            if (stop != StopReason.For || isLast)
                return stop;

            var emulated = TimeSpan.FromSeconds((double)(scheduler.Now - firstTick) / Ticks.PerSecond);
            var ahead = emulated - Stopwatch.GetElapsedTime(started);
            if (inRealTime && ahead > TimeSpan.Zero)
                cancellation.WaitHandle.WaitOne(ahead);
            if (!machine.Control.IsAsleepForGood || !deadline.NeedsTheClock)
                continue;

            // Only a byte from the host can wake the CPU now. Wait for one, unless no more can come.
            if (!_links.Exists(link => link.MaySendMore))
                break;
            cancellation.WaitHandle.WaitOne(millisecondsTimeout: 2);
        }

        return machine.Run(deadline.Remaining, until, cancellation);
    }

    public void Dispose()
    {
        // One that fails must not keep the others from being finished. The last failure is thrown at the end.
        ExceptionDispatchInfo? failure = null;
        while (_open.TryPop(out var connection))
        {
            try
            {
                connection.Dispose();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }

        failure?.Throw();
    }

    private void KeepReceivedText(UartTerminal uart)
    {
        Queue<byte> bytes = [];
        _received[uart.Name] = bytes;
        uart.Received += value =>
        {
            if (bytes.Count == KeptBytes)
                bytes.Dequeue();
            bytes.Enqueue(value);
        };
    }

    private SerialLink Link(UartTerminal uart, Stream input, Stream output)
    {
        var link = new SerialLink(uart, input, output);
        _links.Add(link);
        _open.Push(link);
        return link;
    }

    private NetworkStream? Accept(UartTerminal uart, CancellationToken cancellation)
    {
        using var listener = new TcpListener(IPAddress.Loopback, uart.Settings.Port);
        try
        {
            listener.Start();
            terminal.Error($"Waiting for a connection to '{uart.Name}' on {listener.LocalEndpoint}.");
            var socket = listener.AcceptSocketAsync(cancellation).AsTask().GetAwaiter().GetResult();
            socket.NoDelay = true;
            var stream = new NetworkStream(socket, ownsSocket: true);
            _open.Push(stream);
            return stream;
        }
        catch (SocketException error)
        {
            throw new InputException($"{IPAddress.Loopback}:{uart.Settings.Port}", $"cannot listen: {error.Message}");
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
