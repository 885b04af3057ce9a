using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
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
/// A machine whose board is joined to the host's files, terminal and sockets. Disposing leaves every file whole.
/// </summary>
internal sealed class HostedRun(Machine machine, Terminal terminal) : IDisposable
{
    /// <summary>
    /// Of what a terminal that is connected to nothing has received, the report shows the last so many bytes.
    /// </summary>
    private const int KeptBytes = 64 << 10;

    private const long SliceTicks = 2 * Ticks.PerMillisecond;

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

    public void RecordVcd(string path, IEnumerable<Pin> pins) =>
        _open.Push(
            new VcdRecorder(
                new StreamWriter(UserFiles.OpenForStreaming(path), bufferSize: 1 << 16),
                machine.Scheduler,
                pins
            )
        );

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
            var connection = uart.Settings.Connect;
            if (connection == UartConnection.None || (connection == UartConnection.Stdio && isJson))
                Keep(uart);
            if (connection == UartConnection.Tcp && Accept(uart, cancellation) is { } socket)
                Link(uart, socket, socket);
            if (connection != UartConnection.Stdio)
                continue;

            UsesStandardOutput = !isJson;
            Link(uart, terminal.OpenInput(), isJson ? Stream.Null : terminal.OpenOutput())
                .WaitForInput(TimeSpan.FromMilliseconds(200));
        }
    }

    /// <summary>Like <see cref="Machine.Run"/>, in short slices while the host has to be kept up with.</summary>
    public StopReason Run(Duration? duration, int? until, bool inRealTime, CancellationToken cancellation)
    {
        var scheduler = machine.Scheduler;
        var started = Stopwatch.GetTimestamp();
        var firstTick = scheduler.Now;
        var deadline = Deadline.After(duration, scheduler);
        while (inRealTime || _links.Count > 0)
        {
            _links.ForEach(link => link.Exchange());
            var (slice, isLast) = deadline.Slice(SliceTicks);
            var stop = machine.Run(slice, until, cancellation);
            if (stop != StopReason.For || isLast)
                return stop;

            var ahead =
                TimeSpan.FromSeconds((double)(scheduler.Now - firstTick) / Ticks.PerSecond)
                - Stopwatch.GetElapsedTime(started);
            if (inRealTime && ahead > TimeSpan.Zero)
                cancellation.WaitHandle.WaitOne(ahead);
            if (!machine.Control.IsAsleepForGood || !deadline.NeedsTheClock)
                continue;
            if (!_links.Exists(link => link.MaySendMore))
                break;
            cancellation.WaitHandle.WaitOne(millisecondsTimeout: 2);
        }

        return machine.Run(deadline.Remaining, until, cancellation);
    }

    public void Dispose()
    {
        if (!_open.TryPop(out var last))
            return;

        // One that fails must not keep the others from being finished.
        using (this)
            last.Dispose();
    }

    private void Keep(UartTerminal uart)
    {
        var bytes = _received[uart.Name] = [];
        uart.Received += value =>
        {
            if (bytes.Count == KeptBytes)
                bytes.Dequeue();
            bytes.Enqueue(value);
        };
    }

    private SerialLink Link(UartTerminal uart, Stream input, Stream output)
    {
        _links.Add(new SerialLink(uart, input, output));
        _open.Push(_links[^1]);
        return _links[^1];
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
