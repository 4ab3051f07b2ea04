namespace Readback.Tests;

public class StyleTests
{
    private static readonly float[] Neutral = new Synthesizer().Speak("We are going down to two thousand feet now.");

    [Fact]
    public void A_states_draws_run_the_way_that_continues_the_contour()
    {
        var contour = new List<float>();
        PitchPerturbationModel.Continue(contour, [1, 2, 3], opensRising: true);
        PitchPerturbationModel.Continue(contour, [0, 1, 2.5f], opensRising: true);
        PitchPerturbationModel.Continue(contour, [0.5f, 4], opensRising: false);
        Assert.Equal([1, 2, 3, 2.5f, 1, 0, 0.5f, 4], contour);
    }

    [Fact]
    public void Intensity_runs_from_neutral_to_full()
    {
        float[] pitches =
        [
            .. ((float[])[0, 0.5f, 1]).Select(intensity => PitchTracker.Track(Restyle(Neutral, intensity)).Median),
        ];
        Assert.Equal(PitchTracker.Track(Neutral).Median, pitches[0], 0.5f);
        Assert.Equal(Math.Sqrt(pitches[2] / pitches[0]), pitches[1] / pitches[0], 0.12);
    }

    [Fact]
    public void Restyling_convinces_the_classifier_at_any_level() => Assert.All([1f, 0.01f], gain =>
    {
        float[] speech = [.. Neutral.Select(sample => gain * sample)];
        Assert.Equal(SpeakingStyle.Neutral, StyleSet.Learned.Classifier.Classify([speech]).Style);
        Assert.InRange(
            StyleSet.Learned.Classifier.LogLikelihoodRatio(Reading.Of(Restyle(speech)).Effort, SpeakingStyle.Angry), 0, 100);
    });

    [Theory]
    [InlineData(-3, SpeakingStyle.Neutral)]
    [InlineData(1, SpeakingStyle.Neutral, SpeakingStyle.Loud)]
    [InlineData(3, SpeakingStyle.Lombard, SpeakingStyle.Loud)]
    [InlineData(9, SpeakingStyle.Angry)]
    public void The_classifier_names_the_styles_that_it_cannot_rule_out(float effort, params SpeakingStyle[] styles)
    {
        // Unit Gaussians at 0, 2, 3 and 6 on one feature.
        var verdict = new StressClassifier([[2], [3], [6]], [-2, -4.5f, -18], [-1, -1, -1]).Classify([effort]);
        Assert.Equal(styles, verdict.Rivals.Prepend(verdict.Style));
    }

    [Fact]
    public void The_level_of_a_recording_does_not_change_its_features() =>
        AssertClose(Reading.Of(Neutral).Effort, Reading.Of([.. Neutral.Select(sample => sample / 128)]).Effort, 1e-2f);

    [Fact]
    public void Silence_noise_whispers_and_scraps_pass_through_unchanged()
    {
        var analysis = RecordedPhrase.Analyze([], [], Neutral, PitchTracker.Track(Neutral));
        var unvoiced = new PitchTrack(new float[analysis.Pitch.Frames]);
        var whisper = new SpeechReader(
            new MixedExcitationVocoder(
                analysis.VocoderFrames, unvoiced, GlottalPulse.Impulse, new Perturbation(unvoiced.Frames), new Random(0))
            .Render()).ReadAll();
        Assert.All([[], [0.5f], Silence(1), Noise(16000), Neutral[4000..5200]], sound =>
            Assert.Equal(sound, new Restyler(StyleSet.Learned, SpeakingStyle.Angry, 0).Restyle(sound).Samples));
        Assert.InRange(Decibels.Level(Restyle(whisper)) - Decibels.Level(whisper), -4, 3);
    }

    [Fact]
    public void A_full_scale_recording_does_not_clip() =>
        Assert.InRange(Peak(Restyle([.. Neutral.Select(sample => sample / Peak(Neutral[..20000]))])), 0.5f, 0.96f);

    [Fact]
    public void Angry_speech_of_a_speaker_left_out_of_training_is_told_from_neutral()
    {
        Needs.Recordings();
        var pairs = StressPair.LoadAll(Places.Data("stress-pairs.tsv"), TrainingMonitor.Silent);
        var right = from pair in pairs
                    where pair.Style == SpeakingStyle.Angry
                    let classifier = StressClassifierTrainer.Train(pairs.FindAll(other => other.Speaker != pair.Speaker), [])
                    from isRight in new[]
                    {
                        classifier.LogLikelihoodRatio(pair.Neutral.Effort, pair.Style) < 0,
                        classifier.LogLikelihoodRatio(pair.Stressed.Effort, pair.Style) > 0,
                    }
                    select isRight ? 1.0 : 0;
        Assert.InRange(right.Average(), 0.85, 1);
    }

    [Fact]
    public void Training_recovers_a_pitch_ratio_that_was_put_in()
    {
        var higher = new Synthesizer().Speak("We are going down to two thousand feet now.", new() { Pitch = 1.5f, Rate = 0.8f });
        var styles = StyleTrainer.Train(
            [.. StyleSet.Stressed.Select(style => new StressPair(Reading.Of(Neutral), Reading.Of(higher), style, "one"))], []);
        Assert.Equal(1.5, Math.Exp(styles[SpeakingStyle.Loud].Pitch.Draw(200, new Random(0)).Average()), 0.06);
        Assert.Equal(
            1.25,
            Enumerable.Range(0, 50).Average(seed => styles[SpeakingStyle.Loud].VoicedStretch.Draw(RandomDraws.Numbered(seed))),
            0.08);
    }

    private static float[] Restyle(float[] samples, float intensity = 1) =>
        new Restyler(StyleSet.Learned, SpeakingStyle.Angry, seed: 1) { Intensity = intensity }.Restyle([samples]).ReadAll();
}
