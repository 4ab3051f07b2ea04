namespace Readback.Tests;

/// <summary>How long a pause ends an utterance.</summary>
public class EndpointingTests
{
    private static readonly Grammar Lights = Grammar.Parse("public <lights> = landing lights on [and flashing];");

    [Theory]
    [InlineData(80)]
    [InlineData(137)]
    [InlineData(220)]
    [InlineData(390)]
    public void The_pitch_of_a_vowel_is_found_and_silence_has_none(float hertz)
    {
        var history = new ProsodyHistory();
        history.Add([.. Silence(5), .. Vowel(hertz, formant: 500)]);
        Assert.Equal(hertz, history.HertzAt(530)!.Value, 0.03f * hertz);
        Assert.Null(history.HertzAt(450));
    }

    [Fact]
    public void A_slow_soft_low_ending_shows_in_the_features_at_any_gain()
    {
        float[] audio = [.. Vowel(200, 500), .. Silence(0.2), .. Vowel(200, 500, 0.2), .. Scaled(Vowel(150, 500, 0.4), 0.1f)];
        PhoneSegment[] phones = [new(Phone.AA, 0, 30), new(Phone.AA, 30, 60), new(Phone.AA, 80, 100), new(Phone.AA, 100, 140)];
        var features = FeaturesOf(audio);

        AssertClose([MathF.Log(30), MathF.Log(40 / 30f), 0.2f], features[..3], 1e-5f);
        Assert.InRange(features[4], -25, -18);
        Assert.Equal(12 * MathF.Log2(150 / 200f), features[5], 0.5f);
        AssertClose(features, FeaturesOf(Scaled(audio, 1 / 64f)), 0.01f);

        float[] FeaturesOf(float[] samples)
        {
            var (history, measured) = (new ProsodyHistory(), new float[ProsodicFeatures.Count]);
            history.Add(samples);
            foreach (var energies in new MelAnalyzer(MelFilterBank.Standard).Analyze(samples).Chunk(MelFilterBank.Bands))
                history.AddLevel(FrontEnd.LevelOf(energies));
            ProsodicFeatures.Measure(phones, history, measured);
            return measured;
        }
    }

    [Theory]
    [InlineData(null, null, null, new[] { 7, 40, 23, 32, 66, 60, 150, 500 })]
    [InlineData(0.2, null, null, new[] { 20, 20, 23, 32, 66, 60, 150, 500 })]
    [InlineData(null, 0.3, null, new[] { 7, 30, 30, 30, 30, 30, 150, 500 })]
    [InlineData(null, null, 0.05, new[] { 5, 5, 5, 5, 5, 5, 5, 500 })]
    [InlineData(2.0, null, null, new[] { 200, 200, 200, 200, 200, 200, 200, 500 })]
    public void A_wait_that_is_set_holds_for_all_speakers_and_keeps_the_others_in_order(
        double? complete, double? extendable, double? unfinished, int[] frames)
    {
        var waits = new Waits { Complete = Time(complete), Extendable = Time(extendable), Unfinished = Time(unfinished) };
        Assert.Equal(frames, EndpointRule.For(waits).Select(rule => rule.WaitFrames));

        static TimeSpan? Time(double? seconds) => seconds is { } some ? TimeSpan.FromSeconds(some) : null;
    }

    [Fact]
    public void Real_speakers_are_answered_sooner_when_they_have_finished_than_when_they_pause()
    {
        Needs.Recordings();
        var (atEnds, atPauses) = (new List<bool>(), new List<bool>());
        foreach (var test in DevData.Load("accent-dev.tsv").Take(80))
        {
            var words = Spelling.WordsOf(test.Truth.Text);
            if (Listen(words, test.Samples) is not [{ IsAccepted: true } whole] || whole.Words.Count != words.Length)
                continue;
            atEnds.Add(IsPrompt(whole));

            // The pause is drawn out, so that only the prosody tells it from an end.
            var (place, pause) = whole.Words.Zip(whole.Words.Skip(1), (word, next) => next.Start - word.End).Index()
                .MaxBy(gap => gap.Item);
            var beginning = test.Samples[..(int)Timing.SampleAt(whole.Words[place].End + pause * 0.7)];
            if (pause.TotalSeconds > 0.15 && Listen(words[..(place + 1)], beginning) is [{ IsAccepted: true } part])
                atPauses.Add(IsPrompt(part));
        }

        Assert.InRange(atEnds.Average(isPrompt => isPrompt ? 1 : 0), 0.55, 1);
        Assert.InRange(atPauses.Average(isPrompt => isPrompt ? 1 : 0), 0, 0.4);

        static bool IsPrompt(VoiceCommand command) => (command.DecidedAt - command.End).TotalSeconds < 0.3;

        static List<VoiceCommand> Listen(string[] words, float[] samples) =>
            new Evaluator(Grammar.Parse($"public <s> = {string.Join(' ', words)};"), new()).Listen([.. samples, .. Silence(1)]);
    }

    [Fact]
    public void A_word_that_begins_just_before_the_result_is_due_is_waited_for()
    {
        var (brief, rest) = (Spoken("landing lights on"), SyntheticPilot.Say("and flashing"));
        var due = Timing.SampleAt(Assert.Single(new Recognizer(Lights).Process(brief)).DecidedAt);
        float[] audio = [.. brief[..(int)(due - Timing.Samples(0.04))], .. rest[SpeedTrials.Audible(rest)], .. Silence(1)];
        Assert.Equal("landing lights on and flashing", Assert.Single(new Recognizer(Lights).Process(audio)).Text);
    }

    [Fact]
    public void Judging_a_pause_allocates_nothing()
    {
        var (recognizer, audio) = (new Recognizer(Lights), Spoken("landing lights on"));
        var due = (int)Timing.SampleAt(Assert.Single([.. recognizer.Process(audio), .. recognizer.Flush()]).DecidedAt);
        var before = GC.GetAllocatedBytesForCurrentThread();
        recognizer.Process(audio.AsSpan(..(due - 1)));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void The_trainer_finds_the_likelihood_ratio_of_two_gaussians_whatever_their_shares_at_each_length()
    {
        // For unit variances and means of 1 and 0, it is x - 1/2. Most of the long examples are ends, and few of the short ones.
        var random = new Random(1);
        PauseExample[] examples =
        [
            .. from i in Enumerable.Range(0, 6000)
               let isFinal = i % 2 == 0 == random.Chance(0.8)
               select new PauseExample(Features(random.Gaussian() + (isFinal ? 1 : 0), logLength: 5 - i % 2), isFinal),
        ];
        var model = FinalityTrainer.Fit(examples);
        foreach (var (x, logLength) in (ReadOnlySpan<(float, float)>)[(0, 4), (0, 5), (1.5f, 4), (1.5f, 5)])
            Assert.Equal(x - 0.5f, model.LogOdds(Features(x, logLength)), 0.2f);

        static float[] Features(float x, float logLength) => [x, .. new float[ProsodicFeatures.LogLength - 1], logLength];
    }

    private static float[] Scaled(float[] samples, float gain) => Array.ConvertAll(samples, sample => gain * sample);
}
