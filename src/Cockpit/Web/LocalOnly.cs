using Microsoft.AspNetCore.Http;

namespace Readback.Cockpit;

/// <summary>
/// Refuses requests that another site's page makes, whether openly or through a name that it has pointed at loopback.
/// </summary>
internal static class LocalOnly
{
    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var (host, origin) = (context.Request.Host, context.Request.Headers.Origin);
        var isOurHost = host.Host.ToLowerInvariant() is "127.0.0.1" or "localhost"
            && (host.Port ?? 80) == context.Connection.LocalPort;
        if (!isOurHost || (origin.Count > 0 && !string.Equals(origin, $"http://{host}", StringComparison.OrdinalIgnoreCase)))
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            return context.Response.WriteAsync("The cockpit answers only its own page, at 127.0.0.1 or localhost.\n");
        }

        context.Response.Headers.ContentSecurityPolicy =
            $"default-src 'self'; connect-src 'self' ws://{host}; frame-ancestors 'none'";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers.CacheControl = "no-store";
        return next(context);
    }
}
