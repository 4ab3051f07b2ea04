namespace Readback.Benchmarks;

/// <summary>
/// The experiments of Wan and Lee 2006, section 4: digit strings in noise, with Gaussians trained on clean speech only.
/// </summary>
internal sealed class PaperExperiment
{
    private const int Senones = 400;
    private const int Components = 8;
    private const int ReadSpeechInterval = 16;

    private static readonly string[] Levels = [.. WordAccuracy.DigitLevels.Select(level => $"{level} dB")];

    private static readonly (string Name, Normalization Front)[] Steps =
    [
        ("Mean normalisation", new(Method.MeanNormalization, IsGated: false)),
        ("Histogram equalisation", new(Method.Equalization, IsGated: false)),
        ("HQ", new(Method.Quantization, IsGated: false)),
        ("HQ + shift", new(Method.Quantization, IsGated: false, new(1, 0, 0))),
        ("+ noise uncertainty", new(Method.Quantization, IsGated: false, new(1, 0.5f, 0))),
        ("+ quantisation uncertainty", new(Method.Quantization, IsGated: false, new(1, 0.5f, 1))),
    ];

    private readonly SmallTask task = new(
        Manifest.Read(Places.Data("an4-train.tsv"))
            .Concat(Manifest.Read(Places.Data("read-train.tsv")).Where((_, i) => i % ReadSpeechInterval == 0)),
        Senones,
        DevData.Grammar("digits").Words);

    private readonly GatedCepstra[] training;
    private readonly TestCase[] strings;
    private readonly GatedCepstra[][] conditions;
    private readonly Dictionary<Normalization, GaussianMixture[]> models = [];

    private PaperExperiment()
    {
        training = Cores.Map(task.Training, item => GatedCepstra.Of(item.Samples));

        // The splices' digital silence is like nothing in clean training, so even "clean" has a faint hiss.
        strings = [.. DevData.WideDigitStrings(), .. DevData.TelephoneDigitStrings()];
        strings = NoiseMixer.Mix(strings, [SyntheticNoise.White(new Random(0), Timing.SampleRate)], 45, SnrMeasure.Mean);
        conditions =
        [
            .. WordAccuracy.DigitLevels.Select(level => WordAccuracy.DigitsInNoise(strings, level)).Prepend(strings)
                .Select(tests => Cores.Map(tests, test => GatedCepstra.Of(test.Samples))),
        ];
    }

    /// <summary>Each front end as printed, and then gated.</summary>
    private static IEnumerable<(string Name, Normalization Front)> BothWindows =>
        Steps.Concat(Steps.Select(step => step with { Front = step.Front with { IsGated = true } }));

    public static void Run()
    {
        var experiment = new PaperExperiment();
        experiment.CompareFrontEnds();
        experiment.PrintDistances();
        experiment.CompareCodecs();
    }

    private static string WindowOf(Normalization front) => front.IsGated ? "gated" : "as printed";

    private void CompareFrontEnds()
    {
        var lines = new List<(string, double[])>();
        Report.Table(["Word accuracy (%)", "Window", "Clean", .. Levels, "20 to 0 dB"]);
        foreach (var (name, front) in BothWindows)
        {
            var shares = PrintRow([name, WindowOf(front)], front, front.Apply);
            if (front.Method != Method.Quantization || front.Compensation.QuantizationUncertainty > 0)
                lines.Add(($"{(front.Method == Method.Quantization ? "HQ, shift and JUD" : name)}, {WindowOf(front)}", shares));
        }

        Report.Lines("paper.png", "Word accuracy (%)", ["Clean", .. WordAccuracy.DigitLevels.Select(level => $"{level}")], lines);
    }

    /// <summary>The paper's table 2: the mean distance of noisy features from clean ones, in standard deviations.</summary>
    private void PrintDistances()
    {
        Report.Table(["Feature distance", "Window", .. Levels]);
        foreach (var (name, front) in BothWindows.Where(step => step.Name == Steps[1].Name || step.Name == Steps[2].Name))
        {
            var features = Cores.Map(conditions, speeches => speeches.SelectMany(speech => front.Apply(speech).Values).ToArray());
            var deviation = Math.Sqrt(features[0].Average(value => value * value) - Math.Pow(features[0].Average(), 2));
            var distances = features[1..].Select(
                noisy => noisy.Zip(features[0], (a, b) => Math.Abs(a - b)).Average() / deviation);
            Report.Row([name, WindowOf(front), .. distances.Select(distance => $"{distance:F3}")]);
        }
    }

    /// <summary>The paper's figure 3, with every window gated. Behind SVQ and ECIVQ, the server subtracts the mean.</summary>
    private void CompareCodecs()
    {
        var meanOnly = new Normalization(Method.MeanNormalization, IsGated: true);
        var equalized = new Normalization(Method.Equalization, IsGated: true);
        var ofCepstra = new SplitQuantizer([.. training.SelectMany(speech => speech.Frames)]);
        var ofEqualized = new SplitQuantizer(
            [.. training.SelectMany(speech => equalized.Apply(speech).Values.Chunk(Cepstrum.Coefficients))]);

        Report.Table(["Word accuracy (%)", "kbit/s", "Clean", .. Levels, "20 to 0 dB"]);
        PrintRow(["SVQ", "4.4"], meanOnly, speech => Split(speech) with { Variances = null });
        PrintRow(["ECIVQ", "4.4"], meanOnly, Split);
        PrintRow(["Equalisation + SVQ", "4.4"], equalized, speech =>
        {
            var values = equalized.Apply(speech).Values;
            ofEqualized.Apply(values, new float[values.Length]);
            return new NormalizedSpeech(values, null);
        });
        foreach (var (name, shift) in new[] { ("HQ + JUD", 0), ("HQ + shift + JUD", 1) })
        {
            var front = new Normalization(Method.Quantization, IsGated: true, new Compensation(shift, 0.5f, 1));
            PrintRow([name, "3.9"], front, front.Apply);
        }

        NormalizedSpeech Split(GatedCepstra speech)
        {
            float[] values = [.. speech.Frames.SelectMany(frame => frame)];
            var variances = new float[values.Length];
            ofCepstra.Apply(values, variances);
            var received = speech with { Frames = [.. values.Chunk(Cepstrum.Coefficients)] };
            return new NormalizedSpeech(meanOnly.Apply(received).Values, variances);
        }
    }

    /// <param name="trainedWith">The front end that the Gaussians learn through.</param>
    private double[] PrintRow(string[] labels, Normalization trainedWith, Func<GatedCepstra, NormalizedSpeech> front)
    {
        var mixtures = ModelFor(trainedWith);
        var scores = Array.ConvertAll(conditions, speeches => Cores.Map([.. strings.Zip(speeches)], pair =>
        {
            var (values, variances) = front(pair.Second);
            var uncertainty = variances is null ? null : DeltaFilter.ForVariances().Apply(variances);
            return task.Judge(pair.First, SmallTask.Scorers(mixtures, DeltaFilter.ForValues().Apply(values), uncertainty));
        }));
        var shares = Array.ConvertAll(scores, condition => Score.Sum(condition).WordAccuracy!.Value);
        var noisyByString = strings.Select((_, i) => Score.Sum(scores[1..].Select(condition => condition[i]))).ToList();
        Report.Row([.. labels, .. shares.Select(Report.Percent), Report.WithInterval(noisyByString)]);
        return shares;
    }

    /// <summary>Uncertainty changes only the scoring, so fronts that differ in it share a model.</summary>
    private GaussianMixture[] ModelFor(Normalization front)
    {
        front = front with { Compensation = new Compensation(front.Compensation.Shift, 0, 0) };
        if (models.TryGetValue(front, out var mixtures))
            return mixtures;
        var data = Cores.Map([.. training.Zip(task.Training)], item =>
            new LabelledFrames(DeltaFilter.ForValues().Apply(front.Apply(item.First).Values), item.Second.Senones));
        return models[front] = task.TrainGaussians(data, Components);
    }
}
