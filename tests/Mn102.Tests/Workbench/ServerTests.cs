using System.Buffers.Binary;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using System.Runtime.InteropServices;
using Mn102.Emulation.Time;
using Mn102.Images.Pictures;
using Mn102.Workbench;

namespace Mn102.Tests.Workbench;

public class ServerTests
{
    private static readonly (string Name, string Value)[] UpgradeHeaders =
    [
        ("Connection", "Upgrade"),
        ("Upgrade", "websocket"),
        ("Sec-WebSocket-Version", "13"),
        ("Sec-WebSocket-Key", $"{new string('A', 22)}=="),
    ];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("GET", "", HttpStatusCode.OK)]
    [InlineData("GET", "snapshot.state", HttpStatusCode.OK)]
    [InlineData("POST", "open?name=a.s&size=3", HttpStatusCode.OK)]
    [InlineData("GET", "socket", HttpStatusCode.SwitchingProtocols)]
    public async Task A_foreign_origin_or_host_or_a_missing_token_is_refused(
        string method,
        string path,
        HttpStatusCode accepted
    )
    {
        using var server = new ServerBench(Firmware.Of("nop"));
        using var other = new ServerBench(Firmware.Of("nop"));
        var token = server.Address.AbsolutePath;
        var port = server.Address.Port;

        // Only the headers name other hosts: every request goes to the test's own server.
        async Task<HttpStatusCode> Ask(string prefix, params (string Name, string Value)[] headers)
        {
            using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(server.Address, prefix + path));
            if (method == "POST")
                request.Content = new StringContent("nop");
            var upgrade = path == "socket" ? UpgradeHeaders : [];
            foreach (var (name, value) in headers.Concat(upgrade))
                request.Headers.Add(name, value);
            using var response = await server.Http.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                Cancellation
            );
            return response.StatusCode;
        }

        Assert.Equal(accepted, await Ask(token, ("Origin", $"http://127.0.0.1:{port}")));
        Assert.Equal(accepted, await Ask(token, ("Host", $"localhost:{port}"), ("Origin", $"http://localhost:{port}")));
        HttpStatusCode[] refusals =
        [
            await Ask("/"),
            await Ask(other.Address.AbsolutePath),
            await Ask(token[..^2] + "/"),
            await Ask(token, ("Origin", "http://other.invalid")),
            await Ask(token, ("Origin", $"http://127.0.0.1:{other.Address.Port}")),
            await Ask(token, ("Origin", "null")),
            await Ask(token, ("Host", $"other.invalid:{port}")),
            await Ask(token, ("Host", $"other.invalid:{port}"), ("Origin", $"http://other.invalid:{port}")),
            await Ask(token, ("Host", $"127.0.0.1:{other.Address.Port}")),
        ];
        Assert.All(refusals, status => Assert.Equal(HttpStatusCode.Forbidden, status));
    }

    [Fact]
    public void It_listens_on_the_loopback_address_alone()
    {
        using var server = new ServerBench(Firmware.Of("nop"));
        var listeners = IPGlobalProperties
            .GetIPGlobalProperties()
            .GetActiveTcpListeners()
            .Where(each => each.Port == server.Address.Port);

        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners).Address);
    }

    [Fact]
    public async Task No_file_is_served_by_its_path()
    {
        using var folder = new TempFolder();
        using var server = new ServerBench(Firmware.Of("nop"));
        var path = Uri.EscapeDataString(folder.Write("private.js", "private"));
        async Task<HttpStatusCode> Get(string name) =>
            (await server.Http.GetAsync($"{server.Address}{name}", Cancellation)).StatusCode;

        Assert.Equal(HttpStatusCode.OK, await Get("tools/code.js"));
        foreach (var name in (string[])[path, path.Replace("%2F", "/"), $"..%2F..%2F{path}", "Mn102.Workbench.dll"])
            Assert.Equal(HttpStatusCode.NotFound, await Get(name));
    }

    [Fact]
    public async Task A_message_or_upload_over_its_limit_gets_an_error_and_the_connection_goes_on()
    {
        using var server = new ServerBench(Firmware.Of("nop"));
        using var page = await server.Connect();
        byte[] Padded(int length) =>
            [.. LiveMachineBench.Message("cpu").Concat(Enumerable.Repeat((byte)' ', length)).Take(length)];

        Assert.Contains("16 KB", (await page.Send(Padded((16 << 10) + 1))).Text("error"));
        Assert.Contains("16 KB", (await page.Send(Padded(1 << 20))).Text("error"));
        Assert.NotNull((await page.Send(Padded(16 << 10)))["result"]);
        Assert.Equal(
            (HttpStatusCode.RequestEntityTooLarge, "files may be 16 MB in all"),
            await server.Upload("a.bin", new byte[(16 << 20) + 1])
        );
        Assert.Contains("sizes", (await server.Post("open?name=a.bin&size=2000000000", [0])).Text);
        Assert.Equal("main.s", (await page.Do("setup"))["result"]!.Text("firmware"));
    }

    [Fact]
    public async Task One_tab_too_many_is_told_so()
    {
        using var server = new ServerBench(Firmware.Of("nop"));
        List<SocketClient> pages = [];
        for (var i = 0; i <= Limits.Tabs; i++)
            pages.Add(await server.Connect());
        await pages[^1].ReceiveUntil(() => pages[^1].Socket.State != WebSocketState.Open);

        Assert.Contains("16 tabs", pages[^1].Socket.CloseStatusDescription);
        Assert.NotNull((await pages[^2].Do("cpu"))["result"]);
        pages.ForEach(page => page.Dispose());
    }

    [Fact]
    public async Task A_tab_that_stops_reading_holds_nobody_up_and_later_gets_the_present_picture()
    {
        using var server = new ServerBench(Firmware.Tv());
        using var slow = await server.Connect();
        using var neverReads = await server.Connect();
        using var page = await server.Connect();

        // Its answers come to far more than the buffers of a socket hold.
        for (var i = 0; i < 150; i++)
            await neverReads.SendWithoutWaiting(LiveMachineBench.Message("patterns"));
        await page.Do("speed", new { percent = 0 });
        await page.Do("command", new { line = "remote menu" });
        await page.Do("command", new { line = "continue 2s" });
        await page.ReceiveUntil(() => page.Status?["isRunning"]!.GetValue<bool>() == false);
        var now = (long)page.Status!["now"]!;
        await slow.ReceiveUntil(() => (long?)slow.Status?["now"] == now);

        Assert.InRange(now, 2 * Ticks.PerSecond, long.MaxValue);
        Assert.Equal(3, slow.Pictures.Count);
        await slow.ShowPicture();
        await slow.ReceiveUntil(() => slow.Pictures.Count == 4);
        var screenshot = Picture.FromPng(
            "",
            await server.Http.GetByteArrayAsync(new Uri(server.Address, "screenshot.png"), Cancellation)
        );
        Assert.Equal(now, BinaryPrimitives.ReadDoubleLittleEndian(slow.Pictures[^1]));
        Assert.Equal(0, PictureDifference.Count(screenshot, PictureFrom(slow.Pictures)));
    }

    [Fact]
    public async Task A_tab_that_closes_lets_go_of_its_key()
    {
        using var server = new ServerBench(Firmware.Tv());
        using var page = await server.Connect();
        async Task Until(string condition)
        {
            while ((await page.Do("evaluate", new { text = condition }))["result"]!.Text("value") != "1")
                await Task.Delay(5, Cancellation);
        }

        using (var leaving = await server.Connect())
        {
            await leaving.Do("push", new { key = "menu", isFront = true });
            await Until("!P03");
        }

        var closedAt = (await page.Do("cpu"))["result"]!.Number("cycles");
        await Until("P03");

        // Left alone, a key comes up after a minute of the machine's time.
        Assert.InRange((await page.Do("cpu"))["result"]!.Number("cycles") - closedAt, 0, 50 * 12_000_000);
    }

    [Fact]
    public async Task A_pause_ends_a_search_of_the_past_where_it_began()
    {
        using var server = new ServerBench(Firmware.Of(Firmware.Counter));
        using var page = await server.Connect();
        await page.Do("command", new { line = "field 3" });
        var before = (await page.Do("cpu"))["result"]!.Number("cycles");

        // The first request keeps the machine busy, so the pause is read before the search, which would end at
        // power-on, begins.
        await page.SendWithoutWaiting(LiveMachineBench.Message("command", new { line = "step 1000000000" }));
        await page.SendWithoutWaiting(LiveMachineBench.Message("back", new { stride = "Continue" }));
        await page.Do("pause");
        await page.ReceiveAnswer();
        await page.ReceiveAnswer();

        Assert.InRange(before, 1, (await page.Do("cpu"))["result"]!.Number("cycles"));
    }

    private static Picture PictureFrom(List<byte[]> messages)
    {
        const int HeaderBytes = 12;
        var picture = new Picture(640, 480);
        var rowBytes = sizeof(ushort) + (picture.Width * sizeof(uint));
        foreach (var row in messages.SelectMany(message => message[HeaderBytes..].Chunk(rowBytes)))
        {
            var y = BinaryPrimitives.ReadUInt16LittleEndian(row);
            row.AsSpan(sizeof(ushort)).CopyTo(MemoryMarshal.AsBytes(picture.Row(y)));
        }

        return picture;
    }
}
