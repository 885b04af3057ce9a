using System.Buffers.Binary;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;

namespace Mn102.Bench;

/// <summary>
/// Plays the page's part against <c>mn102 demo</c> for a minute, and holds its pictures against the host's clock.
/// </summary>
internal static class WorkbenchBenchmarks
{
    private const double TicksPerSecond = 144e6;
    private const double FieldsPerSecond = 60_000 / 1001.0;
    private const double WarmUpSeconds = 2;
    private const double Seconds = 60;
    private const double SecondsBetweenKeys = 1;

    private static readonly string[] Keys =
    [
        "volume-up",
        "menu",
        "down",
        "right",
        "menu",
        "channel-up",
        "volume-down",
        "info",
    ];

    public static void Run(Rig rig)
    {
        var start = new ProcessStartInfo(Rig.Executable, ["demo", "--no-browser", "--eeprom", rig["settings.bin"]])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using var server = Process.Start(start)!;
        try
        {
            var address = server.StandardOutput.ReadLine()
                ?? throw new InvalidOperationException(server.StandardError.ReadToEnd());
            Watch(server, new Uri($"ws{address["http".Length..]}socket"), clock).GetAwaiter().GetResult();
        }
        finally
        {
            server.Kill();
        }
    }

    private static async Task Watch(Process server, Uri address, Stopwatch clock)
    {
        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(address, CancellationToken.None);
        Task Send(string text, WebSocketMessageType type = WebSocketMessageType.Text) =>
            socket.SendAsync(Encoding.UTF8.GetBytes(text), type, endOfMessage: true, CancellationToken.None);

        var buffer = new byte[4 << 20];
        var (opening, _) = await NextPicture(socket, buffer, clock);
        var pictures = 0;
        var keys = 0;
        var bytes = 0L;
        (Moment At, TimeSpan Processor)? first = null;
        var now = opening;
        while (first is null || now.Host - first.Value.At.Host < Seconds)
        {
            await Send("", WebSocketMessageType.Binary);
            if (now.Host - opening.Host > (keys + 1) * SecondsBetweenKeys)
            {
                await Send($$"""{"do": "push", "key": "{{Keys[keys % Keys.Length]}}"}""");
                keys++;
                await Send("""{"do": "lift"}""");
            }

            // A request brings the same field once more, which must not count twice.
            var (next, length) = await NextPicture(socket, buffer, clock);
            if (next.Emulated == now.Emulated)
                continue;
            now = next;
            if (first is not null)
            {
                pictures++;
                bytes += length;
            }
            else if (now.Host - opening.Host >= WarmUpSeconds)
            {
                first = (now, server.TotalProcessorTime);
            }
        }

        server.Refresh();
        var host = now.Host - first.Value.At.Host;
        var emulated = now.Emulated - first.Value.At.Emulated;
        Rig.Table("`mn102 demo` for a minute, with a page open and a key each second", "Measured");
        Rig.Row("Fields emulated a second", $"{emulated * FieldsPerSecond / host:F3}");
        Rig.Row("Drift from the host's clock", $"{(emulated - host) / host:P4}");
        Rig.Row("Fields that reach the page a second", $"{pictures / host:F2}");
        Rig.Row(
            "The server's share of one core",
            $"{(server.TotalProcessorTime - first.Value.Processor).TotalSeconds / host:P1}"
        );
        Rig.Row("Picture data, MB a second", $"{bytes / host / (1 << 20):F2}");
        Rig.Row("Peak MB", $"{server.PeakWorkingSet64 >> 20}");
        Rig.Row("Seconds from the command to the first picture", $"{opening.Host:F2}");
    }

    /// <summary>A picture begins with its tick.</summary>
    private static async Task<(Moment At, int Length)> NextPicture(WebSocket socket, byte[] buffer, Stopwatch clock)
    {
        for (var length = 0; ; )
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            length = part.MessageType == WebSocketMessageType.Binary ? length + part.Count : 0;
            if (part.EndOfMessage && length > 0)
            {
                return (
                    new Moment(
                        clock.Elapsed.TotalSeconds,
                        BinaryPrimitives.ReadDoubleLittleEndian(buffer) / TicksPerSecond
                    ),
                    length
                );
            }
        }
    }

    /// <summary>In seconds.</summary>
    private readonly record struct Moment(double Host, double Emulated);
}
