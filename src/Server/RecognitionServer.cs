using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Readback.Realtime;

namespace Readback.Server;

/// <summary>Hosts remote recognition, and decides who is let in. It keeps nothing from one connection to the next.</summary>
internal sealed class RecognitionServer : IAsyncDisposable
{
    /// <summary>Connections that have not asked for a stream yet, or are being refused one.</summary>
    private const int MaxOtherConnections = 1024;

    private readonly WebApplication app;
    private readonly ServerOptions options;
    private readonly GrammarCache grammars;
    private int streams;

    private RecognitionServer(ServerOptions options)
    {
        this.options = options;
        grammars = new GrammarCache(options.MaxStates);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(options.Address, options.Port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxOtherConnections;
            kestrel.Limits.MaxRequestBufferSize = 2 * Protocol.MaxMessageBytes;
            kestrel.Limits.KeepAliveTimeout = kestrel.Limits.RequestHeadersTimeout = options.IdleLimit;
        });

        // A zero-byte read before each real one would save an idle connection's buffer, and a stream is never idle.
        builder.WebHost.UseSockets(sockets => (sockets.WaitForDataBeforeAllocatingBuffer, sockets.IOQueueCount) = (false, 0));
        app = builder.Build();
        app.UseWebSockets().Run(HandleRequestAsync);
    }

    public Uri Address => new UriBuilder(app.Urls.First()) { Scheme = Uri.UriSchemeWs }.Uri;

    public int Streams => Volatile.Read(ref streams);

    /// <exception cref="ReadbackException">It needs a token or another model, or the address cannot be had.</exception>
    public static async Task<RecognitionServer> StartAsync(ServerOptions options)
    {
        if (options.Token is null && !IPAddress.IsLoopback(options.Address))
            throw new ReadbackException($"{options.Address} is not loopback, so the server needs a token");
        options.Model.RequireRemote();
        var server = new RecognitionServer(options);
        try
        {
            await server.app.StartAsync();
            return server;
        }
        catch (Exception error)
        {
            await server.DisposeAsync();
            throw new ReadbackException(
                $"cannot listen on {new IPEndPoint(options.Address, options.Port)}: {error.GetBaseException().Message}", error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static Task RefuseAsync(HttpContext context, HttpStatusCode status, string reason)
    {
        context.Response.StatusCode = (int)status;
        context.Response.ContentType = "text/plain";
        return context.Response.WriteAsync($"{reason}\n");
    }

    /// <summary>The scheme's name is in any case, and any number of spaces follow it (RFC 9110, section 11).</summary>
    private static bool Presents(HttpRequest request, string token) =>
        request.Headers.Authorization.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var scheme, var presented]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(presented));

    private Task HandleRequestAsync(HttpContext context)
    {
        if (options.Token is { } token && !Presents(context.Request, token))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return RefuseAsync(context, HttpStatusCode.Unauthorized, "The token is wrong or missing.");
        }

        // Any web page may open a WebSocket to loopback, but its browser then names the page.
        if (options.Token is null && context.Request.Headers.Origin.Count > 0)
            return RefuseAsync(context, HttpStatusCode.Forbidden, "Web pages are not served.");
        return context.WebSockets.IsWebSocketRequest && context.WebSockets.WebSocketRequestedProtocols.Contains(Protocol.Name)
            ? ServeAsync(context)
            : RefuseAsync(context, HttpStatusCode.BadRequest, $"This is a WebSocket with the subprotocol {Protocol.Name}.");
    }

    private async Task ServeAsync(HttpContext context)
    {
        try
        {
            if (Interlocked.Increment(ref streams) > options.MaxStreams)
            {
                await RefuseAsync(context, HttpStatusCode.ServiceUnavailable, $"The limit is {options.MaxStreams} streams.");
                return;
            }

            using var socket = await context.WebSockets.AcceptWebSocketAsync(Protocol.Name);
            using var over =
                CancellationTokenSource.CreateLinkedTokenSource(app.Lifetime.ApplicationStopping, context.RequestAborted);
            using var session = new Session(socket, options, grammars, over.Token);
            await session.RunAsync();
        }
        finally
        {
            Interlocked.Decrement(ref streams);
        }
    }
}
