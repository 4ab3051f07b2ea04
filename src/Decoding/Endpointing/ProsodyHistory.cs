using System.Numerics.Tensors;
using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>
/// The last 4 s of a stream: each frame's level, and the audio at a quarter of its rate, from which pitch is measured on demand.
/// Unlike <see cref="PitchTracker"/> it allocates nothing and follows no path, since it is asked only about vowels. A server is
/// sent no audio, so there no frame has a pitch.
/// </summary>
internal sealed class ProsodyHistory
{
    private const int Decimation = 4;
    private const int Rate = Timing.SampleRate / Decimation;
    private const int Shift = Timing.FrameShift / Decimation;
    private const int Window = Timing.FrameLength / Decimation;
    private const int Capacity = 1 << 14;

    private const int MinLag = Rate / 500, MaxLag = Rate / 60;
    private const float MinCorrelation = 0.5f;

    /// <summary>Twice the period correlates as well as the period does, and must lose.</summary>
    private const float LongLagCost = 0.25f;

    private readonly float[] ring = new float[Capacity];
    private readonly float[] levels = new float[Capacity / Shift];
    private long inputCount;
    private float sum;

    /// <summary>How many levels have been added. The last few are of frames that the network has yet to judge.</summary>
    public long Frames { get; private set; }

    public void AddLevel(float decibels) => levels[Frames++ % levels.Length] = decibels;

    public void Add(ReadOnlySpan<float> samples)
    {
        var (count, total) = (inputCount, sum);
        foreach (var sample in samples)
        {
            total += sample;
            if (++count % Decimation != 0)
                continue;
            ring[(count / Decimation - 1) & (Capacity - 1)] = total / Decimation;
            total = 0;
        }

        (inputCount, sum) = (count, total);
    }

    public void Clear() => (inputCount, sum, Frames) = (0, 0, 0);

    /// <summary>In decibels.</summary>
    public float LevelAt(long frame) => levels[Math.Max(0, frame) % levels.Length];

    /// <summary>F0 at the best peak of the normalised cross-correlation, or null if the frame is not voiced.</summary>
    public float? HertzAt(long frame)
    {
        var nccf = Correlate(frame, stackalloc float[MaxLag + 2]);
        var (period, bestScore) = ((float?)null, 0f);
        for (var lag = MinLag; lag <= MaxLag; lag++)
        {
            var (before, peak, after) = (nccf[lag - 1], nccf[lag], nccf[lag + 1]);
            if (!(peak > MinCorrelation && peak > before && peak >= after))
                continue;
            var offset = 0.5f * (before - after) / (before - 2 * peak + after);
            var score = (peak - 0.25f * (before - after) * offset) * (1 - LongLagCost * lag / MaxLag);
            if (score > bestScore)
                (period, bestScore) = (lag + offset, score);
        }

        return Rate / period;
    }

    /// <summary>
    /// The highest peak of that correlation, from 0 to 1. A vowel has a high one, and a knock or a breath has not.
    /// </summary>
    public float PeriodicityAt(long frame)
    {
        var nccf = Correlate(frame, stackalloc float[MaxLag + 2]);
        var highest = 0f;
        for (var lag = MinLag; lag <= MaxLag; lag++)
            highest = nccf[lag] > highest && nccf[lag] > nccf[lag - 1] && nccf[lag] >= nccf[lag + 1] ? nccf[lag] : highest;
        return highest;
    }

    private Span<float> Correlate(long frame, Span<float> nccf)
    {
        if (inputCount == 0)
            return nccf;
        Span<float> signal = stackalloc float[Window + MaxLag + 1];
        CopyFrom(frame * Shift - MaxLag / 2, signal);
        TensorPrimitives.Subtract(signal, TensorPrimitives.Average<float>(signal), signal);
        for (var lag = MinLag - 1; lag < nccf.Length; lag++)
            nccf[lag] = TensorPrimitives.CosineSimilarity<float>(signal[..Window], signal.Slice(lag, Window));
        return nccf;
    }

    /// <summary>What is forgotten, or yet to come, is silence.</summary>
    private void CopyFrom(long start, Span<float> signal)
    {
        var end = inputCount / Decimation;
        var oldest = Math.Max(0, end - Capacity);
        for (var i = 0; i < signal.Length; i++)
            signal[i] = start + i >= oldest && start + i < end ? ring[(start + i) & (Capacity - 1)] : 0;
        MelAnalyzer.SilenceInvalid(signal);
    }
}
