using System.Threading.Channels;
using Readback.Dsp;

namespace Readback.Cli;

/// <summary>
/// Writes a loop's replies to a WAV, with a short gap after each. The playback thread only queues them: if it waited for a slow
/// disk or pipe, the loop would take the speaker for dead and drop the replies.
/// </summary>
internal sealed class ReplyRecorder : IAsyncDisposable
{
    private static readonly float[] Gap = new float[Timing.Samples(0.3)];

    private readonly Channel<float[]> blocks = Channel.CreateUnbounded<float[]>();
    private readonly WavWriter wav;
    private readonly Task writing;

    /// <param name="onFailure">Is called when a write fails. <see cref="CommitAsync"/> then throws the cause.</param>
    public ReplyRecorder(string path, Action onFailure)
    {
        wav = new WavWriter(path);
        writing = Task.Run(() => WriteAsync(onFailure));
    }

    /// <param name="sound">Empty at the end of a reply.</param>
    public void Add(ReadOnlySpan<float> sound) => blocks.Writer.TryWrite(sound.IsEmpty ? Gap : [.. sound]);

    public async Task CommitAsync()
    {
        blocks.Writer.Complete();
        await writing;
        wav.Commit();
    }

    public async ValueTask DisposeAsync()
    {
        blocks.Writer.TryComplete();
        await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        wav.Dispose();
    }

    private async Task WriteAsync(Action onFailure)
    {
        try
        {
            await foreach (var block in blocks.Reader.ReadAllAsync())
            {
                wav.Write(block);
                wav.Flush();
            }
        }
        catch (ReadbackException)
        {
            onFailure();
            throw;
        }
    }
}
