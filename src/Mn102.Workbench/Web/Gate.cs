using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;

namespace Mn102.Workbench.Web;

/// <summary>
/// Lets in only our own page. The token is the first part of every path: a cookie would also go to every other port of
/// this host.
/// </summary>
internal sealed class Gate
{
    /// <summary>Nothing from elsewhere, no inline script, and no way to turn a string into markup.</summary>
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private const int DefaultPort = 80;

    private readonly string _prefix = $"/{RandomNumberGenerator.GetHexString(32, lowercase: true)}/";

    public Uri AddressOn(int port) => new($"http://{IPAddress.Loopback}:{port}{_prefix}");

    /// <summary>Passes a request on with the token taken out of its path.</summary>
    public Task Admit(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("same-origin", "same-origin");
        if (Objection(request, context.Connection.LocalPort) is { } objection)
            return Routes.Say(context, HttpStatusCode.Forbidden, objection);

        request.Path = new PathString(request.Path.Value![(_prefix.Length - 1)..]);
        return next(context);
    }

    private string? Objection(HttpRequest request, int port)
    {
        // Another name that leads here is a site that has pointed its DNS at this machine.
        if (request.Host.Host is not ("127.0.0.1" or "localhost") || (request.Host.Port ?? DefaultPort) != port)
            return "The workbench answers only to 127.0.0.1 and localhost, on its own port.";
        if (request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host.Value}")
            return "The workbench takes no requests from other sites.";

        var path = request.Path.Value.AsSpan();
        return CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(path[..Math.Min(path.Length, _prefix.Length)]),
            MemoryMarshal.AsBytes(_prefix.AsSpan())
        )
            ? null
            : "This address lacks the token of the running workbench. Open the whole address that mn102 printed when it started.";
    }
}
