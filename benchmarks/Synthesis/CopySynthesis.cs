namespace Readback.Benchmarks;

/// <summary>What the vocoder loses: unseen recordings are analysed and made again, with no model between but the pulse.</summary>
internal static class CopySynthesis
{
    private const int Sentences = 12;

    private static readonly (int Low, int High)[] Bands = [(60, 500), (500, 1000), (1000, 2000), (2000, 4000), (4000, 7000)];

    public static void Run()
    {
        Report.Table(
            "Speaker",
            "Multi-resolution distance (dB)",
            "Mel distance (dB)",
            "Likeness of periods",
            "Harmonic-to-noise error by band (dB)");
        Row("Female", "voice-dev.tsv", Voice.Female);
        Row("Male", "male-voice-dev.tsv", Voice.Male);
    }

    public static float[] Copy(float[] samples, GlottalPulse pulse)
    {
        samples = VoiceCorpus.WithoutRumble(samples);
        var analysis = RecordedPhrase.Analyze([], [], samples, PitchTracker.Track(samples));
        var vocoder = new MixedExcitationVocoder(
            analysis.VocoderFrames, analysis.Pitch, pulse, new Perturbation(analysis.Pitch.Frames), new Random(0));
        return [.. vocoder.Render().SelectMany(block => block.ToArray())];
    }

    private static void Row(string name, string manifest, Voice voice)
    {
        var distances = Manifest.Read(Places.Data(manifest)).Take(Sentences).Select(row => AudioReader.ReadAll(row.Audio))
            .Select(real => new SpeechDistance(real, Copy(real, ((ParametricVoice)voice).Models.Pulse))).ToList();
        var harmonicity = Bands.Select(band => distances.SelectMany(one => one.HarmonicityErrors(band.Low, band.High)).Average());
        Report.Row(
            name,
            $"{distances.Average(one => one.MultiResolution()):F2}",
            $"{distances.Average(one => one.Mel()):F2}",
            $"{distances.Average(one => one.PeriodSimilarity()):F2}",
            string.Join(", ", harmonicity.Select(error => $"{error:F1}")));
    }
}
