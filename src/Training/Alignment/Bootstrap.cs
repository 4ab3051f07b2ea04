using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Learns where each phone is from transcripts alone: a flat start, monophones, then tied-state triphones, all on
/// mean-normalised cepstra. Only the alignments and the tree are kept.
/// </summary>
internal sealed class Bootstrap
{
    public const float VarianceFloorShare = 0.02f;
    public const int TriphoneComponents = 8;

    private const int Dimensions = DeltaFilter.Dimensions;
    private const float AcousticScale = 0.2f;
    private const int MonophoneRecordings = 1500;
    private const int TriphoneRecordings = 5000;
    private const int MinFramesPerSenone = 100;
    private static readonly int[] MonophoneComponents = [1, 1, 1, 1, 2, 2, 2, 4, 4, 4, 8, 8];

    private readonly Item[] items;
    private readonly TrainingMonitor monitor;

    /// <param name="transcribe">Gives the phones that a recording may hold.</param>
    public Bootstrap(IReadOnlyList<Recording> recordings, Func<Recording, PhoneGraph> transcribe, TrainingMonitor monitor)
    {
        this.monitor = monitor;
        items = monitor.Map("Computing features", recordings, recording =>
            new Item(transcribe(recording), NormalizedCepstra.Of(recording.ToFloats())));
    }

    /// <summary>The words of a recording's transcript, just as they are written.</summary>
    public static PhoneGraph Transcribe(Recording recording) =>
        new(WordGraph.Sentence(recording.Utterance.Words), Lexicon.English.Pronounce);

    public AlignedCorpus Run(int senones)
    {
        // Short recordings come first, because an even division of a long one is too far from the truth to learn from.
        var first = Spread(
            [.. items.OrderBy(item => item.Features.Length).Take(Math.Max(MonophoneRecordings, items.Length * 2 / 3))],
            MonophoneRecordings);
        foreach (var item in first)
            item.Alignment = DivideEvenly(item);
        foreach (var (pass, components) in MonophoneComponents.Index())
        {
            Realign(first, Train(first, SenoneTree.Monophones, components));
            monitor.Report("Training monophones", (pass + 1.0) / MonophoneComponents.Length);
        }

        var more = Spread(items, TriphoneRecordings);
        Realign(more, Train(first, SenoneTree.Monophones, TriphoneComponents), "Aligning with monophones");
        Realign(more, Train(more, GrowTree(more, senones), TriphoneComponents), "Aligning with triphones");
        Realign(items, Train(more, GrowTree(more, senones), TriphoneComponents), "Aligning everything");
        return new AlignedCorpus(GrowTree(items, senones), [.. items.Select(item => item.Alignment)]);
    }

    private static Item[] Spread(Item[] all, int count) =>
        all.Length <= count ? all : [.. Enumerable.Range(0, count).Select(i => all[(int)((long)i * all.Length / count)])];

    /// <summary>The flat start: silence where the ends are quiet, and an equal share of the rest for every state.</summary>
    private static Alignment? DivideEvenly(Item item)
    {
        var frames = item.Features.Length / Dimensions;
        var loud = Enumerable.Range(0, frames).Where(t => item.Features[t * Dimensions] > 0).ToList();
        var arcs = item.Transcript.FirstPath().ToList();
        var states = arcs.Count * SenoneTree.StatesPerPhone;
        if (loud.Count == 0 || loud[^1] - loud[0] < states)
            return null;

        return new Alignment(
        [
            AlignedPhone.Silence(loud[0]),
            .. arcs.Select(
                (arc, i) => new AlignedPhone(arc.Phoneme, arc.Position, Share(3 * i), Share(3 * i + 1), Share(3 * i + 2))),
            AlignedPhone.Silence(frames - loud[^1]),
        ]);

        int Share(int state) => (state + 1) * (loud[^1] - loud[0]) / states - state * (loud[^1] - loud[0]) / states;
    }

    private static Gaussians Train(Item[] subset, SenoneTree tree, int components)
    {
        List<LabelledFrames> data =
        [
            .. from item in subset
               where item.Alignment is not null
               select new LabelledFrames(item.Features, item.Alignment!.Senones(tree)),
        ];
        return data.Count > 0
            ? new Gaussians(new ForcedAligner(tree), MixtureTrainer.Train(data, tree.Senones, components, VarianceFloorShare))
            : throw new ReadbackException("no recording fits its transcript");
    }

    private static SenoneTree GrowTree(Item[] subset, int senones)
    {
        var seen = new Dictionary<(Triphone Triphone, int State), Moments>();
        foreach (var item in subset)
        {
            foreach (var span in item.Alignment?.States().Where(span => span.Triphone.Centre != Phone.Silence) ?? [])
            {
                if (!seen.TryGetValue((span.Triphone, span.State), out var moments))
                    seen[(span.Triphone, span.State)] = moments = new Moments(Dimensions);
                for (var t = span.Start; t < span.Start + span.Frames; t++)
                    moments.Add(item.Features.AsSpan(t * Dimensions, Dimensions));
            }
        }

        var floor = Moments.Sum(seen.Values, Dimensions).Variance(VarianceFloorShare);
        var samples = seen.Select(pair => new ContextStatistics(
            SenoneTree.RootOf(pair.Key.Triphone.Centre, pair.Key.State), SenoneTree.ContextOf(pair.Key.Triphone), pair.Value));
        var grower = new TreeBuilder(SenoneTree.Questions, floor, new TreeLimits(MinFramesPerSenone, MinGain: 0, senones));
        return new SenoneTree(grower.Grow(SenoneTree.Roots, samples));
    }

    private static void Realign(Item[] subset, Gaussians model) => Cores.Map(subset, item => item.Realign(model));

    private void Realign(Item[] subset, Gaussians model, string stage) => monitor.Map(stage, subset, item => item.Realign(model));

    private sealed record Gaussians(ForcedAligner Aligner, GaussianMixture[] Mixtures);

    private sealed record Item(PhoneGraph Transcript, float[] Features)
    {
        public Alignment? Alignment { get; set; }

        public Alignment? Realign(Gaussians model) =>
            Alignment = model.Aligner.Align(Transcript, GaussianFrames.Of(model.Mixtures, AcousticScale, Features));
    }
}
