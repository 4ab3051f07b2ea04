namespace Readback.Benchmarks;

/// <summary>A recording, and another in the same voice and noise that warms the window before it.</summary>
internal sealed record WarmSpeech(GatedCepstra Before, GatedCepstra Speech, int Seed);

/// <summary>How each string went in each condition, at the acoustic scale that the other half of the strings chose.</summary>
internal sealed record DigitScores(Score[][] ByCondition, float[] Scales)
{
    /// <summary>Each string's score, summed over some conditions.</summary>
    public Score[] ByString(Range strings, Range conditions) =>
    [
        .. Enumerable.Range(0, ByCondition[0].Length).Take(strings)
            .Select(i => Score.Sum(ByCondition[conditions].Select(scores => scores[i]))),
    ];
}

/// <summary>Digit strings, clean and in noise, for Gaussians that are trained on clean speech only.</summary>
internal sealed class DigitTrials
{
    private const int Senones = 400;
    private const int Components = 8;
    private const int ReadSpeechInterval = 16;

    private static readonly float[] Scales = [0.07f, 0.12f, 0.2f, 0.33f];

    private readonly SmallTask task = new(
        Manifest.Read(Places.Data("an4-train.tsv"))
            .Concat(Manifest.Read(Places.Data("read-train.tsv")).Where((_, i) => i % ReadSpeechInterval == 0)),
        Senones,
        DevData.Grammar("digits").Words);

    private readonly TestCase[] strings;
    private readonly Dictionary<Normalization, GaussianMixture[]> models = [];

    public DigitTrials()
    {
        var cepstra = Cores.Map(task.Training, item => GatedCepstra.Of(item.Samples));
        Training = [.. cepstra.Select((speech, i) => new WarmSpeech(cepstra[i == 0 ? 1 : i - 1], speech, i))];

        // The splices' digital silence is like nothing in clean training, so even "clean" has a faint hiss.
        var wide = DevData.WideDigitStrings();
        strings = [.. wide, .. DevData.TelephoneDigitStrings()];
        strings = NoisyTests.Mix(strings, [SyntheticNoise.White(new Random(0), Timing.SampleRate)], 45, SnrMeasure.Mean);
        (Wide, Telephone) = (..wide.Length, wide.Length..);
        Conditions = [.. WordAccuracy.DigitLevels.Select(level => (int?)level).Prepend(null).Select(Hear)];
    }

    public WarmSpeech[] Training { get; }

    /// <summary>The strings clean, and then at each of <see cref="WordAccuracy.DigitLevels"/>.</summary>
    public WarmSpeech[][] Conditions { get; }

    public Range Wide { get; }

    public Range Telephone { get; }

    /// <param name="trainedWith">The front end that the Gaussians learn through.</param>
    public DigitScores Run(Normalization trainedWith, Func<WarmSpeech, NormalizedSpeech> front, WarmSpeech[][] conditions)
    {
        var mixtures = ModelFor(trainedWith);
        var scores = Array.ConvertAll(conditions, speeches =>
            Cores.Map([.. strings.Zip(speeches)], pair => JudgeAtEachScale(pair.First, front(pair.Second), mixtures)));
        int[] chosen = [BestScale(half: 1), BestScale(half: 0)];
        return new DigitScores(
            Array.ConvertAll(scores, byString => byString.Select((byScale, i) => byScale[chosen[i % 2]]).ToArray()),
            Array.ConvertAll(chosen, scale => Scales[scale]));

        int BestScale(int half) => Enumerable.Range(0, Scales.Length).MinBy(scale =>
            scores.Sum(byString => byString.Where((_, i) => i % 2 == half).Sum(byScale => byScale[scale].WordErrors)));
    }

    /// <summary>The string that warms another is its neighbour, which is nearly always the same speaker's.</summary>
    private WarmSpeech[] Hear(int? snr) => Cores.Map([.. Enumerable.Range(0, strings.Length)], i =>
    {
        var neighbour = i == 0 || i == Telephone.Start.Value ? i + 1 : i - 1;
        var random = RandomDraws.Numbered(i + strings.Length * (snr ?? 0));
        var noise = random.Pick(DevData.Noises);
        return new WarmSpeech(InNoise(strings[neighbour].Samples), InNoise(strings[i].Samples), random.Next());

        GatedCepstra InNoise(float[] samples) =>
            GatedCepstra.Of(snr is { } level ? NoiseMixer.Mix(samples, noise, level, SnrMeasure.Mean, random) : samples);
    });

    private Score[] JudgeAtEachScale(TestCase test, NormalizedSpeech speech, GaussianMixture[] mixtures)
    {
        const int Size = DeltaFilter.Dimensions;
        var features = DeltaFilter.ForValues().Apply(speech.Values);
        var variances = speech.Variances is null ? null : DeltaFilter.ForVariances().Apply(speech.Variances);
        var frames = new GaussianScorer[features.Length / Size];
        for (var t = 0; t < frames.Length; t++)
        {
            frames[t] = new GaussianScorer(mixtures, weight: 1);
            frames[t].Observe(features.AsSpan(t * Size, Size), variances is null ? [] : variances.AsSpan(t * Size, Size));
        }

        return Array.ConvertAll(Scales, scale => task.Judge(test, frames.Select(frame => new ScaledScorer(frame, scale))));
    }

    /// <summary>Uncertainty changes only the scoring, so fronts that differ in it share a model.</summary>
    private GaussianMixture[] ModelFor(Normalization front)
    {
        var shift = front.Compensation with { NoiseUncertainty = 0, QuantizationUncertainty = 0 };
        front = front with { Compensation = shift.Shift == 0 ? default : shift };
        if (models.TryGetValue(front, out var mixtures))
            return mixtures;
        var data = Cores.Map([.. Training.Zip(task.Training)], item =>
            new LabelledFrames(DeltaFilter.ForValues().Apply(front.Apply(item.First).Values), item.Second.Senones));
        return models[front] = task.TrainGaussians(data, Components);
    }

    private sealed class ScaledScorer(ISenoneScorer scorer, float scale) : ISenoneScorer
    {
        public float Score(int senone) => scale * scorer.Score(senone);
    }
}
