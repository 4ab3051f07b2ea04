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

/// <summary>A WebSocket as whole messages of a bounded size. One task may send while another receives.</summary>
internal sealed class MessageSocket(WebSocket socket)
{
    private readonly byte[] received = new byte[Protocol.MaxMessageBytes + 1];
    private readonly ArrayBufferWriter<byte> sent = new();

    /// <exception cref="ProtocolException">The message is too long.</exception>
    public async ValueTask<Message> ReceiveAsync(CancellationToken cancellation)
    {
        for (var length = 0; ;)
        {
            var part = await socket.ReceiveAsync(received.AsMemory(length), cancellation).ConfigureAwait(false);
            length += part.Count;
            if (length > Protocol.MaxMessageBytes)
                throw new ProtocolException($"a message is over the limit of {Protocol.MaxMessageBytes >> 10} KB");
            if (part.EndOfMessage)
                return new Message(part.MessageType, received.AsMemory(0, length));
        }
    }

    public ValueTask SendAsync(ReadOnlyMemory<byte> packets, CancellationToken cancellation) =>
        socket.SendAsync(packets, WebSocketMessageType.Binary, endOfMessage: true, cancellation);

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

        return socket.SendAsync(sent.WrittenMemory, WebSocketMessageType.Text, endOfMessage: true, cancellation);
    }
}
