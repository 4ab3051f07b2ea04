using Microsoft.Extensions.Logging;
using Readback.Synthesis;

namespace Readback.Realtime;

/// <summary>Plays speech without listening.</summary>
internal static class Player
{
    /// <summary>How long the last sound may take to get from the callback into the air.</summary>
    private static readonly TimeSpan Drain = TimeSpan.FromMilliseconds(200);

    /// <exception cref="ReadbackException">The loudspeaker cannot be opened, or fails.</exception>
    public static async Task PlayAsync(SpeechReader speech, IAudioOutput output, ILogger logger, CancellationToken cancellation)
    {
        var playback = new PlaybackPipeline(
            output, new PlaybackQueue(output.SampleRate, new RenderBuffer()), new FaultLog(logger), isIdle: () => false);
        await using var closing = playback.ConfigureAwait(false);
        if (!await playback.Worker.SayAsync(new Reply(() => speech, isUrgent: false), cancellation).ConfigureAwait(false))
            throw new ReadbackException("the speaker failed before the end");
        await Task.Delay(Drain, cancellation).ConfigureAwait(false);
    }
}
