using System.Net;
using Microsoft.AspNetCore.Http;
using Mn102.Debugging.Errors;
using Mn102.Workbench.Hosting;

namespace Mn102.Workbench.Web;

/// <summary>Everything that is served, to requests that have passed the <see cref="RequestGuard"/>.</summary>
internal sealed class Routes(EmulationThread emulation, CancellationToken closing)
{
    private int _openTabs;
    private bool _isOpeningFiles;

    public static Task SendText(HttpContext context, HttpStatusCode status, string text)
    {
        context.Response.StatusCode = (int)status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(text, context.RequestAborted);
    }

    public async Task Answer(HttpContext context)
    {
        try
        {
            await Route(context);
        }
        catch (DebugException error)
        {
            await SendText(context, HttpStatusCode.BadRequest, error.Message);
        }
    }

    private static async Task SendBytes(HttpContext context, string contentType, byte[] bytes)
    {
        context.Response.ContentType = contentType;
        context.Response.ContentLength = bytes.Length;
        await context.Response.Body.WriteAsync(bytes, context.RequestAborted);
    }

    private Task Route(HttpContext context)
    {
        var path = context.Request.Path.Value![1..];
        return (context.Request.Method, path) switch
        {
            ("GET", "socket") when context.WebSockets.IsWebSocketRequest => ServeSocket(context),
            ("POST", "open") => OpenFiles(context),
            ("GET", "screenshot.png") => SendScreenshot(context),
            ("GET", "snapshot.state") => SendSnapshot(context),
            ("GET", _) when PageFiles.Find(path) is { } file => SendBytes(context, file.ContentType, file.Bytes),
            _ => SendText(context, HttpStatusCode.NotFound, "The workbench has no such page."),
        };
    }

    private async Task SendScreenshot(HttpContext context)
    {
        var png = await emulation.Invoke(live => live.Screenshot());
        await SendBytes(context, "image/png", png);
    }

    private async Task SendSnapshot(HttpContext context)
    {
        var snapshot = await emulation.Invoke(live => live.Debuggee.Machine.SaveState());
        await SendBytes(context, "application/octet-stream", snapshot);
    }

    private async Task ServeSocket(HttpContext context)
    {
        try
        {
            var hasRoom = Interlocked.Increment(ref _openTabs) <= Limits.Tabs;
            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            using var connection = new PageConnection(socket, emulation, closing);
            if (hasRoom)
                await connection.Serve();
            else
                await connection.Refuse($"The workbench is open in {Limits.Tabs} tabs already. Close one.");
        }
        finally
        {
            Interlocked.Decrement(ref _openTabs);
        }
    }

    /// <summary>Takes one upload at a time, so that the limit on a body is also a limit on memory.</summary>
    private async Task OpenFiles(HttpContext context)
    {
        if (context.Request.ContentLength > Limits.UploadBytes)
        {
            var reason = $"files may be {Limits.UploadBytes >> 20} MB in all";
            await SendText(context, HttpStatusCode.RequestEntityTooLarge, reason);
            return;
        }

        if (Interlocked.Exchange(ref _isOpeningFiles, true))
            throw new DebugException("other files are being opened; try again");
        string outcome;
        try
        {
            var files = await Upload.Read(context.Request);
            outcome = await emulation.Invoke(live => live.Open(files));
        }
        finally
        {
            Volatile.Write(ref _isOpeningFiles, false);
        }

        await SendText(context, HttpStatusCode.OK, outcome);
    }
}
