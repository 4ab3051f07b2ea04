using Readback.Dsp;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Learns the styles from pairs of readings (Bou-Ghazale and Hansen 1998, section IV).</summary>
internal static class StyleTrainer
{
    private const float MaxGainDecibels = 6;

    /// <summary>Each degree of voicing starts from the style's mismatch as a whole, as if it had this many pairs of it.</summary>
    private const double PriorPairs = 6;
    private const int VoicesPerManifest = 150;

    private static readonly float[] VarianceFloor = [.. Enumerable.Repeat(0.1f, Perturbation.SpectralShapePoints)];

    public static StyleSet Train(IReadOnlyList<StressPair> pairs, IReadOnlyList<float[]> otherVoices)
    {
        var byStyle = pairs.ToLookup(pair => pair.Style);
        var first = new StyleSet(
            [.. StyleSet.Stressed.Select(style => Train(style, [.. byStyle[style]]))],
            StressClassifierTrainer.Train(pairs, otherVoices));

        // Moving the pitch and keeping each period's loudness change the mean spectrum too, so a trial shows what is still
        // missing.
        return first with
        {
            Models = Cores.Map(StyleSet.Stressed, style => first[style] with
            {
                SpectralMismatches = FitMismatches([.. byStyle[style]], pair => MismatchAfterTrial(first, pair)),
            }),
        };
    }

    /// <summary>The features of an even sample of each manifest's recordings.</summary>
    public static List<float[]> SampleVoices(IEnumerable<string> manifests, TrainingMonitor monitor)
    {
        var sample = manifests.Select(Manifest.Read)
            .SelectMany(rows => rows.Where((_, i) => i % (1 + rows.Length / VoicesPerManifest) == 0))
            .ToList();
        return
        [
            .. monitor.Map("Analysing other voices", sample, row => Reading.Of(AudioReader.ReadAll(row.Audio)).Effort)
            .OfType<float[]>(),
        ];
    }

    private static StyleModel Train(SpeakingStyle style, List<StressPair> pairs)
    {
        if (pairs.Count == 0)
            throw new ReadbackException(
                $"there is no {style.ToString().ToLowerInvariant()} pair; each of the three styles needs some");
        var stretches = pairs.Select(pair => (float)pair.Stressed.Pitch.VoicedFrames / pair.Neutral.Pitch.VoicedFrames);
        var gain = pairs.Average(pair => Decibels.FromPower(pair.Stressed.Spectrum.Sum() / pair.Neutral.Spectrum.Sum()));
        return new StyleModel(
            PitchPerturbationTrainer.Train(pairs),
            Histogram.Of(stretches, 0.5f, 2, bins: 31),
            FitMismatches(pairs, pair => Difference(pair.Stressed, pair.Neutral)),
            Math.Clamp(gain, 0, MaxGainDecibels));
    }

    /// <summary>In decibels at each point, leaving out the difference in level.</summary>
    private static float[] Difference(Reading wanted, Reading given)
    {
        var level = Decibels.FromPower(wanted.Spectrum.Sum() / given.Spectrum.Sum());
        return [.. wanted.Spectrum.Zip(given.Spectrum, (a, b) => Decibels.FromPower(a) - Decibels.FromPower(b) - level)];
    }

    private static float[] MismatchAfterTrial(StyleSet styles, StressPair pair)
    {
        var (samples, perturbation) = new Restyler(styles, pair.Style, seed: pair.Neutral.Samples.Length)
        {
            Draws = 1,
        }.Restyle(pair.Neutral.Samples);
        var residual = Difference(pair.Stressed, Reading.Of(samples));
        return [.. residual.Zip(perturbation.SpectralShape, (missing, applied) => missing + applied)];
    }

    private static Gaussian[] FitMismatches(List<StressPair> pairs, Func<StressPair, float[]> measure)
    {
        var degrees = Enumerable.Range(0, StyleModel.VoicingDegrees)
            .Select(_ => new Moments(Perturbation.SpectralShapePoints))
            .ToArray();
        foreach (var pair in pairs)
            degrees[StyleModel.VoicingDegree(pair.Neutral.Pitch)].Add(StyleModel.Contour(measure(pair)));

        var all = Moments.Sum(degrees, Perturbation.SpectralShapePoints);
        foreach (var degree in degrees)
            degree.Add(all, PriorPairs / all.Count);
        return [.. degrees.Select(degree => degree.ToGaussian(1, VarianceFloor))];
    }
}
