using Microsoft.Playwright;

namespace Mn102.Tests.Workbench;

/// <summary>
/// The chromium on the PATH, started once for a class of tests. Without one, they are skipped, except in CI.
/// </summary>
public sealed class Chromium : IAsyncDisposable
{
    private const int TimeoutMilliseconds = 60_000;

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <param name="address">Of a workbench.</param>
    /// <param name="problems">Gets every error in the page, and every request that it makes to anywhere else.</param>
    public async Task<IPage> Open(string address, Action<string> problems)
    {
        var path = OutsideProgram.Find("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = path });
        Assertions.SetDefaultExpectTimeout(TimeoutMilliseconds);

        var viewport = new ViewportSize { Width = 1280, Height = 720 };
        var page = await _browser.NewPageAsync(new() { ViewportSize = viewport });
        page.SetDefaultTimeout(TimeoutMilliseconds);
        page.PageError += (_, error) => problems(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error" && !message.Text.Contains("400 (Bad Request)"))
                problems(message.Text);
        };
        page.Request += (_, request) =>
        {
            if (!request.Url.Contains(new Uri(address).Authority))
                problems($"a request to {request.Url}");
        };
        await page.GotoAsync(address);
        await page.GetByRole(AriaRole.Navigation, new() { Name = "Views" }).WaitForAsync();
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
        _playwright?.Dispose();
    }
}
