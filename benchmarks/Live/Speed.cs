using System.Diagnostics;

namespace Readback.Benchmarks;

/// <summary>The work for each frame, the time to first audio, and how cost grows with the grammar.</summary>
internal static class Speed
{
    public static void Run()
    {
        float[] audio = [.. DevData.OrdersInNoise(12).Take(30).SelectMany(order => order.Samples)];
        SpeedTrials.Stages(DevData.Grammar("coffee"), audio[..(10 * Timing.SampleRate)]);
        Console.WriteLine($"\n{Sample.Heading}");
        foreach (var stage in SpeedTrials.Stages(DevData.Grammar("coffee"), audio))
            Console.WriteLine(stage);

        var phrases = new CockpitPhrases(new Random(3));
        string[] replies = [.. Enumerable.Range(0, 100).Select(_ => phrases.Next())];
        Console.WriteLine(SpeedTrials.FirstAudio("First audio, short replies", new Synthesizer(), replies));
        Console.WriteLine(SpeedTrials.FirstAudio("First audio, long sentences", new Synthesizer(), Intelligibility.Texts()));
        Console.WriteLine(
            SpeedTrials.FirstAudio(
                "First audio, short replies, unit selection", new Synthesizer(Intelligibility.UnitVoice()), replies));
        var flite = new Sample("Flite, short replies, a whole run of the program");
        foreach (var reply in replies[..30])
        {
            var start = Stopwatch.GetTimestamp();
            Subprocess.Run("flite", ["-voice", "slt", "-t", reply, "-o", "none"]).OrThrow();
            flite.AddSince(start);
        }

        Console.WriteLine(flite);
        Speaking(Intelligibility.Texts()[..30]);
        Scaling();
    }

    private static void Speaking(string[] texts)
    {
        Report.Table("Speaking", "CPU (% of a core)");
        Report.Row("Readback, parametric", $"{100 * CoreShare(new Synthesizer(), texts):F2}");
        Report.Row("Readback, unit selection", $"{100 * CoreShare(new Synthesizer(Intelligibility.UnitVoice()), texts):F2}");
        Report.Row("Flite, slt", $"{100 * PeerVoices.FliteCoreShare(texts):F2}");
    }

    private static double CoreShare(Synthesizer synthesizer, string[] texts)
    {
        var before = Process.GetCurrentProcess().TotalProcessorTime;
        var samples = texts.Sum(text => synthesizer.Speak(text).Length);
        return (Process.GetCurrentProcess().TotalProcessorTime - before) / Timing.Duration(samples);
    }

    /// <summary>Each phrase is three words from the read speech; the audio is read speech, which keeps the search busy.</summary>
    private static void Scaling()
    {
        var phrases = Manifest.Read(Places.Data("read-train.tsv")).SelectMany(row => row.Words.Chunk(3))
            .Select(words => string.Join(' ', words)).Distinct().ToList();
        var talk = Rejection.Talk()[..20];
        Report.Table("Phrases", "Graph states", "Compile (ms)", "CPU on unbroken talk (% of a core)", "Streams a core");
        foreach (var count in (int[])[10, 100, 1000, 10_000])
        {
            var start = Stopwatch.GetTimestamp();
            var grammar = Grammar.Parse($"public <phrase> = {string.Join(" | ", phrases.Take(count))};");
            var states = grammar.GraphFor(AcousticModel.English, null).States.Length;
            var compiling = Stopwatch.GetElapsedTime(start);

            start = Stopwatch.GetTimestamp();
            Array.ForEach(talk, test => new Evaluator(grammar, new RecognizerOptions()).Listen(test.Samples));
            var share = Stopwatch.GetElapsedTime(start).TotalHours / DevData.Hours(talk);
            Report.Row($"{count}", $"{states}", $"{compiling.TotalMilliseconds:F0}", $"{100 * share:F2}", $"{1 / share:F0}");
        }
    }
}
