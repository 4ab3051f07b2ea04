using System.Numerics.Tensors;

namespace Readback.Dsp;

/// <summary>
/// Estimates F0 in the manner of RAPT (Talkin 1995): the peaks of the normalised cross-correlation (NCCF) are the candidates,
/// and dynamic programming picks a smooth path through them and "unvoiced". The level of the audio does not matter.
/// </summary>
internal static class PitchTracker
{
    public const float MinHertz = 60;
    public const float MaxHertz = 640;

    private const int Decimation = 2;
    private const int Rate = Timing.SampleRate / Decimation;
    private const int Window = Rate / 64;
    private const int MinLag = (int)(Rate / MaxHertz);
    private const int MaxLag = (int)(Rate / MinHertz);
    private const int Margin = Window + MaxLag;
    private const int MaxCandidates = 6;
    private const float MinCorrelation = 0.35f;
    private const float LongLagCost = 0.25f;
    private const float OctaveCost = 1.8f;
    private const float VoicingChangeCost = 0.6f;
    private const float UnvoicedBias = -0.2f;

    /// <summary>Added to every energy, as a share of the mean, so that faint hum does not count as a voice.</summary>
    private const float Ballast = 2e-3f;

    public static PitchTrack Track(ReadOnlySpan<float> samples)
    {
        var signal = Downsample(samples);
        var ballast = Ballast * Window * Decibels.MeanPower(signal) + 1e-20f;
        var frames = new Candidate[samples.Length / PitchTrack.Shift][];
        for (var t = 0; t < frames.Length; t++)
        {
            frames[t] = Candidates(signal, Margin + t * PitchTrack.Shift / Decimation, ballast);
            if (t > 0)
                ViterbiStep(frames[t - 1], frames[t]);
        }

        var hertz = new float[frames.Length];
        var best = frames.LastOrDefault()?.MinBy(candidate => candidate.Cost);
        for (var t = frames.Length - 1; best is not null; (t, best) = (t - 1, best.Backpointer))
            hertz[t] = best.Hertz;
        return new PitchTrack(hertz);
    }

    /// <summary>Keeps the first few harmonics, at half the rate and with a margin of silence at each end.</summary>
    private static float[] Downsample(ReadOnlySpan<float> samples)
    {
        var filtered = samples.ToArray();
        Biquad.HighPass(MinHertz).Apply(filtered);
        Biquad.LowPass(900).Apply(filtered);
        Biquad.LowPass(1800).Apply(filtered);
        var signal = new float[samples.Length / Decimation + 2 * Margin];
        for (var i = 0; i < samples.Length / Decimation; i++)
            signal[Margin + i] = filtered[i * Decimation];
        return signal;
    }

    private static Candidate[] Candidates(float[] signal, int centre, float ballast)
    {
        var span = signal.AsSpan(centre - Margin / 2 - 1, Margin + 3);
        Span<double> energyBefore = stackalloc double[span.Length + 1];
        for (var i = 0; i < span.Length; i++)
            energyBefore[i + 1] = energyBefore[i] + span[i] * span[i];

        Span<float> nccf = stackalloc float[MaxLag + 2];
        for (var lag = MinLag - 1; lag < nccf.Length; lag++)
        {
            var start = (span.Length - Window - lag) / 2;
            var energy =
                (energyBefore[start + Window] - energyBefore[start]
                    + energyBefore[start + lag + Window] - energyBefore[start + lag]) / 2;
            var product = TensorPrimitives.Dot<float>(span.Slice(start, Window), span.Slice(start + lag, Window));
            nccf[lag] = product / ((float)energy + ballast);
        }

        var peaks = new List<Candidate>();
        var highest = 0f;
        for (var lag = MinLag; lag <= MaxLag; lag++)
        {
            var (before, peak, after) = (nccf[lag - 1], nccf[lag], nccf[lag + 1]);
            if (peak < MinCorrelation || peak <= before || peak < after)
                continue;
            var offset = 0.5f * (before - after) / (before - 2 * peak + after);
            var height = peak - 0.25f * (before - after) * offset;
            highest = Math.Max(highest, height);
            peaks.Add(new Candidate(Rate / (lag + offset)) { Cost = 1 - height * (1 - LongLagCost * lag / MaxLag) });
        }

        peaks.Sort((a, b) => a.Cost.CompareTo(b.Cost));
        return [new Candidate(0) { Cost = Math.Max(highest, MinCorrelation) + UnvoicedBias }, .. peaks.Take(MaxCandidates)];
    }

    private static void ViterbiStep(Candidate[] earlier, Candidate[] later)
    {
        foreach (var candidate in later)
        {
            var minCost = double.PositiveInfinity;
            foreach (var before in earlier)
            {
                var cost = before.Cost + (before.Hertz > 0, candidate.Hertz > 0) switch
                {
                    (true, true) => OctaveCost * Math.Abs(candidate.Octaves - before.Octaves),
                    (false, false) => 0,
                    _ => VoicingChangeCost,
                };
                if (cost < minCost)
                    (minCost, candidate.Backpointer) = (cost, before);
            }

            candidate.Cost += minCost;
            candidate.Backpointer ??= earlier[0];
        }
    }

    private sealed class Candidate(float hertz)
    {
        public float Hertz => hertz;

        public float Octaves { get; } = MathF.Log2(hertz);

        public double Cost { get; set; }

        public Candidate? Backpointer { get; set; }
    }
}
