using System.Diagnostics;
using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>How well a synthetic listener, PocketSphinx with its general English model, understands each voice.</summary>
internal static class Intelligibility
{
    public static string[] Texts() => [.. Manifest.Read(Places.Data("read-dev.tsv")).Select(row => row.Text)];

    /// <summary>The unit voice holds recordings, so it is built on first use and kept in the cache.</summary>
    public static Voice UnitVoice()
    {
        var path = Places.Cache("slt.units");
        if (!File.Exists(path))
            new VoiceTrainer(
                VoiceCorpus.Load([Places.Data("voice-train.tsv")], TrainingMonitor.Silent),
                TrainingMonitor.Silent).TrainUnits().Save(path);
        return Voice.Load(path);
    }

    public static void Run()
    {
        var texts = Texts();
        var (parametric, units) = (new Synthesizer(), new Synthesizer(UnitVoice()));
        Report.Table("Voice", "Word accuracy (%)", "Word errors (%)", "CPU (% of a core)");
        Row("Readback, parametric", Cores.Map(texts, text => parametric.Speak(text)), CoreShare(parametric, texts[..30]));
        Row("Readback, unit selection", Cores.Map(texts, text => units.Speak(text)), CoreShare(units, texts[..30]));
        Row("Festival, HTS slt", [.. Cores.Map([.. texts.Chunk(60)], PeerVoices.FestivalHts).SelectMany(part => part)], null);
        Row("Flite, slt", Cores.Map(texts, text => PeerVoices.Flite(text)), PeerVoices.FliteCoreShare(texts[..30]));

        // It is far behind, and what the listener cannot understand takes it longest, so a sample is enough.
        texts = [.. texts.Where((_, i) => i % 8 == 0)];
        Row($"eSpeak NG ({texts.Length} of the texts)", Cores.Map(texts, PeerVoices.ESpeak), null);

        void Row(string name, float[][] speeches, double? coreShare)
        {
            var scores = PocketSphinx.Listen(AsTests(texts, speeches));
            Report.Row(
                name,
                Report.WithInterval(scores),
                Report.Percent(1 - Score.Sum(scores).WordAccuracy!.Value),
                coreShare is null ? "" : $"{100 * coreShare:F2}");
        }
    }

    /// <summary>The neutral voice against the Lombard one, at equal power in engine noise.</summary>
    public static void RunInNoise()
    {
        const int Snr = 12;
        string[] texts = [.. Texts().Where(text => text.Length < 80).Take(40)];
        Report.Table($"{texts.Length} texts in engine noise at {Snr} dB", "Word accuracy (%)");
        foreach (var style in (SpeakingStyle[])[SpeakingStyle.Neutral, SpeakingStyle.Lombard])
        {
            var speeches = Cores.Map([.. texts.Index()], text =>
                new Synthesizer().Speak(text.Item, new SpeechOptions { Style = style, Seed = text.Index }));
            Report.Row(
                $"{style}", Report.WithInterval(
                    PocketSphinx.Listen(NoiseMixer.Mix(AsTests(texts, speeches), DevData.Engine, Snr, SnrMeasure.Mean))));
        }
    }

    /// <summary>Every voice gets the same level, and a fifth of a second of silence at each end.</summary>
    public static TestCase[] AsTests(string[] texts, float[][] speeches) => [.. texts.Zip(speeches, (text, speech) =>
    {
        TensorPrimitives.Multiply<float>(speech, Decibels.ToAmplitude(-26 - Decibels.Level(speech)), speech);
        return TestCase.Transcribed(
            text, [.. new float[Timing.Samples(0.2)], .. speech, .. new float[Timing.Samples(0.2)]], text);
    })];

    private static double CoreShare(Synthesizer synthesizer, string[] texts)
    {
        var before = Process.GetCurrentProcess().TotalProcessorTime;
        var samples = texts.Sum(text => synthesizer.Speak(text).Length);
        return (Process.GetCurrentProcess().TotalProcessorTime - before) / Timing.Duration(samples);
    }
}
