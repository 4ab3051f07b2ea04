using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>A recording to adapt on, and what its listeners wrote: nothing, one exact transcript, or several by ear.</summary>
internal sealed record SpeechSample(string Name, float[] Samples, IReadOnlyList<string> Transcripts)
{
    public const int MaxSeconds = 60;
    private const int MaxCharacters = 1500;

    /// <exception cref="ReadbackException">It is too long to align.</exception>
    public SpeechSample WithinLimits() =>
        Samples.Length > Timing.Samples(MaxSeconds) ? throw new ReadbackException(
            $"{Name}: it is over the limit of {MaxSeconds} s")
        : Transcripts.Any(text => text.Length > MaxCharacters)
            ? throw new ReadbackException($"{Name}: its transcript is over the limit of {MaxCharacters} characters")
        : this;

    /// <summary>What the recogniser hears: at the end of a stream it adds silence.</summary>
    public float[] Padded() => [.. Samples, .. new float[Timing.Samples(0.15)]];
}

/// <summary>A recording with what is believed of each frame.</summary>
/// <param name="Source">With the transcripts that it was labelled by.</param>
/// <param name="Samples">Its own, padded.</param>
/// <param name="Senones">Those of the best path.</param>
/// <param name="FrameWeights">How much each frame is to count, from 0 to 1.</param>
internal sealed record LabelledSample(
    SpeechSample Source, float[] Samples, int[] Senones, Occupancy[][] Occupancies, float[] FrameWeights);
