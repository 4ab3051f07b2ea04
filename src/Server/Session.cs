using System.Net.WebSockets;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Readback.Decoding;
using Readback.Realtime;

namespace Readback.Server;

/// <summary>One client's stream, from its grammar to its end. Whatever goes wrong ends this session and no other.</summary>
internal sealed partial class Session(WebSocket socket, ServerOptions options, GrammarCache grammars, CancellationToken stopping)
    : IDisposable
{
    private const int MaxErrorCharacters = 500;

    private readonly MessageSocket messages = new(socket);
    private readonly GrammarAssembler assembler = new(grammars);
    private readonly List<VoiceCommand> results = [];
    private readonly CancellationTokenSource idle = CancellationTokenSource.CreateLinkedTokenSource(stopping);
    private RecognizerOptions? recognition;
    private PacketDecoder? stream;
    private int partialHash;

    private PacketDecoder Stream => stream ?? throw new ProtocolException("the grammar must come first");

    public async Task RunAsync()
    {
        var status = WebSocketCloseStatus.EndpointUnavailable;
        try
        {
            status = await HandleMessagesAsync();
        }
        catch (Exception error) when (error is WebSocketException or IOException or OperationCanceledException)
        {
            LogGone(options.Logger, error);
        }

        await messages.CloseAsync(status);
    }

    public void Dispose() => idle.Dispose();

    [LoggerMessage(LogLevel.Debug, "a client vanished or was idle for too long, or the server is stopping")]
    private static partial void LogGone(ILogger logger, Exception error);

    [LoggerMessage(LogLevel.Information, "refused a client: {Reason}")]
    private static partial void LogRefused(ILogger logger, string reason);

    private async Task<WebSocketCloseStatus> HandleMessagesAsync()
    {
        try
        {
            while (await HandleAsync(await messages.ReceiveAsync(RestartIdleTimer())))
                continue;
            return WebSocketCloseStatus.NormalClosure;
        }
        catch (Exception error) when (error is ProtocolException or ReadbackException)
        {
            var reason = error.Message[..Math.Min(error.Message.Length, MaxErrorCharacters)];
            LogRefused(options.Logger, reason);
            await SendAsync(Protocol.Error, writer => writer.WriteString("message", reason));
            return WebSocketCloseStatus.PolicyViolation;
        }
    }

    /// <summary>Returns whether the session goes on.</summary>
    private async ValueTask<bool> HandleAsync(Message message)
    {
        switch (message.Type)
        {
            case WebSocketMessageType.Binary:
                await DecodeAsync(message.Bytes);
                return true;
            case WebSocketMessageType.Text when message.Read(GrammarUnlessEnd) is { } grammar:
                await HandleGrammarAsync(grammar);
                return true;
            case WebSocketMessageType.Text:
                Stream.Finish(results);
                await SendResultsAsync();
                await SendAsync(Protocol.Done, null);
                return false;
            default:
                return false;
        }

        static GrammarMessage? GrammarUnlessEnd(string type, JsonElement json) => type switch
        {
            Protocol.Grammar => GrammarMessage.Read(json),
            Protocol.End => null,
            _ => throw new ProtocolException($"a client's text messages have the type {Protocol.Grammar} or {Protocol.End}"),
        };
    }

    private async Task HandleGrammarAsync(GrammarMessage message)
    {
        assembler.Add(message);
        if (message.More)
            return;

        recognition ??= new()
        {
            Model = options.ModelFor(
                message.Model ?? throw new ProtocolException("the first grammar needs the fingerprint of the client's model")),
            WakePhrase = message.Wake,
            Sensitivity = message.Sensitivity,
            Anywhere = message.Anywhere,
            Waits = message.Waits,
        };
        idle.CancelAfter(Timeout.Infinite);
        var grammar = await assembler.CompileAsync(recognition, idle.Token);
        stream ??= new PacketDecoder(grammar, recognition);
        stream.Decoder.Context = new ListeningContext(grammar) { Id = message.Id, IsFollowUp = message.IsFollowUp };
        await SendAsync(Protocol.Ready, null);
    }

    private async ValueTask DecodeAsync(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.IsEmpty || bytes.Length % Packet.Bytes != 0)
            throw new ProtocolException($"a binary message must be whole packets of {Packet.Bytes} bytes");
        for (; !bytes.IsEmpty; bytes = bytes[Packet.Bytes..])
        {
            var packet = Packet.Read(bytes.Span);
            Stream.Take(packet.IsValid ? packet : throw new ProtocolException("a packet has an unknown control"), results);
            await SendResultsAsync();
            var isDue = Stream.Packets % Protocol.PacketsPerProgress == 0;
            if (isDue || (bytes.Length == Packet.Bytes && partialHash != Stream.Decoder.PartialHash))
                await SendAsync(Protocol.Progress, WriteProgress);

            // A client that sends minutes at a time takes turns with the live ones.
            if (isDue)
                await Task.Yield();
        }
    }

    private void WriteProgress(Utf8JsonWriter writer)
    {
        partialHash = Stream.Decoder.PartialHash;
        writer.WriteNumber("packets", Stream.Packets);
        writer.WriteString("partial", Stream.Decoder.Partial);
    }

    private async ValueTask SendResultsAsync()
    {
        while (Stream.Decoder.TryTakeWake(out var end))
            await SendWakeAsync(end);
        foreach (var result in results)
        {
            await SendAsync(Protocol.Result, writer =>
            {
                writer.WriteNumber("packets", Stream.Packets);
                writer.WriteNumber(Protocol.GrammarId, result.Context!.Id);
                CommandJson.Write(writer, result);
            });
        }

        results.Clear();
    }

    private ValueTask SendWakeAsync(TimeSpan end) =>
        SendAsync(Protocol.Wake, writer => writer.WriteNumber("end", Math.Round(end.TotalSeconds, 3)));

    private ValueTask SendAsync(string type, Action<Utf8JsonWriter>? writeFields) =>
        messages.SendAsync(type, writeFields, RestartIdleTimer());

    private CancellationToken RestartIdleTimer()
    {
        idle.CancelAfter(options.IdleLimit);
        return idle.Token;
    }
}
