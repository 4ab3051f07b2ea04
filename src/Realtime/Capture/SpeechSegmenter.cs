using Readback.Decoding;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>Collects one utterance, endpointed by the voice activity detector.</summary>
internal sealed class SpeechSegmenter
{
    private const int MinSpeechFrames = 15;
    private const int TrailingSilenceFrames = 90;
    private const int PaddingFrames = 40;
    private const int MaxFrames = 30 * Timing.FramesPerSecond;

    private readonly MelAnalyzer analyzer = new(MelFilterBank.Standard);
    private readonly FrontEnd frontEnd = new(AcousticModel.English.FrontEnd);
    private readonly float[] energies = new float[MelFilterBank.Bands];
    private readonly List<float> samples = [];
    private readonly List<int> speech = [];
    private int frames;

    /// <summary>The speech with a little of the pause on each side; null if there was none.</summary>
    public float[]? Utterance => speech.Count < MinSpeechFrames
        ? null
        : [.. samples.Take(SampleOf(speech[0] - PaddingFrames)..SampleOf(speech[^1] + PaddingFrames))];

    /// <summary>Returns whether the utterance, or the wait for one, is over.</summary>
    public bool Push(ReadOnlySpan<float> block)
    {
        samples.AddRange(block);
        while (analyzer.TryRead(ref block, energies))
        {
            frames++;
            frontEnd.Push(energies);
            if (frontEnd.Features.Newest.IsSpeech)
                speech.Add(frames);
        }

        var hasPaused = speech.Count > 0 && frames - speech[^1] > TrailingSilenceFrames;
        if (hasPaused && speech.Count < MinSpeechFrames)
            speech.Clear();
        return frames > MaxFrames || (hasPaused && speech.Count > 0);
    }

    private static int SampleOf(int frame) => Math.Max(0, frame) * Timing.FrameShift;
}
