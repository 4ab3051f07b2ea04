namespace Readback.Benchmarks;

/// <summary>
/// Whether the local network gains from hearing the cells and their uncertainty too. It is trained further twice, on the same
/// scenes: as it is, and with all of a server's input beside its own.
/// </summary>
internal static class CellExperiment
{
    private const int Updates = 300;

    /// <summary>The rate is that of a longer run, or the new inputs would have no time to gain weight.</summary>
    private const int RateOfUpdates = 2000;
    private const int Inputs = NetworkInput.Size + CellInput.Size;

    private static readonly string[] Corpora =
        ["an4", "accent", "read", "voice", "words", "crowd", "children", "commands", "male-voice"];

    public static void Run()
    {
        var model = DevData.Options.ModelInUse;
        var recipe = new ModelRecipe(
            Array.ConvertAll(Corpora, name => Places.Data($"{name}-train.tsv")),
            [.. DevData.Files("noise/train")],
            [.. DevData.Files("rooms").Take(DevData.FirstUnseenRoom)],
            Places.Cache("model.work"))
        {
            Start = model,
            AddsStress = false,
        };
        Run(new TrainingData(recipe, TrainingMonitor.Silent), model);
    }

    public static void Run(TrainingData data, AcousticModel model)
    {
        var orders = NoisyTests.Mix(DevData.Orders, DevData.Engine, 6, SnrMeasure.Peak).Concat(DevData.OrdersInNoise(6));
        (Grammar Grammar, TestCase[] Tests)[] sets =
        [
            (DevData.Grammar("coffee"), [.. orders]),
            (Grammar.Parse(Speakers.OneOf(Speakers.CommandWords())), DevData.Load("commands-dev.tsv")),
        ];
        Report.Table("Input", "Sequence loss", "Orders at 6 dB (%)", "One of 35 words (%)");
        foreach (var hearsCells in (bool[])[false, true])
        {
            var (network, losses) = Train(data, model, hearsCells);
            var scores = sets.Select(set => Cores.Map(set.Tests, test => Judge(test, set.Grammar, model, network, hearsCells)));
            Report.Row([hearsCells ? "Spectra and cells" : "Spectra", $"{losses.Sequence:F4}", .. scores.Select(Accuracy)]);
        }

        static string Accuracy(Score[] scores) => Report.Percent(Score.Sum(scores).Accuracy);
    }

    private static (CausalNetwork Network, Losses Losses) Train(TrainingData data, AcousticModel model, bool hearsCells)
    {
        var start = NetworkWeights.Of(model.FrontEnd.Network);
        var widened = new Matrix(start.Stem.Weights.Rows, Inputs);
        for (var row = 0; row < widened.Rows; row++)
            start.Stem.Weights.Row(row).CopyTo(widened.Row(row));

        var shape = new NetworkShape(model.Tree.Senones) { Inputs = Inputs };
        var task = new NetworkTask("a network", shape, () => new LatticeFreeMmi(model.Bigram, shape, NetworkTrainer.SceneSteps))
        {
            WriteInput = (_, energies, steps) =>
            {
                foreach (var (i, (input, _)) in Steps(energies, model.ClientFrontEnd, hearsCells).Index())
                    input.CopyTo(steps[(i * Inputs)..]);
            },
        }.From(start with { Stem = start.Stem with { Weights = widened } }, RateOfUpdates);
        using var scratch = new Scratch();
        var trainer = new NetworkTrainer(task, data.Sampler, data.NewRenderer);
        return (trainer.Train(Updates, Updates / 3, scratch["checkpoint"], TrainingMonitor.Silent), trainer.RecentLosses);
    }

    private static IEnumerable<(float[] Input, FeatureStream Features)> Steps(
        float[] energies, FrontEndModel model, bool hearsCells)
    {
        var (frontEnd, spectra, cells) = (new FrontEnd(model), new NetworkInput(), new CellInput());
        var input = new float[Inputs];
        foreach (var frame in energies.Chunk(MelFilterBank.Bands))
        {
            spectra.Push(frame, input.AsSpan(..NetworkInput.Size));
            if (!frontEnd.Push(frame))
                continue;
            if (hearsCells)
                cells.Write(frontEnd.Features, input.AsSpan(NetworkInput.Size));
            yield return (input, frontEnd.Features);
        }
    }

    /// <summary>Judges the best guess, whether or not it is accepted.</summary>
    private static Score Judge(TestCase test, Grammar grammar, AcousticModel model, CausalNetwork network, bool hearsCells)
    {
        var decoder = new Decoder(grammar, new() { Model = model, Scorer = Scorer.Neural });
        var results = new List<VoiceCommand>();
        var energies = new MelAnalyzer(MelFilterBank.Standard).Analyze([.. test.Samples, .. new float[Timing.SampleRate]]);
        var (stream, local) = (new NetworkStream(network), Steps(energies, model.FrontEnd, hearsCells: false));
        foreach (var ((input, _), (_, features)) in Steps(energies, model.ClientFrontEnd, hearsCells).Zip(local))
        {
            stream.Step(input, features.Newest.NetworkOutput);
            decoder.Step(features, DecoderControl.Decode, 0, results);
        }

        decoder.Finish(0, results);
        return results.Select(result => test.Judge([new Answer(result.Text, result.Intent, result.Slots)]))
            .Append(test.Judge([]))
            .MaxBy(score => score.Right);
    }
}
