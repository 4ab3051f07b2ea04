using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>
/// How well two independent recognisers understand each voice: PocketSphinx with its general English model, which favours voices
/// like those that it learned from, and Moonshine Tiny.
/// </summary>
internal static class Intelligibility
{
    private const int JetSnr = 5;

    public static string[] Texts() => [.. Manifest.Read(Places.Data("read-dev.tsv")).Select(row => row.Text)];

    /// <summary>The unit voice holds recordings, so it is built on first use and kept in the cache.</summary>
    public static Voice UnitVoice()
    {
        var path = Places.Cache("slt.units");
        if (!File.Exists(path))
        {
            var phrases = VoiceCorpus.Load([Places.Data("voice-train.tsv")], TrainingMonitor.Silent);
            var trainer = new VoiceTrainer(phrases, TrainingMonitor.Silent);
            trainer.TrainUnits(trainer.TrainParametric().Models).Save(path);
        }

        return Voice.Load(path);
    }

    public static void Run()
    {
        Report.Table("Word errors (%)", "PocketSphinx, in quiet", "Moonshine, in quiet", $"Moonshine, in a jet at {JetSnr} dB");
        Row("Readback, female", Speak(Voice.Female));
        Row("Readback, male", Speak(Voice.Male));
        var units = (UnitVoice)UnitVoice();
        Row("Readback, unit selection", Speak(units));

        var chosen = Sample().SelectMany(text => new Synthesizer(units).Analyze(text, new())).Where(one => one.Words.Length > 0)
            .SelectMany(phrase => units.Selector.Select(FullContextLabel.Of(phrase))[1..^1]);
        Console.WriteLine($"\nPhones from recordings (%): {Report.Percent(chosen.Average(unit => unit is null ? 0 : 1))}");
    }

    public static void RunPeers()
    {
        Report.Table("Word errors (%)", "PocketSphinx, in quiet", "Moonshine, in quiet", $"Moonshine, in a jet at {JetSnr} dB");
        Row("Festival, HTS slt", AsTests(Sample(), PeerVoices.FestivalHts(Sample())));
        Row("Flite, slt", AsTests(Sample(), Cores.Map(Sample(), text => PeerVoices.Flite(text))));
    }

    /// <summary>The neutral style against the Lombard one, at equal power.</summary>
    public static void RunInNoise()
    {
        Report.Table($"Word errors by Moonshine (%), in a jet at {JetSnr} dB", "Neutral", "Lombard");
        foreach (var (name, voice) in new[] { ("Female", Voice.Female), ("Male", Voice.Male) })
            Report.Row(name, ByMoonshine(InJet(Speak(voice))), ByMoonshine(InJet(Speak(voice, SpeakingStyle.Lombard))));
    }

    /// <summary>Every voice gets the same level, and a fifth of a second of silence at each end.</summary>
    public static TestCase[] AsTests(string[] texts, float[][] speeches) => [.. texts.Zip(speeches, (text, speech) =>
    {
        TensorPrimitives.Multiply<float>(speech, Decibels.ToAmplitude(-26 - Decibels.Level(speech)), speech);
        return TestCase.Transcribed(
            text, [.. new float[Timing.Samples(0.2)], .. speech, .. new float[Timing.Samples(0.2)]], text);
    })];

    private static string[] Sample() => [.. Texts().Where((_, i) => i % 3 == 0)];

    private static TestCase[] Speak(Voice voice, SpeakingStyle style = SpeakingStyle.Neutral) => AsTests(
        Sample(),
        Cores.Map(
            [.. Sample().Index()], text => new Synthesizer(voice).Speak(text.Item, new() { Style = style, Seed = text.Index })));

    private static TestCase[] InJet(TestCase[] tests) => NoisyTests.Mix(tests, DevData.Engine, JetSnr, SnrMeasure.Mean);

    private static void Row(string name, TestCase[] tests) =>
        Report.Row(name, Report.WordErrors(PocketSphinx.Listen(tests)), ByMoonshine(tests), ByMoonshine(InJet(tests)));

    private static string ByMoonshine(TestCase[] tests) => Report.WordErrors(
        Cores.Map(tests, test => test.Judge([test.Truth with { Text = DevData.Moonshine.Transcribe(test.Samples) }])));
}
