using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>How well an independent recogniser, PocketSphinx with its general English model, understands each voice.</summary>
internal static class Intelligibility
{
    public static string[] Texts() => [.. Manifest.Read(Places.Data("read-dev.tsv")).Select(row => row.Text)];

    /// <summary>The unit voice holds recordings, so it is built on first use and kept in the cache.</summary>
    public static Voice UnitVoice()
    {
        var path = Places.Cache("slt.units");
        if (!File.Exists(path))
        {
            var phrases = VoiceCorpus.Load([Places.Data("voice-train.tsv")], TrainingMonitor.Silent);
            new VoiceTrainer(phrases, TrainingMonitor.Silent).TrainUnits().Save(path);
        }

        return Voice.Load(path);
    }

    public static void Run()
    {
        var all = Texts();
        var (female, male, units) = (new Synthesizer(), new Synthesizer(Voice.Male), new Synthesizer(UnitVoice()));
        Report.Table("Voice", "Texts", "Word accuracy (%)", "Word errors (%)");
        Voiced("Readback, female", all, texts => Cores.Map(texts, text => female.Speak(text)));
        Voiced("Readback, male", all, texts => Cores.Map(texts, text => male.Speak(text)));
        Voiced("Readback, unit selection", all, texts => Cores.Map(texts, text => units.Speak(text)));
        Voiced("Festival, HTS slt", all, PeerVoices.FestivalHts);

        // What the recogniser cannot understand takes it longest, so the voices that are well behind get a sample.
        Voiced("Flite, slt", [.. all.Where((_, i) => i % 3 == 0)], texts => Cores.Map(texts, text => PeerVoices.Flite(text)));
        Voiced("eSpeak NG", [.. all.Where((_, i) => i % 12 == 0)], texts => Cores.Map(texts, PeerVoices.ESpeak));

        static void Voiced(string name, string[] texts, Func<string[], float[][]> speak) =>
            Row(name, AsTests(texts, speak(texts)));
    }

    /// <summary>The neutral voice against the Lombard one, at equal power in engine noise.</summary>
    public static void RunInNoise()
    {
        string[] texts = [.. Texts().Where((_, i) => i % 3 == 0)];
        Report.Table("Engine noise at 20 dB", "Texts", "Word accuracy (%)", "Word errors (%)");
        foreach (var style in (SpeakingStyle[])[SpeakingStyle.Neutral, SpeakingStyle.Lombard])
        {
            var speeches = Cores.Map([.. texts.Index()], text =>
                new Synthesizer().Speak(text.Item, new SpeechOptions { Style = style, Seed = text.Index }));
            Row($"{style}", NoisyTests.Mix(AsTests(texts, speeches), DevData.Engine, 20, SnrMeasure.Mean));
        }
    }

    /// <summary>Every voice gets the same level, and a fifth of a second of silence at each end.</summary>
    public static TestCase[] AsTests(string[] texts, float[][] speeches) => [.. texts.Zip(speeches, (text, speech) =>
    {
        TensorPrimitives.Multiply<float>(speech, Decibels.ToAmplitude(-26 - Decibels.Level(speech)), speech);
        return TestCase.Transcribed(
            text, [.. new float[Timing.Samples(0.2)], .. speech, .. new float[Timing.Samples(0.2)]], text);
    })];

    private static void Row(string name, TestCase[] tests)
    {
        var scores = PocketSphinx.Listen(tests);
        var errors = 1 - Score.Sum(scores).WordAccuracy!.Value;
        Report.Row(name, $"{tests.Length}", Report.WithInterval(scores), Report.Percent(errors));
    }
}
