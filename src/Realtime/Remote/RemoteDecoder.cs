using System.Diagnostics;
using System.Net.WebSockets;
using Readback.Decoding;

namespace Readback.Realtime;

/// <summary>Has a server do the search, and fails over to another connection when one is lost.</summary>
internal sealed class RemoteDecoder : IDecoder, IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>A server that refuses will hardly change its mind soon, and each try costs it a compilation.</summary>
    private static readonly TimeSpan RetryIntervalAfterRefusal = TimeSpan.FromSeconds(1);

    private readonly RemoteServer server;
    private readonly RecognizerOptions options;
    private readonly FaultLog faults;
    private readonly bool isLive;
    private volatile CancellationTokenSource stop = new();
    private volatile ListeningContext context;
    private volatile ListeningContext? followUp;
    private volatile ListeningContext lastAccepted;
    private volatile string partial = "";
    private volatile bool isDisposed;
    private volatile Task streaming = Task.CompletedTask;
    private ServerConnection? firstConnection;
    private ReplayBuffer? buffer;

    /// <summary>Connects at once, so that a wrong address, token or grammar is found out here.</summary>
    /// <param name="isLive">Whether to outlast any outage or refusal, dropping what is said in a long one.</param>
    public RemoteDecoder(RemoteServer server, Grammar grammar, RecognizerOptions options, FaultLog faults, bool isLive)
    {
        ArgumentNullException.ThrowIfNull(server);
        ArgumentNullException.ThrowIfNull(grammar);
        (this.server, this.options, this.faults, this.isLive) = (server, options, faults, isLive);
        context = lastAccepted = new ListeningContext(grammar);
        try
        {
            firstConnection = ConnectAsync(stop.Token).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not (ReadbackException or OutOfMemoryException))
        {
            throw Failure(error);
        }
    }

    public ListeningContext Context { get => context; set => context = value; }

    public ListeningContext? FollowUp { get => followUp; set => followUp = value; }

    public string Partial => partial;

    public int PartialHash => partial.GetHashCode(StringComparison.Ordinal);

    public void Step(FeatureStream features, DecoderControl control, long consumedSamples, List<VoiceCommand> results)
    {
        // What the decoder is told not to decode is none of the server's business.
        var packet = control >= DecoderControl.Suspend ? Protocol.Silence.With(control) : Packet.Of(features, control);
        buffer ??= StartStream();
        buffer.Append(packet, followUp ?? context, consumedSamples);
        buffer.TakeResults(results);
    }

    public void EndBlock() => buffer?.Release();

    public void Finish(long consumedSamples, List<VoiceCommand> results)
    {
        buffer?.End(consumedSamples);
        buffer?.TakeResults(results);
    }

    public bool TryTakeWake(out TimeSpan time)
    {
        time = default;
        return buffer?.TryTakeWake(out time) ?? false;
    }

    public void Restart()
    {
        if (buffer is null)
            return;
        stop.Cancel();
        (stop, buffer, partial) = (new CancellationTokenSource(), null, "");
    }

    /// <summary>
    /// May be called from any thread, and frees one that is waiting for the server. It waits a moment for the Close frame to go
    /// out, since the process may be about to end.
    /// </summary>
    public void Dispose()
    {
        isDisposed = true;
        stop.Cancel();
        var closing = Interlocked.Exchange(ref firstConnection, null)?.DisposeAsync().AsTask() ?? streaming;
        Task.WaitAny([closing], MessageSocket.CloseTimeout);
    }

    private Task<ServerConnection> ConnectAsync(CancellationToken cancellation) =>
        ServerConnection.OpenAsync(server, context, options, NoteAccepted, cancellation);

    private void NoteAccepted(ListeningContext accepted) => lastAccepted = accepted.IsFollowUp ? lastAccepted : accepted;

    private ReplayBuffer StartStream()
    {
        var (stream, cancellation) = (new ReplayBuffer(), stop.Token);
        ObjectDisposedException.ThrowIf(isDisposed, this);
        streaming = Task.Run(async () =>
        {
            ReadbackException? failure = null;
            try
            {
                await StreamWithFailoverAsync(stream, cancellation).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                failure = cancellation.IsCancellationRequested ? null : Failure(error);
            }

            stream.Close(failure);
        });
        return stream;
    }

    /// <summary>Sees a stream to its end, over as many connections as that takes.</summary>
    private async Task StreamWithFailoverAsync(ReplayBuffer stream, CancellationToken cancellation)
    {
        var outage = new Outage(server, faults);
        while (true)
        {
            try
            {
                var connection = Interlocked.Exchange(ref firstConnection, null)
                    ?? await ConnectAsync(cancellation).ConfigureAwait(false);
                await using var closing = connection.ConfigureAwait(false);
                DiscardIfStale();
                await connection.RunAsync(stream, OnProgress, cancellation).ConfigureAwait(false);
                return;
            }
            catch (GrammarRefusedException refusal) when (isLive && refusal.Context != lastAccepted)
            {
                RevertGrammar(stream, refusal);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested && (isLive || IsTransient(error)))
            {
                outage.Report(Failure(error).Message, IsTransient(error));
                if (!isLive && outage.IsLong)
                    throw;
                DiscardIfStale();
                partial = "";
                await Task.Delay(IsTransient(error) ? RetryInterval : RetryIntervalAfterRefusal, cancellation)
                    .ConfigureAwait(false);
            }

            // A server closes a stream that is idle, and there is no point in opening it again until it has something to say.
            while (!stream.HasWork)
                await stream.WaitForPacketsAsync(cancellation).ConfigureAwait(false);
        }

        void DiscardIfStale()
        {
            if (isLive && outage.IsLong)
                stream.DiscardAll();
        }

        void OnProgress(string words, bool isFarther)
        {
            partial = words;
            if (isFarther)
                outage.End();
        }
    }

    /// <summary>Whether trying again, perhaps with another server, may help.</summary>
    private static bool IsTransient(Exception error) =>
        error is WebSocketException or IOException or OperationCanceledException or ObjectDisposedException;

    /// <summary>The one before stays in force, as it does when a local recogniser refuses a grammar.</summary>
    private void RevertGrammar(ReplayBuffer stream, GrammarRefusedException refusal)
    {
        Interlocked.CompareExchange(ref context, lastAccepted, refusal.Context);
        Interlocked.CompareExchange(ref followUp, null, refusal.Context);
        stream.ReplaceContext(refusal.Context, lastAccepted);
        faults.Fault($"{server}: the new grammar was refused, so the one before stays: {refusal.Message}");
    }

    private ReadbackException Failure(Exception error) => error as ReadbackException ?? new(
        $"{server}: {(error is OperationCanceledException ? "it does not answer" : error.GetBaseException().Message)}", error);

    /// <summary>The time without a working server. Its start is logged, and so is the first refusal in it.</summary>
    private sealed class Outage(RemoteServer server, FaultLog faults)
    {
        private long? startedAt;
        private bool isRefusalReported;

        public bool IsLong => startedAt is { } then && Stopwatch.GetElapsedTime(then) > server.RetryTimeout;

        public void Report(string cause, bool isTransient)
        {
            if (startedAt is null || !(isTransient || isRefusalReported))
                faults.Fault($"{cause}; connecting again");
            startedAt ??= Stopwatch.GetTimestamp();
            isRefusalReported |= !isTransient;
        }

        public void End()
        {
            if (startedAt is not null)
                faults.Recovery($"{server}: connected again{(IsLong ? "; what was said meanwhile is lost" : "")}");
            (startedAt, isRefusalReported) = (null, false);
        }
    }
}
