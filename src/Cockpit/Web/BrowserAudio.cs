using System.Net.WebSockets;
using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Http;

namespace Readback.Cockpit;

/// <summary>
/// The WebSocket of one browser at a time. Each message of 32-bit floats from its microphone is answered with as many to
/// play.
/// </summary>
internal sealed class BrowserAudio(AudioRouter router)
{
    private const int MaxBytes = 64 * 1024;

    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);

    private int isTaken;

    public async Task ServeAsync(HttpContext context, CancellationToken stopping)
    {
        if (!context.WebSockets.IsWebSocketRequest || Interlocked.Exchange(ref isTaken, 1) == 1)
        {
            context.Response.StatusCode = context.WebSockets.IsWebSocketRequest
                ? StatusCodes.Status409Conflict
                : StatusCodes.Status400BadRequest;
            return;
        }

        try
        {
            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            await ExchangeAndCloseAsync(socket, stopping);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            // The browser has gone, and the router falls back to the host's devices by itself.
        }
        finally
        {
            Volatile.Write(ref isTaken, 0);
        }
    }

    /// <summary>Cancelling a WebSocket's own calls would abort it, without a Close frame.</summary>
    private async Task ExchangeAndCloseAsync(WebSocket socket, CancellationToken stopping)
    {
        var exchanging = ExchangeAsync(socket);
        await ((Task)exchanging).WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var limit = new CancellationTokenSource(CloseTimeout);
        await socket.CloseAsync(
            exchanging.IsCompleted ? await exchanging : WebSocketCloseStatus.EndpointUnavailable, null, limit.Token);
    }

    private async Task<WebSocketCloseStatus> ExchangeAsync(WebSocket socket)
    {
        var bytes = new byte[MaxBytes];
        for (var length = 0; length < MaxBytes;)
        {
            var part = await socket.ReceiveAsync(bytes.AsMemory(length), CancellationToken.None);
            length += part.Count;
            if (part.MessageType != WebSocketMessageType.Binary || (part.EndOfMessage && length % sizeof(float) != 0))
                return part.MessageType == WebSocketMessageType.Close
                    ? WebSocketCloseStatus.NormalClosure
                    : WebSocketCloseStatus.InvalidPayloadData;
            if (!part.EndOfMessage)
                continue;

            router.Exchange(MemoryMarshal.Cast<byte, float>(bytes.AsSpan(0, length)));
            await socket.SendAsync(
                bytes.AsMemory(0, length), WebSocketMessageType.Binary, endOfMessage: true, CancellationToken.None);
            length = 0;
        }

        return WebSocketCloseStatus.MessageTooBig;
    }
}
