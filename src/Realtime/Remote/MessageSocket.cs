using System.Buffers;
using System.Net.WebSockets;
using System.Text.Json;

namespace Readback.Realtime;

/// <summary>A whole message, valid until the next is received.</summary>
internal readonly record struct Message(WebSocketMessageType Type, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>Reads a JSON object. Whatever is missing from it, or of the wrong kind, is the sender's fault.</summary>
    /// <param name="read">Takes the object's type, and the object.</param>
    public T Read<T>(Func<string, JsonElement, T> read)
    {
        try
        {
            var json = JsonElement.Parse(Bytes.Span);
            return read(json.GetProperty("type").ToString(), json);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or ArgumentException or OverflowException)
        {
            throw new ProtocolException("a text message is not JSON with the fields that its type needs", error);
        }
    }
}

/// <summary>
/// A WebSocket as whole messages of a bounded size. One task may send while another receives. A WebSocket's own cancellation
/// aborts it, so here only the wait is cancelled, and a Close frame can still be sent.
/// </summary>
internal sealed class MessageSocket(WebSocket socket)
{
    public static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);

    private readonly byte[] received = new byte[Protocol.MaxMessageBytes + 1];
    private readonly ArrayBufferWriter<byte> sent = new();

    /// <exception cref="ProtocolException">The message is too long.</exception>
    public async ValueTask<Message> ReceiveAsync(CancellationToken cancellation)
    {
        for (var length = 0; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            var receiving = socket.ReceiveAsync(received.AsMemory(length), CancellationToken.None);
            var part = receiving.IsCompleted
                ? await receiving.ConfigureAwait(false)
                : await receiving.AsTask().WaitAsync(cancellation).ConfigureAwait(false);
            length += part.Count;
            if (length > Protocol.MaxMessageBytes)
                throw new ProtocolException($"a message is over the limit of {Protocol.MaxMessageBytes >> 10} KB");
            if (part.EndOfMessage)
                return new Message(part.MessageType, received.AsMemory(0, length));
        }
    }

    public ValueTask SendAsync(ReadOnlyMemory<byte> packets, CancellationToken cancellation) =>
        SendAsync(packets, WebSocketMessageType.Binary, cancellation);

    public ValueTask SendAsync(string type, Action<Utf8JsonWriter>? writeFields, CancellationToken cancellation)
    {
        sent.ResetWrittenCount();
        using (var writer = new Utf8JsonWriter(sent))
        {
            writer.WriteStartObject();
            writer.WriteString("type", type);
            writeFields?.Invoke(writer);
            writer.WriteEndObject();
        }

        return SendAsync(sent.WrittenMemory, WebSocketMessageType.Text, cancellation);
    }

    /// <summary>
    /// The closing handshake (RFC 6455, section 7). It waits a little for the other end's Close, since a reset could destroy
    /// messages that it has not read.
    /// </summary>
    public async Task CloseAsync(WebSocketCloseStatus status)
    {
        if (socket.State is not (WebSocketState.Open or WebSocketState.CloseReceived))
            return;
        using var limit = new CancellationTokenSource(CloseTimeout);
        await socket.CloseAsync(status, null, limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private ValueTask SendAsync(ReadOnlyMemory<byte> bytes, WebSocketMessageType type, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var sending = socket.SendAsync(bytes, type, endOfMessage: true, CancellationToken.None);
        return sending.IsCompleted ? sending : new ValueTask(sending.AsTask().WaitAsync(cancellation));
    }
}
