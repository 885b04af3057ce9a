using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Mn102.Tests.Workbench;

public class CommandTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Demo_prints_its_address_where_there_is_no_browser_and_ends_at_ctrl_c()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Other systems always have a browser to open.");
        using var demo = new RunningCommand(["demo"], ("DISPLAY", ""), ("WAYLAND_DISPLAY", ""));
        var address = await demo.Process.StandardOutput.ReadLineAsync(Cancellation);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        Assert.Matches(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", address);
        Assert.Contains("<canvas", await http.GetStringAsync(address, Cancellation));
        Assert.Contains(ModulesOf(demo), name => name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal));
        demo.Signal("TERM");
        Assert.Equal(new Command(130, "", "Open the workbench in a browser; Ctrl-C ends it.\n"), demo.Finish());
    }

    [Fact]
    public async Task A_batch_run_loads_nothing_of_the_workbench()
    {
        Assert.SkipWhen(OperatingSystem.IsMacOS(), "macOS does not list the modules of a process.");
        using var demo = new RunningCommand(["demo", "--uart", "stdio", "--real-time", "--for", "600s"]);

        Assert.Contains("service console", await demo.Process.StandardOutput.ReadLineAsync(Cancellation));
        Assert.DoesNotContain(ModulesOf(demo), name => name.Contains("AspNetCore") || name.Contains("Workbench"));
    }

    [Fact]
    public void A_busy_port_gets_one_line()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = ((IPEndPoint)taken.LocalEndpoint).Port;

        Command
            .Run("tv", "demo", "--no-browser", "--port", $"{port}")
            .AssertRefused($"127.0.0.1:{port}: the port is in use", "--port");
    }

    [Fact]
    public void What_cannot_work_is_refused_before_the_page_opens()
    {
        using var folder = new TempFolder();

        Command.Run("demo", "--port", "8000", "--for", "1s").AssertRefused("--port: is for the workbench", "--for");
        Command.Run("demo", "--no-browser", "--port", "65536").AssertRefused("--port");
        Command.Run("tv", folder["none.s"], "--no-browser", "--watch").AssertRefused("none.s: no such file");
        Assert.Equal(1, Command.Run("tv", folder.Write("a.s", "mvo"), "--no-browser").ExitCode);
    }

    private static List<string> ModulesOf(RunningCommand command) =>
        [.. command.Process.Modules.Cast<ProcessModule>().Select(module => module.ModuleName)];
}
