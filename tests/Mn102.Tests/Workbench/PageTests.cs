using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;
using Mn102.Images;
using Mn102.Images.Contents;
using Mn102.Images.Pictures;
using Mn102.Toolchain;
using Mn102.Workbench;
using static Microsoft.Playwright.Assertions;

namespace Mn102.Tests.Workbench;

public sealed class PageTests(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)><b>bold</b>";

    private const string FindOverflowingOrUnlabelled = """
        () => [
            ...[...document.querySelectorAll('html, #header nav, #set, #pane, .toolbar')]
                .filter(box => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight),
            ...[...document.querySelectorAll('button, input, select')]
                .filter(control => !control.ariaLabel && !control.labels.length)
                .filter(control => !control.matches('button') || !control.textContent.trim()),
        ].map(element => element.cloneNode().outerHTML)
        """;

    /// <summary>For each tool, in the order of the tabs, an element that shows that it has loaded.</summary>
    // csharpier-ignore
    private static readonly string[] ToolLandmarks =
    [
        ".line", ".byte", ".field", ".word", ".sheet-cell", ".events li", ".waveform", ".trace", ".reliance dt",
    ];

    private readonly ConcurrentQueue<string> _problems = [];
    private ServerBench? _server;
    private IPage _page = null!;

    private ILocator Screen => _page.Locator("#screen");

    private ILocator NextLine => _page.Locator(".line[aria-current]");

    [Fact]
    public async Task Volume_up_on_the_remote_draws_the_bar_and_the_slider_takes_it_back()
    {
        await Open(Firmware.Tv() with { StartsPaused = true });
        await RunFor("0.2s");
        await ExpectOnScreen("CH 3");
        Assert.Equal(0, await LitColumnsOfTheBar());

        await _page.GetByRole(AriaRole.Group, new() { Name = "Remote control" }).GetByLabel("Volume up").ClickAsync();
        await RunFor("0.5s");
        await ExpectOnScreen("VOLUME 21");

        // The firmware draws three lit columns and a gap for each step, and the PWM is high for 4/256 of the time.
        await Until(async () => await LitColumnsOfTheBar() == 21 * 3);
        await Expect(_page.GetByRole(AriaRole.Meter)).ToHaveAttributeAsync("aria-valuetext", "1.08 V");
        await _page.GetByLabel("Rewind").FillAsync("60");
        await Until(async () => await LitColumnsOfTheBar() == 0);
    }

    [Fact]
    public async Task A_dropped_caption_file_shows_its_text_and_a_bad_one_says_why_not()
    {
        await Open(Firmware.Tv());
        await Drop(Firmware.Text("bad.scc", "Scenarist_SCC V1.0\n01:00:00:00 94"));
        await Expect(_page.GetByRole(AriaRole.Alert)).ToContainTextAsync("bad.scc:2: '94' is not a byte pair");

        await Drop(Firmware.Text("good.scc", Firmware.Captions));
        await ExpectOnScreen("HI");
        await Expect(_page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);

        // The canvas has what a run with --captions draws there.
        var programme = new Programme { Captions = CaptionFile.Parse("", Firmware.Captions) };
        var batch = Firmware.Tv(new MachineOptions { Programme = programme }).Build(new BuildNotes());
        Picture Bottom(Picture screen) => screen.Crop(0, 380, 640, 100);
        var blank = Bottom(batch.Screenshot());
        batch.Run(Duration.Parse("1.3s"), cancellation: TestContext.Current.CancellationToken);
        Assert.NotEqual(0, PictureDifference.Count(blank, Bottom(batch.Screenshot())));
        await Until(async () => PictureDifference.Count(Bottom(batch.Screenshot()), Bottom(await Canvas())) == 0);
    }

    [Fact]
    public async Task A_click_sets_a_breakpoint_which_is_hit_and_stepped_back_from_and_is_there_after_a_reload()
    {
        await Open(Firmware.Of(Firmware.Counter));
        await Button("Code").ClickAsync();
        await _page.Locator("[data-line='7'] .margin").ClickAsync();
        foreach (var count in (string[])["0001", "0002"])
        {
            await Button("Continue").ClickAsync();
            await Expect(Field("D0")).ToHaveValueAsync($"00{count}");
            await Expect(NextLine).ToContainTextAsync("rts");
        }

        await Expect(_page.GetByRole(AriaRole.Region, new() { Name = "Call stack" }).Locator(".where"))
            .ToHaveTextAsync(["main.s:7", "main.s:4"]);
        foreach (var line in (string[])["6", "4", "3"])
        {
            await Button("Step back").ClickAsync();
            await Expect(NextLine).ToHaveAttributeAsync("data-line", line);
        }

        await Expect(Field("D0")).ToHaveValueAsync("000001");
        await _page.ReloadAsync();
        await Expect(NextLine).ToHaveAttributeAsync("data-line", "3");
        await Expect(_page.Locator(".margin.set")).ToHaveTextAsync("7");
    }

    [Fact]
    public async Task Markup_in_symbols_source_file_names_and_serial_output_is_shown_as_text()
    {
        var path = Path.Combine(Repository.Root, "firmware", "examples", "uart-transmit.s");
        var built = Assembler.AssembleText(
            File.ReadAllText(path).Replace("UART at 19200", Markup).Replace("ODD_PARITY | ", ""),
            path
        );
        var image = new FirmwareImage("<i>name", built.Segments)
        {
            Symbols = [new Symbol(Markup, 0x80000, IsGlobal: true, IsConstant: false)],
            Lines = [new SourceLine(built.Segments[0].Range, "<u>file.s", 1)],
        };
        await Open(new WorkbenchOptions(_ => new Machine(image)) { BuiltInSource = _ => $"nop # {Markup}" });

        async Task ExpectText(string selector, string text)
        {
            await Expect(_page.Locator(selector).First).ToContainTextAsync(text);
            await Expect(_page.Locator("b, i, u, img[src=x]")).ToHaveCountAsync(0);
        }

        await ExpectText(".firmware", "<i>name");
        await Button("Signals").ClickAsync();
        await ExpectText("[aria-label='Serial output']", Markup);
        await Button("Code").ClickAsync();
        await ExpectText(".listing", Markup);
        await ExpectText("[aria-label='Call stack'] .name", Markup);
        await ExpectText("[aria-label='Call stack'] .where", "<u>file.s:1");
        await Drop(Firmware.Text("<b>.scc", "Scenarist_SCC\n01:00:00:00 <i>"));
        await ExpectText("[role=alert]", "<b>.scc:2: '<i>' is not");
    }

    [Fact]
    public async Task The_keyboard_works_the_set_and_every_view_fits_the_window_with_its_controls_labelled()
    {
        await Open(Firmware.Tv() with { StartsPaused = true });
        await RunFor("0.2s");
        await _page.Keyboard.PressAsync("m");
        await _page.Keyboard.PressAsync("Space");
        await ExpectOnScreen("BRIGHTNESS");
        await _page.Keyboard.PressAsync("Space");
        await Button("Run").WaitForAsync();

        string[] landmarks = [.. ToolLandmarks, "#hints"];
        foreach (var landmark in landmarks)
        {
            await _page.Keyboard.PressAsync("]");
            await Expect(_page.Locator(landmark).First).ToBeVisibleAsync();
            Assert.Empty(await _page.EvaluateAsync<string[]>(FindOverflowingOrUnlabelled));
        }

        var box = (await Screen.BoundingBoxAsync())!;
        Assert.Equal((640, 480), (box.Width, box.Height));
    }

    [Theory]
    [InlineData(720), InlineData(960), InlineData(1100), InlineData(1366)]
    public async Task No_view_is_cut_off_with_the_set_shown_or_folded(int width)
    {
        await Open(Firmware.Tv() with { StartsPaused = true });
        await _page.SetViewportSizeAsync(width, 768);
        await RunFor("0.2s");
        await Expect(_page.Locator("#remote")).ToBeVisibleAsync();
        var script = File.ReadAllText(Path.Combine(Repository.Root, "tests", "clients", "cut-off.js"));
        Task<string[]> CutOff() => _page.EvaluateAsync<string[]>($"({script.Replace("export default", "")})()");
        Assert.Empty(await CutOff());

        foreach (var landmark in ToolLandmarks)
        {
            await _page.Keyboard.PressAsync("]");
            await Expect(_page.Locator(landmark).First).ToBeVisibleAsync();
            for (var turn = 0; turn < 2; turn++)
            {
                var wasShown = await Screen.IsVisibleAsync();
                await Button("Show the set").ClickAsync();
                await Expect(Screen).ToBeVisibleAsync(new() { Visible = !wasShown });
                Assert.Empty(await CutOff());
            }
        }
    }

    [Fact]
    public async Task Beside_an_editor_a_watched_breakpoint_moves_with_its_line_and_go_to_takes_a_shown_address()
    {
        OutsideProgram.Find("chromium");
        using var folder = new TempFolder();
        var source = folder.Write("main.s", Firmware.Counter);
        using var tv = new RunningCommand(["tv", source, "--watch", "--paused", "--no-browser"]);
        var address = await tv.Process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
        _page = await chromium.Open($"{address}#code", _problems.Enqueue);
        await _page.SetViewportSizeAsync(960, 768);
        await Expect(Screen).ToBeHiddenAsync();
        await _page.Locator("[data-line='7'] .margin").ClickAsync();
        await Expect(_page.Locator(".margin.set")).ToHaveTextAsync("7");

        folder.Write("main.s", "nop\nnop\n" + Firmware.Counter);
        await Expect(_page.Locator(".margin.set")).ToHaveTextAsync("9");
        await Expect(NextLine).ToContainTextAsync("rts");

        await Button("Memory").ClickAsync();
        await _page.GetByRole(AriaRole.Grid).WaitForAsync();
        foreach (var (typed, shown) in new[] { ("0802AC", "0x0802AC"), ("80179", "0x080179") })
        {
            await Field("Go to").FillAsync(typed);
            await _page.Keyboard.PressAsync("Enter");
            await Expect(_page.Locator(".selection strong")).ToHaveTextAsync(shown);
        }

        // The page closes first, or it would report the server's end as a problem.
        await _page.CloseAsync();
    }

    [Fact]
    public async Task Memory_and_registers_are_edited_in_place_and_a_warning_leads_to_its_line()
    {
        await Open(Firmware.Of(Firmware.Counter.Replace("rts", "mov d0,(start)\n rts")));
        await RunFor("1ms");
        await Button("Memory").ClickAsync();
        await _page.GetByRole(AriaRole.Grid).PressSequentiallyAsync("c0de");
        await Expect(Field("count")).ToHaveValueAsync("DEC0");

        await Button("Registers").ClickAsync();
        await Field("Find a register or field").FillAsync("P2DIR");
        await Button("P2DIR.P2DIR7").ClickAsync();
        await Expect(Field("P2DIR, value")).ToHaveValueAsync("80");
        await Field("P2DIR, value").FillAsync("123");
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.GetByRole(AriaRole.Alert)).ToContainTextAsync("does not fit the 8 bits");
        await Expect(Field("P2DIR, value")).ToHaveValueAsync("80");

        await _page.GetByRole(AriaRole.Button, new() { Name = "Warnings" }).ClickAsync();
        await _page.Locator("li", new() { HasText = "rom-write" }).GetByRole(AriaRole.Button).ClickAsync();
        await Expect(
                _page.GetByRole(AriaRole.Option, new() { Selected = true }).Filter(new() { HasText = "d0,(start)" })
            )
            .ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_saved_screenshot_is_the_canvas_and_a_saved_snapshot_opens_again()
    {
        await Open(Firmware.Tv() with { StartsPaused = true });
        await RunFor("0.25s");
        async Task<(string, byte[])> Save(string label)
        {
            var download = await _page.RunAndWaitForDownloadAsync(() => Button(label).ClickAsync());
            return (download.SuggestedFilename, File.ReadAllBytes(await download.PathAsync()));
        }

        var (name, png) = await Save("Save a screenshot");
        var snapshot = await Save("Save a snapshot");
        Assert.Equal("tv-screenshot.png", name);
        await Until(async () => PictureDifference.Count(Picture.FromPng(name, png), await Canvas()) == 0);

        await Button("Restart").ClickAsync();
        await Expect(_page.GetByTitle("Time since power-on")).ToHaveTextAsync("0:00.000");
        await Drop(snapshot);
        await Expect(_page.GetByTitle("Time since power-on")).ToHaveTextAsync("0:00.250");
    }

    [Fact]
    public async Task Watch_shows_assembly_errors_and_restarts_when_an_included_file_is_mended()
    {
        OutsideProgram.Find("chromium");
        using var folder = new TempFolder();
        folder.Write("value.inc", "mvo 1,d2\n");
        using var tv = new RunningCommand([
            "tv",
            folder.Write("main.s", ".include \"value.inc\"\n1: bra 1b\n"),
            "--watch",
            "--no-browser",
        ]);
        var address = await tv.Process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
        _page = await chromium.Open($"{address}#code", _problems.Enqueue);
        await Expect(_page.GetByRole(AriaRole.Alert)).ToContainTextAsync("value.inc:1:1: error");

        folder.Write("value.inc", "mov 0x1234,d2\n");
        await Expect(Field("D2")).ToHaveValueAsync("001234");
        await Expect(_page.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);

        folder.Write("value.inc", "\nmov nowhere,d2\n");
        await Expect(_page.GetByRole(AriaRole.Alert)).ToContainTextAsync("value.inc:2");
        await Expect(Field("D2")).ToHaveValueAsync("001234");

        // The page closes first, or it would report the server's end as a problem.
        await _page.CloseAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (_page is not null)
            await _page.CloseAsync();
        _server?.Dispose();
        Assert.Empty(_problems);
    }

    private static async Task Until(Func<Task<bool>> condition)
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!await condition())
            await Task.Delay(20, timeout.Token);
    }

    private async Task Open(WorkbenchOptions options)
    {
        _server = new ServerBench(options);
        _page = await chromium.Open(_server.Address.AbsoluteUri, _problems.Enqueue);
    }

    private ILocator Button(string name) => _page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private ILocator Field(string label) => _page.GetByLabel(label, new() { Exact = true });

    private Task ExpectOnScreen(string text) => Expect(Screen).ToHaveAttributeAsync("aria-label", new Regex(text));

    /// <summary>
    /// Goes through the page's own socket, so that it comes after what the page has sent so far. The machine ends at a
    /// known moment, however slow the browser is.
    /// </summary>
    private async Task RunFor(string duration)
    {
        const string Connection = "(await import('./connection.js'))";
        var stops = await _page.EvaluateAsync<int>($"async () => {Connection}.machine.status.stops");
        await _page.EvaluateAsync(
            $"async () => {Connection}.sendCommand('command', {{ line: 'continue {duration}' }})"
        );
        await Until(() => _page.EvaluateAsync<bool>($"async () => {Connection}.machine.status.stops > {stops}"));
    }

    private async Task<Picture> Canvas() =>
        Picture.FromPng(
            "canvas",
            Convert.FromBase64String(await Screen.EvaluateAsync<string>("canvas => canvas.toDataURL().split(',')[1]"))
        );

    /// <summary>In the lower half of the bar, whose orange is in none of the colour bars.</summary>
    private async Task<int> LitColumnsOfTheBar() =>
        (await Canvas()).Row(416).ToArray().Count(pixel => pixel == new Rgba(0xEE, 0x99, 0x11));

    private async Task Drop((string Name, byte[] Bytes) file)
    {
        var dataTransfer = await _page.EvaluateHandleAsync(
            """
            ([name, base64]) => {
                const transfer = new DataTransfer();
                transfer.items.add(new File([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))], name));
                return transfer;
            }
            """,
            new[] { file.Name, Convert.ToBase64String(file.Bytes) }
        );
        await Screen.DispatchEventAsync("dragover", new { dataTransfer });
        await _page.Locator("#drop").DispatchEventAsync("drop", new { dataTransfer });
    }
}
