namespace Readback.Benchmarks;

/// <summary>A recording that is trained on, with the senone of each frame.</summary>
internal sealed record TrainingSpeech(float[] Samples, int[] Senones);

/// <summary>What the papers' experiments share: a little clean speech, aligned from a flat start, and a plain search.</summary>
internal sealed class SmallTask
{
    public const float GaussianScale = 0.12f;

    private const float Beam = 25;

    public SmallTask(IEnumerable<Utterance> rows, int senones, WordGraph words)
    {
        using var scratch = new Scratch();
        Manifest.Write(scratch["clean.tsv"], rows);
        var recordings = Recording.LoadAll(scratch["clean.tsv"], 0, cacheFolder: null, TrainingMonitor.Silent);
        var corpus = new Bootstrap(recordings, Bootstrap.Transcribe, TrainingMonitor.Silent).Run(senones);
        Senones = corpus.Tree.Senones;
        Training = Cores.Map(corpus.Fitting(recordings, TrainingMonitor.Silent), item =>
            new TrainingSpeech(item.Recording.ToFloats(), item.Alignment.Senones(corpus.Tree)));
        Bigram = BigramTrainer.Train(Training.Select(item => item.Senones), Senones);
        Graph = new TriphoneGraph(
            new PhoneGraph(words, Lexicon.English.Pronounce), corpus.Tree, Bigram.SelfLoops, forAlignment: true);
    }

    public int Senones { get; }

    public TrainingSpeech[] Training { get; }

    public SenoneBigram Bigram { get; }

    public TriphoneGraph Graph { get; }

    public static IEnumerable<ISenoneScorer> Scorers(GaussianMixture[] mixtures, float[] features, float[]? variances = null) =>
        GaussianFrames.Of(mixtures, GaussianScale, features, variances);

    public GaussianMixture[] TrainGaussians(IReadOnlyList<LabelledFrames> data, int components) =>
        MixtureTrainer.Train(data, Senones, components, floorShare: 0.04f);

    public Score Judge(TestCase test, IEnumerable<ISenoneScorer> frames)
    {
        var search = new ViterbiSearch(Graph.Graph);
        foreach (var scorer in frames)
            search.Prune(search.Advance(scorer, search.Frame == 0 ? 0 : float.NegativeInfinity, -Beam).Score, -Beam);

        var best = search.Tokens.ToArray().MaxBy(token => (Graph.IsFinal(token.State), token.Score));
        var words =
            from backpointer in search.PathOf(best).Skip(1)
            where TriphoneGraph.StateInPhone(backpointer.Label) == SenoneTree.StatesPerPhone - 1
            select Graph.ArcOfLabel(backpointer.Label).Word;
        return test.Judge([test.Truth with { Text = string.Join(' ', words.OfType<string>()) }]);
    }
}
