using System.Text.Json;
using System.Threading.Channels;
using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// A client's memory of one stream: the recent packets, and how far a server has dealt with them. Any other server can take
/// over from it, and neither lose a command nor repeat one. Positions count packets from the start of the stream.
/// </summary>
internal sealed class ReplayBuffer
{
    /// <summary>30 s: the longest command that survives a server, and how far the client may run ahead of one.</summary>
    private const int Span = 1000;

    /// <summary>Two servers may decide on the same words this far apart, since their histograms differ a little.</summary>
    private const int Slack = 33;

    private readonly (Packet Packet, Grammar Grammar)[] entries = new (Packet, Grammar)[2 * Span];
    private readonly List<VoiceCommand> results = [];
    private readonly object gate = new();
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private long written;
    private long forgotten;
    private long heard;
    private long decided;
    private long samples;
    private bool isEnded;
    private bool isClosed;
    private ReadbackException? failure;

    /// <summary>How many packets no server has acknowledged.</summary>
    public long Unheard
    {
        get
        {
            lock (gate)
                return written - heard;
        }
    }

    /// <summary>Whether the last packet has been added.</summary>
    public bool IsEnded => Volatile.Read(ref isEnded);

    /// <summary>Where a new connection begins.</summary>
    public long ReplayStart
    {
        get
        {
            lock (gate)
                return Math.Max(forgotten, heard - Span);
        }
    }

    /// <summary>Adds a packet, waiting if the server is far behind, and takes the results that have come.</summary>
    public void Add(Packet packet, Grammar grammar, long consumedSamples, List<VoiceCommand> taken)
    {
        lock (gate)
        {
            while (written - heard >= Span && !isClosed)
                Monitor.Wait(gate);
            entries[written++ % entries.Length] = (packet, grammar);
            samples = consumedSamples;
            Hand(taken);
        }

        news.Writer.TryWrite(true);
    }

    /// <summary>Ends the stream, and waits for its last results.</summary>
    public void End(long consumedSamples, List<VoiceCommand> taken)
    {
        lock (gate)
        {
            (samples, isEnded) = (consumedSamples, true);
            news.Writer.TryWrite(true);
            while (!isClosed)
                Monitor.Wait(gate);
            Hand(taken);
        }
    }

    /// <summary>Completes when something has been added, or the stream ended, since it last did.</summary>
    public ValueTask<bool> NewsAsync(CancellationToken cancellation) => news.Reader.ReadAsync(cancellation);

    /// <summary>
    /// Copies packets that share a grammar, and returns how many. Those up to the last result only warm a server's
    /// histograms: no command may begin in them.
    /// </summary>
    public int Copy(long position, Span<byte> bytes, out Grammar? grammar)
    {
        lock (gate)
        {
            grammar = position < written ? GrammarAt(position) : null;
            var count = 0;
            for (; count < bytes.Length / Packet.Bytes && position < written && GrammarAt(position) == grammar; position++)
            {
                var packet = entries[position % entries.Length].Packet;
                (position < decided ? packet.With(DecoderControl.Suspend) : packet).Write(bytes[(count++ * Packet.Bytes)..]);
            }

            return count;
        }
    }

    /// <summary>Notes that a server has sent every result up to a position. Returns whether that is news.</summary>
    public bool Acknowledge(long position)
    {
        lock (gate)
        {
            if (position > written)
                throw new ProtocolException("the server acknowledged packets that were never sent");
            var isNews = position > heard;
            heard = Math.Max(heard, position);
            Monitor.PulseAll(gate);
            return isNews;
        }
    }

    /// <summary>Keeps a result, unless an earlier server had already heard that audio out.</summary>
    /// <param name="start">Where the connection began, which its times count from.</param>
    /// <param name="position">How far the server had got.</param>
    public void Deliver(JsonElement json, long start, long position)
    {
        var offset = Timing.Duration(start * Packet.Samples);
        lock (gate)
        {
            var result = CommandJson.Read(
                json, time => TimeSpan.FromTicks(Math.Min((time + offset).Ticks, Timing.Duration(samples).Ticks)));
            if (position <= decided || position < heard - Slack)
                return;
            Acknowledge(position);
            decided = position;
            results.Add(result);
        }
    }

    /// <summary>Gives up on all the packets so far, whose commands would be stale by now.</summary>
    public void Forget()
    {
        lock (gate)
            Acknowledge(forgotten = decided = written);
    }

    /// <summary>No more results will come.</summary>
    public void Close(ReadbackException? error)
    {
        lock (gate)
        {
            (isClosed, failure) = (true, error);
            Monitor.PulseAll(gate);
        }
    }

    private Grammar GrammarAt(long position) => entries[Math.Max(position, decided - 1) % entries.Length].Grammar;

    /// <summary>Results that came before a failure are handed over before it is thrown.</summary>
    private void Hand(List<VoiceCommand> taken)
    {
        taken.AddRange(results);
        results.Clear();
        if (failure is not null && (taken.Count == 0 || isEnded))
            throw failure;
    }
}
