using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;

namespace Mn102.Workbench.Web;

/// <summary>
/// Lets in only requests from the workbench's own page. Listening on 127.0.0.1 is not enough for that: any site that
/// the user visits can make the browser send requests there, and so can other users of the computer. So a request must
/// pass three checks:
/// <list type="number">
/// <item>Its Host is this server. Any other name is a site that has pointed its DNS at this computer.</item>
/// <item>Its Origin, if it has one, is this server too.</item>
/// <item>Its path begins with the token, which is random and is printed at the start. The token is not in a cookie,
/// because a cookie would also go to every other port of this host.</item>
/// </list>
/// </summary>
internal sealed class RequestGuard
{
    /// <summary>Nothing from elsewhere, no inline script, and no way to turn a string into markup.</summary>
    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private const int DefaultPort = 80;
    private const int TokenDigits = 32;

    private readonly string _prefix = $"/{RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true)}/";

    public Uri AddressOn(int port) => new($"http://{IPAddress.Loopback}:{port}{_prefix}");

    /// <summary>Refuses a request, or passes it on with the token taken out of its path.</summary>
    public Task Check(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        SetSecurityHeaders(context.Response.Headers);
        if (ReasonToRefuse(request, context.Connection.LocalPort) is { } reason)
            return Routes.SendText(context, HttpStatusCode.Forbidden, reason);

        // The prefix's last slash stays, as the first of the new path.
        request.Path = new PathString(request.Path.Value![(_prefix.Length - 1)..]);
        return next(context);
    }

    private static void SetSecurityHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }

    private string? ReasonToRefuse(HttpRequest request, int port)
    {
        if (request.Host.Host is not ("127.0.0.1" or "localhost") || (request.Host.Port ?? DefaultPort) != port)
            return "The workbench answers only to 127.0.0.1 and localhost, on its own port.";
        if (request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host.Value}")
            return "The workbench takes no requests from other sites.";
        if (!StartsWithToken(request.Path.Value))
        {
            return "This address lacks the token of the running workbench. "
                + "Open the whole address that mn102 printed when it started.";
        }

        return null;
    }

    /// <summary>Takes the same time wherever the first wrong digit is, so that timing gives nothing away.</summary>
    private bool StartsWithToken(ReadOnlySpan<char> path)
    {
        var given = MemoryMarshal.AsBytes(path[..Math.Min(path.Length, _prefix.Length)]);
        return CryptographicOperations.FixedTimeEquals(given, MemoryMarshal.AsBytes(_prefix.AsSpan()));
    }
}
