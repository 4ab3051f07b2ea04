namespace Readback.Tests;

public class SpeechAnalysisTests
{
    [Theory]
    [InlineData(80)]
    [InlineData(125)]
    [InlineData(200)]
    [InlineData(400)]
    public void The_pitch_of_a_vowel_is_found_within_one_percent(int hertz) =>
        Assert.All(PitchTracker.Track(Vowel(hertz, 700)).Hertz[10..^10], found => Assert.Equal(hertz, found, 0.01 * hertz));

    [Fact]
    public void Noise_and_silence_have_no_pitch()
    {
        Assert.InRange(PitchTracker.Track(Noise(16000)).VoicedFrames, 0, 4);
        Assert.Equal(0, PitchTracker.Track(Silence(1)).VoicedFrames);
    }

    [Fact]
    public void The_envelope_has_the_signals_power_and_its_peak_at_the_formant()
    {
        var (vowel, envelope) = (Vowel(100, 1500), new float[EnvelopeAnalyzer.Bins]);
        new EnvelopeAnalyzer().Analyze(vowel, 4000, 100, envelope);
        Assert.Equal(1500, Array.IndexOf(envelope, envelope.Max()) * 8000.0 / (envelope.Length - 1), 50.0);
        Assert.Equal(Decibels.Level(vowel), Decibels.FromPower(MathF.Exp(EnvelopeAnalyzer.LogMeanPower(envelope))), 1f);
    }

    [Fact]
    public void A_flat_spectrum_has_evenly_spaced_lsps()
    {
        var (spectrum, lsp) = (new WarpedSpectrum(), new float[WarpedSpectrum.LspOrder]);
        spectrum.Set(new float[EnvelopeAnalyzer.Bins]);
        spectrum.WriteLsp(lsp);
        AssertClose(Enumerable.Range(1, 40).Select(i => MathF.PI * i / 41), lsp, 1e-3f);
    }

    [Fact]
    public void Aperiodicity_is_low_for_a_vowel_and_high_for_noise()
    {
        var (analyzer, shares) = (new BandAperiodicityAnalyzer(), new float[BandAperiodicityAnalyzer.Bands]);
        analyzer.Analyze(Vowel(100, 700), 4000, 100, shares);
        Assert.All(shares, share => Assert.InRange(MathF.Exp(share), 0, 0.02f));
        analyzer.Analyze(Noise(8000), 4000, 100, shares);
        Assert.All(shares, share => Assert.InRange(MathF.Exp(share), 0.6f, 1));
    }

    [Theory]
    [InlineData("voice-dev.tsv")]
    [InlineData("male-voice-dev.tsv")]
    public void A_copy_of_real_speech_is_no_noisier_and_no_cleaner(string manifest)
    {
        Needs.Recordings();
        var real = AudioReader.ReadAll(Manifest.Read(Places.Data(manifest))[1].Audio);
        var distance = new SpeechDistance(real, CopySynthesis.Copy(real, GlottalPulse.Impulse));
        Assert.InRange(distance.HarmonicityErrors(60, 500).Average(), -2, 2);
        Assert.InRange(distance.HarmonicityErrors(2000, 4000).Average(), -2, 2);
    }

    [Fact]
    public void A_learned_pulse_gives_back_the_shape_of_the_periods()
    {
        // Rosenberg's glottal flow opens slowly and closes fast, which no minimum-phase filter does.
        const int Period = 128, Opening = 56, Closing = 20;
        static float Flow(int i) => i < Opening
            ? (1 - MathF.Cos(MathF.PI * i / Opening)) / 2
            : MathF.Cos(MathF.PI / 2 * Math.Min(1, (float)(i - Opening) / Closing));
        float[] voice = [.. Enumerable.Range(0, 8000).Select(i => Flow((i + 1) % Period) - Flow(i % Period))];
        var pulse = GlottalPulseTrainer.Train([RecordedPhrase.Analyze([], [], voice, PitchTracker.Track(voice))]);
        double Likeness(GlottalPulse used) => new SpeechDistance(voice, CopySynthesis.Copy(voice, used)).PeriodSimilarity();
        Assert.InRange(Likeness(pulse), 0.93, 1);
        Assert.InRange(Likeness(GlottalPulse.Impulse), 0, 0.85);
    }

    [Theory]
    [InlineData(0.8f, 800)]
    [InlineData(1.2f, 1200)]
    public void A_formant_scale_moves_the_formant_and_not_the_pitch(float scale, int formant)
    {
        var vowel = Vowel(100, 1000);
        var analysis = RecordedPhrase.Analyze([], [], vowel, PitchTracker.Track(vowel));
        var copy = Render(new MixedExcitationVocoder(
            analysis.VocoderFrames, analysis.Pitch, GlottalPulse.Impulse, new Perturbation(analysis.Pitch.Frames), new Random(0))
        {
            Filter = new LspFilter { Grid = new FrequencyGrid(scale) },
        });
        Assert.Equal(100, PitchTracker.Track(copy).Median, 1f);
        Assert.Equal(formant, StrongestHarmonic(copy, 100));
    }

    [Fact]
    public void The_vocoder_gives_back_the_pitch_formant_and_level_that_were_analysed()
    {
        var vowel = Vowel(125, 1000);
        var copy = CopySynthesis.Copy(vowel, GlottalPulse.Impulse);
        Assert.Equal(125, PitchTracker.Track(copy).Median, 1f);
        Assert.Equal(1000, StrongestHarmonic(copy, 125));
        Assert.Equal(Decibels.Level(vowel), Decibels.Level(copy), 1.5f);
    }

    [Theory]
    [InlineData(2f, 1f, 1f, 1000)]
    [InlineData(0.8f, 1.5f, 1f, 1000)]
    [InlineData(1f, 1f, 1.25f, 1250)]
    public void Lp_psola_moves_f0_duration_and_formant_independently(
        float pitch, float stretch, float formantShift, int formant)
    {
        var vowel = Vowel(125, 1000);
        var track = PitchTracker.Track(vowel);
        var perturbation = new Perturbation(track.Frames) { FormantShift = formantShift };
        Array.Fill(perturbation.Pitch, pitch);
        Array.Fill(perturbation.Stretch, stretch);
        var edited = Render(new LpPsola(vowel, track, perturbation, new Random(0)));
        Assert.Equal(125 * pitch, PitchTracker.Track(edited).Median, 2f);
        Assert.Equal(stretch * vowel.Length, edited.Length, 300f);
        Assert.Equal(formant, StrongestHarmonic(edited, 125 * pitch), 1.0);
    }

    private static float[] Render(PitchSynchronousSynthesizer train) => [.. train.Render().SelectMany(block => block.ToArray())];

    private static double StrongestHarmonic(float[] samples, double pitch) =>
        Enumerable.Range(1, 20).Select(n => n * pitch).MaxBy(hertz => PowerAt(samples[2000..3600], hertz));
}
