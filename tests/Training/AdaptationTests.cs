using Readback.Cli;

namespace Readback.Tests;

public class AdaptationTests
{
    private static readonly SupervisionBuilder SupervisionBuilder = new(AcousticModel.English);

    [Fact]
    public void The_trellis_gives_the_posteriors_that_listing_every_path_does() => ForSeeds(20, random =>
    {
        const int Frames = 5;
        float[] stay = [random.Between(0.1, 0.9), random.Between(0.1, 0.9)];
        var graph = SearchGraph.Filler(new SenoneBigram(stay, [], [new(0, 1, 1 - stay[0]), new(1, 0, 1 - stay[1])]));
        FixedScores[] frames =
        [
            .. Enumerable.Range(0, Frames).Select(_ => new FixedScores([random.Gaussian(), random.Gaussian()])),
        ];
        var paths = Enumerable.Range(0, 1 << Frames).Select(bits => frames.Select((_, t) => bits >> t & 1).ToArray())
            .Where(path => path[0] == 0 && path[^1] == 1).ToList();

        var fit = new Trellis(graph, beam: 50).ForwardBackward(frames, isFinal: state => state == 1);
        Assert.Equal(paths.MaxBy(Probability), fit.States);
        Assert.Equal(Math.Log(paths.Max(Probability)), fit.Score, 1e-4);
        AssertClose(
            frames.Select((_, t) => (float)(paths.Where(path => path[t] == 1).Sum(Probability) / paths.Sum(Probability))),
            fit.Occupancies.Select(frame => frame.Where(one => one.Senone == 1).Sum(one => one.Share)),
            0.011f);

        double Probability(int[] path) => Math.Exp(path.Select((state, t) => frames[t].Score(state)).Sum())
            * path.Zip(path.Skip(1)).Aggregate(
                1.0, (product, step) => product * (step.First == step.Second ? stay[step.First] : 1 - stay[step.First]));
    });

    [Fact]
    public void With_as_many_frames_as_the_prior_counts_for_a_mean_moves_half_way()
    {
        var seen = new Moments(2);
        seen.Add([4, 0], weight: 8);
        Assert.Equal([3, 1], GaussianAdapter.Estimate(new Gaussian(1, [2, 2], [1, 1]), seen).Mean);
    }

    [Fact]
    public void Spellings_merge_by_their_votes()
    {
        var slots = LetterConfusionNetwork.Merge(["Geer down", "gear doun", "gear, downe", "kear down"]);
        Assert.Equal("geardown{", string.Concat(slots.Select(slot => (char)('a' + Array.IndexOf(slot, slot.Max())))));
        Assert.Equal([0.75f, 1, 0.75f, 1, 1, 1, 0.75f, 1, 0.75f], slots.Select(slot => slot.Max()));
    }

    [Fact]
    public void Spellings_by_ear_label_the_frames_much_as_the_true_words_do()
    {
        var (audio, phones) = (Spoken("switch the landing lights off"), AcousticModel.English.Tree.PhonesOfSenones());
        var truth = SupervisionBuilder.Label(new SpeechSample("", audio, ["switch the landing lights off"])).Senones;
        string[] spellings = ["swich da lendin lites of", "zwitch the lanting lyts orf", "swit thu landing nites off"];
        var byEar = SupervisionBuilder.Label(new SpeechSample("", audio, spellings));
        var speech = truth.Zip(byEar.Senones).Where(frame => frame.First != SenoneTree.Silence);
        Assert.InRange(speech.Average(frame => phones[frame.First] == phones[frame.Second] ? 1 : 0), 0.75, 1);
    }

    [Fact]
    public void Fifty_digits_cut_the_errors_of_the_hardest_speaker_by_a_quarter()
    {
        Needs.Recordings();
        var digits = DevData.Grammar("digits");
        var speaker = DevData.BySpeaker("digits-dev.tsv").MaxBy(tests => Errors(tests, null));
        var enrolled = speaker.GroupBy(test => test.Truth.Text).SelectMany(same => same.Take(5)).ToList();
        using var scratch = new Scratch();
        new SpeakerAdapter(SupervisionBuilder, TrainingMonitor.Silent)
            .Adapt([.. enrolled.Select(test => new SpeechSample(test.Name, test.Samples, [test.Truth.Text]))]).Save(scratch["p"]);

        TestCase[] others = [.. speaker.Except(enrolled)];
        Assert.InRange(Errors(others, SpeakerProfile.Load(scratch["p"])), 0, 0.75 * Errors(others, null));
        Assert.InRange(new FileInfo(scratch["p"]).Length, 1, 500_000);

        // The speech in the profile makes it again, as a later model would need.
        var again = new SpeakerAdapter(SupervisionBuilder, TrainingMonitor.Silent)
            .Adapt(SpeechSamples.Load(scratch["p"], TrainingMonitor.Silent));
        Assert.InRange(Errors(others, again), 0, 0.75 * Errors(others, null));

        int Errors(TestCase[] tests, SpeakerProfile? profile) =>
            new Evaluator(digits, new() { Profile = profile }).Run(tests).WordErrors;
    }

    [Fact]
    public void A_profile_without_speech_is_refused_by_another_model()
    {
        var english = AcousticModel.English;
        var other = new AcousticModel(english.Tree, english.Bigram, english.FrontEnd, [.. english.Mixtures.Reverse()], null);
        var options = new RecognizerOptions { Model = other, Profile = SpeakerProfile.Between(english, english, []) };
        Assert.Contains("another acoustic model", Assert.Throws<ReadbackException>(() => options.ModelInUse).Message);
    }

    [Fact]
    public async Task Enrolment_asks_again_for_a_line_that_was_misread()
    {
        using var scratch = new Scratch();
        var microphone = new RecordedInput(
            scratch.Wav("a.wav", Spoken("gear down", "what a lovely day", "switch the lights off")));
        var (enrolment, lines) = (new Enrolment(), new List<string>());
        string[] prompts = ["gear down", "switch the lights off"];
        await new Prompter(microphone, lines.Add)
            .RunAsync(prompts, (i, samples) => enrolment.Add(prompts[i], samples), _ => true, default);
        Assert.Equal(2, enrolment.Count);
        Assert.Equal(["recording 2: it does not fit its transcript", "2 of 2, again:  switch the lights off"], lines[^2..]);
    }

    [Fact]
    public void An_enrolment_takes_its_prompts_from_the_grammar_and_refuses_what_it_cannot_learn_from()
    {
        var enrolment = new Enrolment(Grammar.Parse("public <gear> = gear (up | down);"));
        Assert.Equal(["gear down", "gear down", "gear up", "gear up"], enrolment.Prompts(4).Order());
        Assert.Contains("no speech", Assert.Throws<ReadbackException>(() => enrolment.Add("gear up", Silence(2))).Message);
        Assert.Contains("no speech", Assert.Throws<ReadbackException>(() => enrolment.Add("gear up", [float.NaN])).Message);
        Assert.Contains("limit of 60 s", Assert.Throws<ReadbackException>(() => enrolment.Add("gear up", Silence(61))).Message);
        Assert.Throws<InvalidOperationException>(() => enrolment.CreateProfile());

        enrolment.Add("Gear up!", Spoken("gear up"));
        Assert.Throws<OperationCanceledException>(() => enrolment.CreateProfile(cancellation: new CancellationToken(true)));
    }

    [Fact]
    public void The_prompts_hold_every_phone() => Assert.Equal(
        Phones.Count - 1,
        new Enrolment().Prompts().SelectMany(Spelling.WordsOf).SelectMany(word => Lexicon.English.Find(word)[0])
            .DistinctBy(one => one.Phone).Count());

    private sealed class FixedScores(float[] scores) : ISenoneScorer
    {
        public float Score(int senone) => scores[senone];
    }
}
