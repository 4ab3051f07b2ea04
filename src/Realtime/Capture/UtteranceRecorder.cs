using System.Threading.Channels;
using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>
/// Records one utterance after another, as for an <see cref="Enrolment"/>. It holds the microphone until disposed of.
/// </summary>
public sealed class UtteranceRecorder : IDisposable
{
    private static readonly TimeSpan DeviceTimeout = TimeSpan.FromSeconds(5);

    private readonly Channel<float[]> blocks = Channel.CreateUnbounded<float[]>();
    private readonly IDisposable listening;
    private volatile bool isWanted;

    /// <summary>Opens a microphone.</summary>
    /// <param name="microphone">Null for the default one.</param>
    /// <exception cref="ReadbackException">It cannot be opened.</exception>
    public UtteranceRecorder(IAudioInput? microphone = null)
    {
        microphone ??= AudioDevices.Microphone();
        var resampler = new Resampler(microphone.SampleRate, Timing.SampleRate);

        // A recording has no present, and all of it is heard in turn.
        var isLive = microphone.Pacing != InputPacing.OnDemand;
        listening = microphone.Open(block => _ = (isWanted || !isLive) && blocks.Writer.TryWrite([.. resampler.Process(block)]));
    }

    /// <summary>
    /// Waits for speech and a pause after it, for 30 s at most, and gives the samples at <see cref="Recognizer.SampleRate"/>.
    /// What a microphone hears between two calls is not kept.
    /// </summary>
    /// <exception cref="ReadbackException">The microphone fails, or no one speaks.</exception>
    public async Task<float[]> RecordAsync(CancellationToken cancellation = default)
    {
        isWanted = true;
        try
        {
            var segmenter = new SpeechSegmenter();
            while (!segmenter.Push(await NextBlockAsync(cancellation).ConfigureAwait(false)))
                continue;
            return segmenter.Utterance ?? throw new ReadbackException(
                "no speech was heard; readback devices lists the microphones");
        }
        catch (TimeoutException error)
        {
            throw new ReadbackException("the microphone has stopped", error);
        }
        finally
        {
            isWanted = false;
        }
    }

    /// <summary>Closes the microphone.</summary>
    public void Dispose() => listening.Dispose();

    private Task<float[]> NextBlockAsync(CancellationToken cancellation) =>
        blocks.Reader.ReadAsync(cancellation).AsTask().WaitAsync(DeviceTimeout, cancellation);
}
