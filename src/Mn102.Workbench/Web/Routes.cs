using System.Net;
using Microsoft.AspNetCore.Http;
using Mn102.Debugging.Errors;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Web;

/// <summary>Everything that is served, to requests that have passed the <see cref="Gate"/>.</summary>
internal sealed class Routes(Desk desk, CancellationToken closing)
{
    private int _tabs;
    private bool _isOpening;

    public static Task Say(HttpContext context, HttpStatusCode status, string text)
    {
        context.Response.StatusCode = (int)status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(text, context.RequestAborted);
    }

    public async Task Answer(HttpContext context)
    {
        try
        {
            await (
                (context.Request.Method, context.Request.Path.Value![1..]) switch
                {
                    ("GET", "socket") when context.WebSockets.IsWebSocketRequest => ServeTab(context),
                    ("POST", "open") => Open(context),
                    ("GET", "screenshot.png") => Send(context, "image/png", desk.Do(station => station.Screenshot())),
                    ("GET", "snapshot.state") => Send(
                        context,
                        "application/octet-stream",
                        desk.Do(station => station.Session.Debuggee.Machine.SaveState())
                    ),
                    ("GET", var name) when PageFiles.Find(name) is var (type, bytes) => Send(
                        context,
                        type,
                        Task.FromResult(bytes)
                    ),
                    _ => Say(context, HttpStatusCode.NotFound, "The workbench has no such page."),
                }
            );
        }
        catch (DebugException error)
        {
            await Say(context, HttpStatusCode.BadRequest, error.Message);
        }
    }

    private static async Task Send(HttpContext context, string type, Task<byte[]> content)
    {
        var bytes = await content;
        context.Response.ContentType = type;
        context.Response.ContentLength = bytes.Length;
        await context.Response.Body.WriteAsync(bytes, context.RequestAborted);
    }

    private async Task ServeTab(HttpContext context)
    {
        try
        {
            var isWelcome = Interlocked.Increment(ref _tabs) <= Limits.Tabs;
            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            using var tab = new Tab(socket, desk, closing);
            await (
                isWelcome
                    ? tab.Serve()
                    : tab.TurnAway($"The workbench is open in {Limits.Tabs} tabs already. Close one.")
            );
        }
        finally
        {
            Interlocked.Decrement(ref _tabs);
        }
    }

    /// <summary>One at a time, so that the limit on a body is also one on memory.</summary>
    private async Task Open(HttpContext context)
    {
        if (context.Request.ContentLength > Limits.UploadBytes)
        {
            await Say(
                context,
                HttpStatusCode.RequestEntityTooLarge,
                $"files may be {Limits.UploadBytes >> 20} MB in all"
            );
            return;
        }

        if (Interlocked.Exchange(ref _isOpening, true))
            throw new DebugException("other files are being opened; try again");
        string outcome;
        try
        {
            var files = await Upload.Read(context.Request);
            outcome = await desk.Do(station => station.Open(files));
        }
        finally
        {
            Volatile.Write(ref _isOpening, false);
        }

        await Say(context, HttpStatusCode.OK, outcome);
    }
}
