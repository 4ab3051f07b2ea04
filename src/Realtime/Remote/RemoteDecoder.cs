using System.Diagnostics;
using Readback.Decoding;

namespace Readback.Realtime;

/// <summary>Has a server do the search, and moves to another connection when one is lost.</summary>
internal sealed class RemoteDecoder : IDecoder, IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private readonly RemoteServer server;
    private readonly RecognizerOptions options;
    private readonly Telemetry telemetry;
    private readonly bool isLive;
    private volatile CancellationTokenSource stop = new();
    private volatile Grammar grammar;
    private volatile string partial = "";
    private volatile bool isDisposed;
    private ServerConnection? opened;
    private ReplayBuffer? log;

    /// <summary>Connects at once, so that a wrong address, token or grammar is found out here.</summary>
    /// <param name="isLive">Whether to outlast a long outage, and drop what was said in it, instead of failing.</param>
    public RemoteDecoder(RemoteServer server, Grammar grammar, RecognizerOptions options, Telemetry telemetry, bool isLive)
    {
        ArgumentNullException.ThrowIfNull(server);
        ArgumentNullException.ThrowIfNull(grammar);
        (this.server, this.grammar, this.options, this.telemetry, this.isLive) = (server, grammar, options, telemetry, isLive);
        try
        {
            opened = ServerConnection.OpenAsync(server, grammar, options, stop.Token).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is ProtocolException || ServerConnection.IsTransient(error))
        {
            throw Failure(error);
        }
    }

    public Grammar Grammar { get => grammar; set => grammar = value ?? throw new ArgumentNullException(nameof(value)); }

    public string Partial => partial;

    public int PartialHash => partial.GetHashCode(StringComparison.Ordinal);

    public void Step(FeatureStream features, DecoderControl control, long consumedSamples, List<VoiceCommand> results) =>
        (log ??= Begin()).Add(Packet.Of(features, control), grammar, consumedSamples, results);

    public void Finish(long consumedSamples, List<VoiceCommand> results) => log?.End(consumedSamples, results);

    public void Restart()
    {
        if (log is null)
            return;
        stop.Cancel();
        (stop, log, partial) = (new CancellationTokenSource(), null, "");
    }

    /// <summary>May be called from any thread, and frees one that is waiting for the server.</summary>
    public void Dispose()
    {
        isDisposed = true;
        stop.Cancel();
        Interlocked.Exchange(ref opened, null)?.Dispose();
    }

    private ReplayBuffer Begin()
    {
        var (fresh, cancellation) = (new ReplayBuffer(), stop.Token);
        ObjectDisposedException.ThrowIf(isDisposed, this);
        _ = Task.Run(async () =>
        {
            ReadbackException? failure = null;
            try
            {
                await CarryAsync(fresh, cancellation).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                failure = cancellation.IsCancellationRequested ? null : error as ReadbackException ?? Failure(error);
            }

            fresh.Close(failure);
        });
        return fresh;
    }

    /// <summary>Sees a stream to its end, over as many connections as that takes.</summary>
    private async Task CarryAsync(ReplayBuffer stream, CancellationToken cancellation)
    {
        long? lostAt = null;
        while (true)
        {
            try
            {
                using var connection = Interlocked.Exchange(ref opened, null)
                    ?? await ServerConnection.OpenAsync(server, grammar, options, cancellation).ConfigureAwait(false);
                DropIfStale();
                await connection.RunAsync(stream, Progress, cancellation).ConfigureAwait(false);
                return;
            }
            catch (Exception error) when (ServerConnection.IsTransient(error) && !cancellation.IsCancellationRequested)
            {
                if (lostAt is null)
                    telemetry.Fault($"{Failure(error).Message}; connecting again");
                lostAt ??= Stopwatch.GetTimestamp();
                if (!isLive && IsLongLost())
                    throw;
                DropIfStale();
                await Task.Delay(RetryInterval, cancellation).ConfigureAwait(false);
            }

            // A server closes a stream that is idle, and there is no point in opening it again until it has something to say.
            while (stream.Unheard == 0 && !stream.IsEnded)
                await stream.NewsAsync(cancellation).ConfigureAwait(false);
        }

        bool IsLongLost() => lostAt is { } then && Stopwatch.GetElapsedTime(then) > server.RetryTimeout;

        void DropIfStale()
        {
            if (isLive && IsLongLost())
                stream.Forget();
        }

        void Progress(string words, bool isFarther)
        {
            partial = words;
            if (isFarther && lostAt is not null)
                telemetry.Recovery($"{server}: connected again{(IsLongLost() ? "; what was said meanwhile is lost" : "")}");
            lostAt = isFarther ? null : lostAt;
        }
    }

    private ReadbackException Failure(Exception error) => new(
        $"{server}: {(error is OperationCanceledException ? "it does not answer" : error.GetBaseException().Message)}", error);
}
