namespace Readback.Tests;

/// <summary>What both engines must do.</summary>
public abstract class EngineContract
{
    private const string Sentence = "Turn left and climb to seven thousand.";

    protected abstract Voice Voice { get; }

    [Fact]
    public void A_numeral_and_its_words_give_the_same_sound() => Assert.Equal(Speak("Gate forty seven"), Speak("Gate 47"));

    [Fact]
    public void A_seed_repeats_the_sound_on_any_thread_and_in_any_block_size()
    {
        var options = new SpeechOptions { Style = SpeakingStyle.Angry, Seed = 5 };
        var (synthesizer, expected) = (new Synthesizer(Voice), Speak(Sentence, options));
        Assert.All(
            Enumerable.Range(1, 8).AsParallel().Select(i => ReadAll(synthesizer.Open(Sentence, options), 37 * i)),
            actual => Assert.Equal(expected, actual));
        Assert.NotEqual(expected, Speak(Sentence, options with { Seed = 6 }));
    }

    [Fact]
    public void Rate_pitch_and_volume_do_what_they_say()
    {
        var plain = Speak(Sentence);
        Assert.Equal(0.5, (double)Speak(Sentence, new() { Rate = 2 }).Length / plain.Length, 0.03);
        Assert.Equal(
            1.3, PitchTracker.Track(Speak(Sentence, new() { Pitch = 1.3f })).Median / PitchTracker.Track(plain).Median, 0.05);
        Assert.Equal(-6.02, Decibels.Level(Speak(Sentence, new() { Volume = 0.5f })) - Decibels.Level(plain), 0.1);
        Assert.Equal(
            Speak(Sentence, new() { Rate = 0.8f }), Speak($"<prosody rate='80%'>{Sentence}</prosody>", new() { IsSsml = true }));
    }

    [Fact]
    public void A_break_is_as_long_as_it_asks() => Assert.Equal(
        Timing.Samples(1.5), Speak("up<break time='2s'/>down", new() { IsSsml = true }).Length
            - Speak("up<break time='500ms'/>down", new() { IsSsml = true }).Length);

    [Theory]
    [InlineData(SpeakingStyle.Neutral, 1)]
    [InlineData(SpeakingStyle.Angry, 0.6f)]
    public void A_words_cue_comes_with_its_sound(SpeakingStyle style, float rate)
    {
        // Only one word is given any volume, so the audio itself shows where it is.
        var reader = new Synthesizer(Voice).Open(
            "<prosody volume='silent'>Gear down. Turn</prosody> seven <prosody volume='silent'>miles away</prosody>",
            new() { IsSsml = true, Style = style, Rate = rate });
        var (samples, block) = (new List<float>(), new float[160]);
        var (word, raisedAt) = (default(SpeechCue), 0);
        reader.CueReached += (_, cue) => (word, raisedAt) = cue.Text == "seven" ? (cue, samples.Count) : (word, raisedAt);
        for (int count; (count = reader.Read(block)) > 0;)
            samples.AddRange(block[..count]);

        double SecondsOf(int sample) => (double)sample / Synthesizer.SampleRate;
        Assert.Equal(SecondsOf(samples.FindIndex(sample => Math.Abs(sample) > 1e-4)), word.Start.TotalSeconds, 0.025);
        Assert.Equal(
            SecondsOf(samples.FindLastIndex(sample => Math.Abs(sample) > 3e-3)),
            (word.Start + word.Duration).TotalSeconds,
            0.025);
        Assert.InRange(word.Start.TotalSeconds - SecondsOf(raisedAt), 0, SecondsOf(block.Length));
    }

    [Fact]
    public void A_question_ends_higher_than_a_statement()
    {
        static float Ending(float[] speech) =>
            PitchTracker.Track(speech).Hertz.Where(hertz => hertz > 0).TakeLast(20).Order().ElementAt(10);
        Assert.InRange(Ending(Speak("The gear is down?")) / Ending(Speak("The gear is down.")), 1.15, 2.5);
    }

    [Theory]
    [InlineData(SpeakingStyle.Loud, 1.14)]
    [InlineData(SpeakingStyle.Lombard, 1.16)]
    [InlineData(SpeakingStyle.Angry, 1.4)]
    public void A_style_raises_the_pitch_and_never_clips(SpeakingStyle style, double least)
    {
        var styled = Speak(Sentence, new() { Style = style, Volume = 4 });
        Assert.InRange(PitchTracker.Track(styled).Median / PitchTracker.Track(Speak(Sentence)).Median, least, 2.3);
        Assert.InRange(Peak(styled), 0.5f, 0.96f);
    }

    [Fact]
    public void The_lombard_style_moves_power_above_1_khz_and_into_the_weak_sounds()
    {
        static (float Treble, float Range) Measure(float[] speech)
        {
            float[] treble = [.. speech];
            Biquad.HighPass(1000).Apply(treble);
            var levels = treble[SpeedTrials.Audible(speech)].Chunk(320).Select(frame => Decibels.Level(frame)).Order().ToList();
            return (Decibels.Level(treble) - Decibels.Level(speech), levels[^(levels.Count / 10)] - levels[levels.Count / 4]);
        }

        var (plain, loud, lombard) = (Speak(Sentence), Styled(SpeakingStyle.Loud), Styled(SpeakingStyle.Lombard));
        Assert.InRange(Measure(lombard).Treble - Measure(loud).Treble, 3, 15);
        Assert.InRange(Measure(lombard).Range / Measure(plain).Range, 0.4, 0.9);
        Assert.InRange(Decibels.Level(lombard) - Decibels.Level(plain), 0, 9);

        float[] Styled(SpeakingStyle style) => Speak(Sentence, new() { Style = style });
    }

    [Fact]
    public void What_cannot_be_said_is_skipped_with_one_warning()
    {
        var log = new LogBook();
        Assert.Equal(Speak("gear down"), new Synthesizer(Voice, logger: log).Speak("gear 😀 Привет \u0007 down"));
        Assert.Contains("U+1F600", Assert.Single(log.Lines));
        Assert.Empty(Speak(""));
        Assert.Empty(Speak(" ... "));
    }

    [Fact]
    public void The_start_of_an_endless_sentence_costs_no_more_than_a_short_one()
    {
        var (synthesizer, block) = (new Synthesizer(Voice), new float[1600]);
        long Cost(int words)
        {
            var text = string.Concat(Enumerable.Repeat("onward ", words));
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(block.Length, synthesizer.Open(text).Read(block));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(1.0 / Cost(40) * Cost(10_000), 0, 1.1);
    }

    [Fact]
    public void Speech_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => new Synthesizer(Voice).Speak(Sentence, null, new CancellationToken(canceled: true)));

    [Fact]
    public void The_recogniser_understands_it()
    {
        var grammar = Grammar.Parse("public <r> = turn (left | right) and (climb | descend) to <number> {feet};");
        Assert.Equal(
            "turn left and climb to seven thousand", Assert.Single(new Evaluator(grammar, new()).Listen(Speak(Sentence))).Text);
    }

    private static List<float> ReadAll(SpeechReader reader, int blockLength)
    {
        var (all, block) = (new List<float>(), new float[blockLength]);
        for (int count; (count = reader.Read(block)) > 0;)
            all.AddRange(block[..count]);
        return all;
    }

    private float[] Speak(string text, SpeechOptions options = null) => new Synthesizer(Voice).Speak(text, options);
}

public class ParametricEngineTests : EngineContract
{
    protected override Voice Voice => Voice.English;
}

public class MaleVoiceTests : EngineContract
{
    protected override Voice Voice => Voice.Male;

    [Fact]
    public void It_has_a_mans_pitch() =>
        Assert.InRange(PitchTracker.Track(new Synthesizer(Voice).Speak("The gear is down and locked.")).Median, 95, 145);
}

public class UnitEngineTests : EngineContract
{
    protected override Voice Voice => SmallVoices.Units;

    [Fact]
    public void A_phone_that_was_never_recorded_is_generated_or_replaced_by_a_like_one()
    {
        var phones = FullContextLabel.Of(VoiceCorpus.PhrasesOf("measure").Single());
        var chosen = SmallVoices.Units.Selector.Select(phones)[Array.FindIndex(phones, phone => phone.Phone == Phone.ZH)];
        Assert.Contains(chosen?.Unit.Phone, (Phone?[])[null, Phone.JH, Phone.SH, Phone.Z]);
    }
}
