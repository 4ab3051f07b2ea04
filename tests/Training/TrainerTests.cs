namespace Readback.Tests;

public sealed class TrainerTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_tree_finds_the_feature_that_matters()
    {
        var random = new Random(0);
        var samples = Enumerable.Range(0, 400)
            .Select(_ => new ContextStatistics(0, [(byte)random.Next(4), (byte)random.Next(4)], new Moments(1)))
            .ToList();
        samples.ForEach(sample => sample.Moments.Add([random.Gaussian() + (sample.Context[1] >= 2 ? 5 : 0)]));
        var questions = from feature in (int[])[0, 1]
                        from values in Enumerable.Range(1, 7)
                        select new Question(feature, (ulong)values);
        var tree = new TreeBuilder(questions, [0.01f], new TreeLimits(MinCount: 10, MinGain: 20)).Grow(1, samples);
        Assert.Equal(2, tree.Leaves);
        Assert.All(samples.GroupBy(sample => tree.LeafOf(0, sample.Context)), leaf =>
            Assert.Single(leaf.DistinctBy(sample => sample.Context[1] >= 2)));
    }

    [Fact]
    public void A_mixture_recovers_the_gaussians_that_made_its_data()
    {
        var random = new Random(0);
        float[] Draw(float mean) => [.. Enumerable.Range(0, DeltaFilter.Dimensions).Select(_ => mean + random.Gaussian())];
        var mixture = MixtureTrainer.Fit(
            [.. Enumerable.Range(0, 1600).Select(i => Draw(i % 4 == 0 ? -4 : 4))],
            components: 2,
            [.. Enumerable.Repeat(0.01f, DeltaFilter.Dimensions)]);
        AssertClose(
            [0.25f, -4, 1, 0.75f, 4, 1],
            mixture.Components.OrderBy(one => one.Mean[0]).SelectMany(one => new[] { one.Weight, one.Mean[0], one.Variance[0] }),
            0.2f);
    }

    [Fact]
    public void Letter_to_sound_learns_a_rule_that_depends_on_the_next_letter()
    {
        var entries = from start in "bdfkmnpst".Zip("B D F K M N P S T".Split(' '))
                      from rest in new[] { ("ca", "K AA1"), ("ci", "S IY1"), ("ica", "IY0 K AA1"), ("aci", "AA0 S IY1") }
                      select new LexiconEntry(start.First + rest.Item1, Phoneme.ParseAll($"{start.Second} {rest.Item2}"));
        var model = LetterToSoundTrainer.Train(entries);
        Assert.Equal(["S IY1", "K AA1"], [string.Join(' ', model.Predict("ci")), string.Join(' ', model.Predict("ca"))]);
    }

    [Fact]
    public void Corpus_design_prefers_new_sounds_to_repeats() => Assert.Equal(
        ["The cat sat.", "Huge boys waved."],
        CorpusDesigner.Choose(["The cat sat.", "The cat sat, the cat sat.", "", "Huge boys waved."]).Take(2).Order().Reverse());

    [Theory]
    [InlineData("a b c", "a b c", 0)]
    [InlineData("k i t t e n", "s i t t i n g", 3)]
    [InlineData("a b", "", 2)]
    public void Word_errors_are_the_edit_distance(string truth, string heard, int errors) =>
        Assert.Equal(errors, EditDistance.Between(Spelling.WordsOf(truth), Spelling.WordsOf(heard)));

    [Fact]
    public void Noise_is_mixed_at_the_ratio_asked_for()
    {
        float[] speech = [.. Tone(300, 8192, amplitude: 0.1), .. new float[8192]];
        float Ratio(SnrMeasure measure) => Decibels.Level(speech) - Decibels.Level(
        [
            .. NoiseMixer.Mix(speech, Tone(1000, 1600), 10, measure, new Random(0)).Zip(speech, (a, b) => a - b),
        ]);
        Assert.Equal(10, Ratio(SnrMeasure.Mean), 0.05f);
        Assert.Equal(10 - 3.01f, Ratio(SnrMeasure.Peak), 0.1f);
    }

    [Fact]
    public void A_manifest_from_a_spreadsheet_is_read_and_a_bad_one_is_placed()
    {
        var row = Assert.Single(
            Manifest.Read(scratch.Text("a.tsv", "Text\tAudio\tSpeaker\r\n\r\n\"say \"\"hi\"\"\"\tx\\a.wav\tme\r\n")));
        Assert.Equal(new Utterance(Path.Combine(scratch.Folder, "x/a.wav"), "me", "say \"hi\""), row);
        Assert.Contains(
            "b.tsv:3:", Assert.Throws<ReadbackException>(
                () => Manifest.Read(scratch.Text("b.tsv", "audio\tspeaker\ttext\na\tb\tc\nd\n"))).Message);
    }

    [Fact]
    public void Training_the_network_alone_changes_no_other_part_and_loses_nothing_that_it_knew()
    {
        var (start, trained) = (AcousticModel.English, TrainBriefly("network", "--updates", "3"));
        Assert.NotEqual(start.Fingerprint, trained.Fingerprint);
        start.Save(scratch["start"]);
        trained.With(start.FrontEnd.Network, trained.Mixtures).Save(scratch["undone"]);
        Assert.Equal(File.ReadAllBytes(scratch["start"]), File.ReadAllBytes(scratch["undone"]));
        var evaluator = new Evaluator(DevData.Grammar("words"), new RecognizerOptions { Model = trained });
        Assert.InRange(evaluator.Run([.. DevData.Load("words-dev.tsv").Where((_, i) => i % 4 == 0)]).Accuracy, 0.9, 1);
    }

    [Fact]
    public void An_average_of_two_networks_has_every_weight_that_share_of_the_way()
    {
        var shape = new NetworkShape(Senones: 15, Width: 16, Hidden: 32, Blocks: 2);
        CausalNetwork Draw(int seed) => NetworkWeights.Random(shape, new Random(seed)).Quantize();
        static IEnumerable<float> Values(NetworkWeights weights) => weights.All.SelectMany(matrix => matrix.Values);

        var (first, second) = (Draw(1), Draw(2));
        Assert.All(
            Values(NetworkWeights.Between(first, second, 0.25f))
                .Zip(Values(NetworkWeights.Of(first)), Values(NetworkWeights.Of(second))),
            weight => Assert.Equal(0.75f * weight.Second + 0.25f * weight.Third, weight.First, 1e-6f));
    }

    [Fact]
    public void The_average_of_the_weights_follows_them_and_the_best_that_was_tested_is_kept()
    {
        var shape = new NetworkShape(Senones: 15, Width: 16, Hidden: 32, Blocks: 2);
        var weights = NetworkWeights.Random(shape, new Random(1));
        var averaged = new AveragedWeights(weights, shape);
        averaged.Follow(update: 0);
        var first = averaged.Latest;
        averaged.Offer(first, error: 0.3);

        // The average spans a twentieth of the updates, so the 80th moves it a quarter of the way.
        var before = weights.Head.Biases.Values[0];
        weights.Head.Biases.Values[0] += 4;
        averaged.Follow(update: 80);
        averaged.Offer(averaged.Latest, error: 0.4);
        Assert.Equal(before + 1, NetworkWeights.Of(averaged.Latest).Head.Biases.Values[0], 1e-4f);
        Assert.Same(first, averaged.Best);
    }

    [Fact]
    public void A_local_refit_of_the_verifier_keeps_the_servers()
    {
        var before = AcousticModel.English.Verification;
        var after = TrainBriefly("verifier", "--local", "--scenes", "40").Verification;
        var local = new RecognizerOptions();
        var server = local with { DecoderOptions = DecoderOptions.Server };
        Assert.NotEqual(before.For(local).Faults.Linear, after.For(local).Faults.Linear);
        Assert.Equal(before.For(server).Faults.Linear, after.For(server).Faults.Linear);
        Assert.Equal(before.For(server).Ranker.Linear, after.For(server).Ranker.Linear);
    }

    [Fact]
    public void A_model_trained_from_a_flat_start_learns_and_an_interrupted_run_ends_the_same()
    {
        var recipe = new ModelRecipe([SomeWords(oneIn: 6)], [], [], scratch["whole"])
        {
            Updates = 8,
            UpdatesPerCheckpoint = 4,
            Senones = 127,
            AddsStress = false,
        };
        var model = new ModelTrainer(recipe, TrainingMonitor.Silent).Train();
        model.Save(scratch["whole.model"]);

        using var interruption = new CancellationTokenSource();
        var again = recipe with { WorkFolder = scratch["resumed"] };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new ModelTrainer(again, new TrainingMonitor((_, _) => { }, _ => interruption.Cancel(), interruption.Token)).Train());
        var notes = new List<string>();
        new ModelTrainer(again, new TrainingMonitor((_, _) => { }, notes.Add, CancellationToken.None)).Train()
            .Save(scratch["resumed.model"]);
        Assert.Equal(
            ["update 8 of 8", "update 4 of 8", "update 8 of 8", "update 4 of 4"],
            notes.Select(note => note.Split(':')[0]));
        Assert.Equal(File.ReadAllBytes(scratch["whole.model"]), File.ReadAllBytes(scratch["resumed.model"]));

        // Eight updates teach the network next to nothing, but the Gaussians already beat a one-in-eight guess by far.
        var options = new RecognizerOptions
        {
            Model = AcousticModel.Load(scratch["resumed.model"]),
            Scorer = Scorer.Jud,
            Sensitivity = 1,
        };
        Assert.InRange(
            new Evaluator(DevData.Grammar("words"), options).Run(
            [
                .. DevData.Load("words-dev.tsv").Where((_, i) => i % 4 == 0),
            ]).Accuracy, 0.3, 1);
    }

    /// <summary>Returns the path of a manifest.</summary>
    private string SomeWords(int oneIn)
    {
        Needs.Recordings();
        Manifest.Write(scratch["words.tsv"], Manifest.Read(Places.Data("words-train.tsv")).Where((_, i) => i % oneIn == 0));
        return scratch["words.tsv"];
    }

    private AcousticModel TrainBriefly(string part, params string[] flags)
    {
        Subprocess.Run(Places.Tool, ["train", part, SomeWords(oneIn: 20), .. flags, "--no-stress", "--output", scratch["m"]])
            .OrThrow();
        return AcousticModel.Load(scratch["m"]);
    }
}
