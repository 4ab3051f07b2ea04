using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Readback.Decoding;

namespace Readback.Realtime;

/// <summary>One connection to a server: it sends a log's packets, and puts the answers in the log.</summary>
internal sealed class ServerConnection : IDisposable
{
    private const int MaxPacketsPerMessage = 256;

    private readonly ClientWebSocket socket = new();
    private readonly MessageSocket messages;
    private readonly RemoteServer server;
    private readonly RecognizerOptions options;
    private Grammar grammar;

    private ServerConnection(RemoteServer server, Grammar grammar, RecognizerOptions options)
    {
        (this.server, this.grammar, this.options) = (server, grammar, options);
        messages = new MessageSocket(socket);
        socket.Options.AddSubProtocol(Protocol.Name);
        socket.Options.CollectHttpResponseDetails = true;

        // A server that vanishes without closing stops answering these pings.
        socket.Options.KeepAliveInterval = server.RetryTimeout / 5;
        socket.Options.KeepAliveTimeout = server.RetryTimeout / 2;
        if (server.Address.IsLoopback)
            socket.Options.Proxy = null;
        if (server.Token is { } token)
            socket.Options.SetRequestHeader("Authorization", $"Bearer {token}");
    }

    /// <summary>Whether trying again, perhaps with another server, may help.</summary>
    public static bool IsTransient(Exception error) =>
        error is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException;

    /// <summary>Connects, and waits until the server has taken the grammar.</summary>
    public static async Task<ServerConnection> OpenAsync(
        RemoteServer server, Grammar grammar, RecognizerOptions options, CancellationToken cancellation)
    {
        var connection = new ServerConnection(server, grammar, options);
        try
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(server.RetryTimeout);
            await connection.GreetAsync(limit.Token).ConfigureAwait(false);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Returns when the stream has ended and the server is done, and throws if the connection is lost first.</summary>
    /// <param name="progress">Takes the partial result, and whether the server has got farther than any before it.</param>
    public async Task RunAsync(ReplayBuffer log, Action<string, bool> progress, CancellationToken cancellation)
    {
        using var both = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var start = log.ReplayStart;
        var sending = SendAsync(log, start, both.Token);
        try
        {
            while ((await ReceiveAsync(cancellation).ConfigureAwait(false)).Read(Take) != Protocol.Done)
                continue;
        }
        finally
        {
            // A connection that fails to send fails to receive too, and the reason comes that way.
            await both.CancelAsync().ConfigureAwait(false);
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        string Take(string type, JsonElement json)
        {
            if (type == Protocol.Result)
                log.Deliver(json, start, start + json.GetProperty("packets").GetInt64());
            if (type == Protocol.Progress)
                progress(json.GetProperty("partial").ToString(), log.Acknowledge(start + json.GetProperty("packets").GetInt64()));
            return UnlessError(type, json);
        }
    }

    public void Dispose() => socket.Dispose();

    private string UnlessError(string type, JsonElement json) =>
        type == Protocol.Error ? throw new ReadbackException($"{server}: {json.GetProperty("message")}") : type;

    private async Task GreetAsync(CancellationToken cancellation)
    {
        try
        {
            await socket.ConnectAsync(server.Address, cancellation).ConfigureAwait(false);
        }
        catch (WebSocketException error) when (socket.HttpStatusCode is var status and >= HttpStatusCode.OK)
        {
            throw status switch
            {
                HttpStatusCode.Unauthorized => new ReadbackException($"{server}: the token is wrong or missing", error),
                HttpStatusCode.ServiceUnavailable => new IOException("it is at its limit of streams"),
                >= HttpStatusCode.InternalServerError => new IOException($"its proxy answered HTTP {(int)status}"),
                _ => new ReadbackException($"{server}: it does not speak {Protocol.Name} (HTTP {(int)status})", error),
            };
        }

        try
        {
            await SendGrammarAsync(cancellation).ConfigureAwait(false);
        }
        catch (WebSocketException)
        {
            // A server that refuses a long grammar before its end has said why.
        }

        if ((await ReceiveAsync(cancellation).ConfigureAwait(false)).Read(UnlessError) != Protocol.Ready)
            throw new ProtocolException("the server did not answer the grammar");
    }

    private async Task SendGrammarAsync(CancellationToken cancellation)
    {
        foreach (var message in GrammarMessage.Of(grammar, options))
            await messages.SendAsync(Protocol.Grammar, message.Write, cancellation).ConfigureAwait(false);
    }

    private async Task SendAsync(ReplayBuffer log, long position, CancellationToken cancellation)
    {
        var bytes = new byte[MaxPacketsPerMessage * Packet.Bytes];
        while (true)
        {
            var wasEnded = log.IsEnded;
            var count = log.Copy(position, bytes, out var wanted);
            if (wanted is not null && wanted != grammar)
            {
                grammar = wanted;
                await SendGrammarAsync(cancellation).ConfigureAwait(false);
            }

            position += count;
            if (count > 0)
                await messages.SendAsync(bytes.AsMemory(0, count * Packet.Bytes), cancellation).ConfigureAwait(false);
            else if (!wasEnded)
                await log.NewsAsync(cancellation).ConfigureAwait(false);
            else
                break;
        }

        await messages.SendAsync(Protocol.End, null, cancellation).ConfigureAwait(false);
    }

    private async ValueTask<Message> ReceiveAsync(CancellationToken cancellation) =>
        await messages.ReceiveAsync(cancellation).ConfigureAwait(false) is { Type: not WebSocketMessageType.Close } message
            ? message
            : throw new IOException("it closed the connection");
}
