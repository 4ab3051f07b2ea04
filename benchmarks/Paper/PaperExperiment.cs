namespace Readback.Benchmarks;

/// <summary>
/// The experiment of Wan and Lee 2006, section 4.1: digit strings in noise, with Gaussians trained on clean speech only.
/// </summary>
internal sealed class PaperExperiment
{
    private const int Senones = 400;
    private const int Components = 8;
    private const int ReadSpeechInterval = 16;
    private const float AcousticScale = 0.12f;
    private const float Beam = 25;

    private static readonly (string Name, Method Method, Compensation Compensation)[] Steps =
    [
        ("Mean normalisation", Method.MeanNormalization, default),
        ("Histogram equalisation", Method.Equalization, default),
        ("HQ", Method.Quantization, default),
        ("HQ + shift", Method.Quantization, new(1, 0, 0)),
        ("+ noise uncertainty", Method.Quantization, new(1, 0.5f, 0)),
        ("+ quantisation uncertainty", Method.Quantization, new(1, 0.5f, 1)),
    ];

    private readonly SenoneTree tree;
    private readonly TriphoneGraph graph;
    private readonly (GatedCepstra Speech, int[] Senones)[] training;
    private readonly Dictionary<Normalization, GaussianMixture[]> models = [];

    private PaperExperiment()
    {
        using var scratch = new Scratch();
        var rows = Manifest.Read(Places.Data("an4-train.tsv"))
            .Concat(Manifest.Read(Places.Data("read-train.tsv")).Where((_, i) => i % ReadSpeechInterval == 0));
        Manifest.Write(scratch["clean.tsv"], rows);
        var recordings = Recording.LoadAll(scratch["clean.tsv"], 0, cacheFolder: null, TrainingMonitor.Silent);
        var corpus = new Bootstrap(recordings, Bootstrap.Transcribe, TrainingMonitor.Silent).Run(Senones);
        tree = corpus.Tree;
        training = Cores.Map(corpus.Fitting(recordings, TrainingMonitor.Silent), item =>
            (GatedCepstra.Of(item.Recording.ToFloats()), item.Alignment.Senones(tree)));
        var stay = BigramTrainer.Train(training.Select(item => item.Senones), tree.Senones).Stay;
        graph = new TriphoneGraph(
            new PhoneGraph(DevData.Grammar("digits").Words, Lexicon.English.Pronounce), tree, stay, forAlignment: true);
    }

    public static void Run()
    {
        var experiment = new PaperExperiment();

        // The splices' digital silence is like nothing in clean training, so even "clean" has a faint hiss.
        TestCase[] strings = [.. DevData.WideDigitStrings(), .. DevData.TelephoneDigitStrings()];
        strings = NoiseMixer.Mix(strings, [SyntheticNoise.White(new Random(0), Timing.SampleRate)], 45, SnrMeasure.Mean);
        TestCase[][] conditions =
        [
            strings, .. WordAccuracy.DigitLevels.Select(level => WordAccuracy.DigitsInNoise(strings, level)),
        ];
        var heard = Array.ConvertAll(conditions, tests => Cores.Map(tests, test => GatedCepstra.Of(test.Samples)));
        string[] labels = ["Clean", .. WordAccuracy.DigitLevels.Select(level => $"{level}")];

        var lines = new List<(string, double[])>();
        Report.Table(["Word accuracy (%)", "Window", "Clean", .. labels[1..].Select(level => $"{level} dB"), "20 to 0 dB"]);
        foreach (var (isGated, (name, method, compensation)) in from isGated in (bool[])
        [
            false, true,
        ]
                                                                from step in Steps
                                                                select (isGated, step))
        {
            var front = new Normalization(method, isGated, compensation);
            var scores = Array.ConvertAll(heard, speeches => experiment.Test(front, strings, speeches));
            var shares = Array.ConvertAll(scores, condition => Score.Sum(condition).WordAccuracy!.Value);
            var noisyByString = strings.Select((_, i) => Score.Sum(scores[1..].Select(condition => condition[i]))).ToList();
            Report.Row(
            [
                name, isGated ? "gated" : "as printed", .. shares.Select(Report.Percent), Report.WithInterval(noisyByString),
            ]);
            if (method != Method.Quantization || compensation.QuantizationUncertainty > 0)
                lines.Add(
                    (
                        $"{(method == Method.Quantization ? "HQ, shift and JUD" : name)}, {(isGated ? "gated" : "as printed")}",
                        shares));
        }

        Report.Lines("paper.png", "Word accuracy (%)", labels, lines);
        PrintDistances(heard, labels);
    }

    /// <summary>The paper's table 2: the mean distance of noisy features from clean ones, in standard deviations.</summary>
    private static void PrintDistances(GatedCepstra[][] heard, string[] labels)
    {
        Report.Table(["Feature distance", "Window", .. labels[1..].Select(level => $"{level} dB")]);
        foreach (var (isGated, (name, method, _)) in from isGated in (bool[])
        [
            false, true,
        ]
                                                     from step in Steps[1..3]
                                                     select (isGated, step))
        {
            var features = Cores.Map(heard, speeches =>
                speeches.SelectMany(speech => new Normalization(method, isGated).Apply(speech).Values).ToArray());
            var deviation = Math.Sqrt(features[0].Average(value => value * value) - Math.Pow(features[0].Average(), 2));
            Report.Row(
            [
                name,
                isGated ? "gated" : "as printed",
                .. features[1..].Select(noisy => $"{noisy.Zip(features[0], (a, b) => Math.Abs(a - b)).Average() / deviation:F3}"),
            ]);
        }
    }

    private Score[] Test(Normalization front, TestCase[] tests, GatedCepstra[] speeches)
    {
        // Uncertainty changes only the scoring, so fronts that differ in it share a model.
        var trained = front with { Compensation = new Compensation(front.Compensation.Shift, 0, 0) };
        if (!models.TryGetValue(trained, out var mixtures))
        {
            var data = Cores.Map(training, item =>
                new LabelledFrames(DeltaFilter.ForValues().Apply(trained.Apply(item.Speech).Values), item.Senones));
            models[trained] = mixtures = MixtureTrainer.Train(data, tree.Senones, Components, floorShare: 0.04f);
        }

        return Cores.Map([.. tests.Zip(speeches)], pair =>
            pair.First.Judge([pair.First.Truth with { Text = Decode(front, mixtures, pair.Second) }]));
    }

    private string Decode(Normalization front, GaussianMixture[] mixtures, GatedCepstra speech)
    {
        var (values, variances) = front.Apply(speech);
        var (features, uncertainty) = (DeltaFilter.ForValues().Apply(values), DeltaFilter.ForVariances().Apply(variances));
        var search = new ViterbiSearch(graph.Graph);
        var scorer = new GaussianScorer(mixtures, AcousticScale);
        for (var at = 0; at < features.Length; at += DeltaFilter.Dimensions)
        {
            scorer.Observe(features.AsSpan(at, DeltaFilter.Dimensions), uncertainty.AsSpan(at, DeltaFilter.Dimensions));
            search.Prune(search.Advance(scorer, at == 0 ? 0 : float.NegativeInfinity, -Beam).Score, -Beam);
        }

        var best = search.Tokens.ToArray().MaxBy(token => (graph.IsFinal(token.State), token.Score));
        var ends = search.PathOf(best)
            .Skip(1)
            .Where(note => TriphoneGraph.StateInPhone(note.Label) == SenoneTree.StatesPerPhone - 1);
        return string.Join(' ', ends.Select(note => graph.ArcOfLabel(note.Label).Word).OfType<string>());
    }
}
