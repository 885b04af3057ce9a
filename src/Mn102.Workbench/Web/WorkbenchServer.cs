using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Mn102.Hardware.Input;
using Mn102.Workbench.Hosting;

namespace Mn102.Workbench.Web;

/// <summary>A machine that runs in real time, and the web server on 127.0.0.1 that shows it.</summary>
internal sealed class WorkbenchServer : IDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly EmulationThread _emulation;
    private readonly WebApplication _web;

    /// <exception cref="InputException">The machine cannot be built, or the port cannot be had.</exception>
    public WorkbenchServer(WorkbenchOptions options)
    {
        _emulation = new EmulationThread(options);

        // The empty builder reads no settings file or environment variable, any of which could open another address.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddSingleton<IHostLifetime, PassiveLifetime>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, options.Port);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Limits.UploadBytes;
                kestrel.Limits.MaxRequestLineSize = kestrel.Limits.MaxRequestHeadersTotalSize;
            });
        _web = builder.Build();

        var guard = new RequestGuard();
        _web.UseWebSockets();
        _web.Use(guard.Check);
        _web.Run(new Routes(_emulation, _closing.Token).Answer);
        Listen(options.Port);
        Address = guard.AddressOn(new Uri(_web.Urls.Single()).Port);
        _emulation.Start();
    }

    /// <summary>The address of the page. It holds the token, without which nothing is served.</summary>
    public Uri Address { get; }

    /// <exception cref="InputException">The EEPROM's file cannot be written.</exception>
    public void Dispose()
    {
        // Each is disposed, the last first, even if another throws.
        using (_closing)
        using (_emulation)
        using (_web)
        {
            _closing.Cancel();
            using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(1));
            _web.StopAsync(timeout.Token).GetAwaiter().GetResult();
        }
    }

    private void Listen(int port)
    {
        try
        {
            _web.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            Dispose();
            var cause =
                error.InnerException is AddressInUseException
                    ? "the port is in use"
                    : $"cannot listen: {error.Message}";
            throw new InputException(
                $"{IPAddress.Loopback}:{port}",
                $"{cause}; give another --port, or none for a free one"
            );
        }
    }

    /// <summary>Leaves Ctrl-C to whoever made the server.</summary>
    private sealed class PassiveLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
