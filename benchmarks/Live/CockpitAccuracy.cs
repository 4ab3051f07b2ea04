using Readback.Cockpit;

namespace Readback.Benchmarks;

/// <summary>
/// Synthetic cockpit commands in engine noise, in voices that the model was not trained on; and talk that is none.
/// </summary>
internal static class CockpitAccuracy
{
    private const int Commands = 200;
    private const int SplicedEvery = 4;

    /// <summary>Flite's other voice, slt, is a speaker whom the model has heard.</summary>
    private static readonly string[] Voices = ["awb", "rms", "kal16"];

    private static readonly string[] SmallTalk =
    [
        "nice weather up here today", "did you see the game last night", "i could use a cup of coffee",
        "we should be home by seven", "my brother is heading to the coast", "the gear on my bicycle is broken",
        "turn the music down a little", "look at those lights", "how is your family doing",
        "that was a smooth landing yesterday", "what time is it", "i need to check my messages later",
        "the speed of this thing is amazing", "can you pass me the map", "we climbed a mountain last summer",
        "okay", "thank you", "hello there",
    ];

    public static Grammar Grammar() => Decoding.Grammar.Parse(Resources.ReadText("cockpit.gram"));

    public static float[] Padded(float[] speech) =>
        [.. new float[Timing.SampleRate / 2], .. speech, .. new float[Timing.SampleRate]];

    public static void Run()
    {
        var grammar = Grammar();
        var evaluator = new Evaluator(grammar, new RecognizerOptions());
        var phrases = new CockpitPhrases(new Random(1));
        var digits = DevData.Load("digits-dev.tsv").ToLookup(digit => digit.Truth.Text);
        string[] texts = [.. Enumerable.Range(0, Commands).Select(_ => phrases.Next())];
        var trials = Cores.Map([.. texts.Index()], item =>
        {
            var (i, text) = item;
            var isSpliced = i % SplicedEvery == 0 && text.Split(' ').Any(digits.Contains);
            var speech = isSpliced
                ? Splice(text, Voices[i % Voices.Length], digits, new Random(i))
                : PeerVoices.Flite(text, Voices[i % Voices.Length]);
            var meaning = grammar.Interpret(text.Split(' '))!;
            var answers = Evaluator.Accepted(evaluator.Listen(InEngine(speech, i)));
            var isRight = new TestCase(text, [], new Answer("", meaning.Intent, meaning.Slots)).Judge(answers).Right;
            if (isRight == 0)
                Console.Error.WriteLine(
                    $"{text} ({Voices[i % Voices.Length]}) -> {string.Join(" / ", answers.Select(answer => answer.Text))}");
            return (isSpliced, isRight);
        });

        Report.Table("Synthetic commands in engine noise at 15 dB", "Count", "Right (%)");
        Row("All", trials.Select(trial => trial.isRight));
        Row("Flite alone", from trial in trials where !trial.isSpliced select trial.isRight);
        Row("With real digits spliced in", from trial in trials where trial.isSpliced select trial.isRight);

        Report.Table("No commands", "Recordings", "Accepted", "Moved a control");
        Stray(
            "Synthetic small talk in engine noise",
            Cores.Map([.. from text in SmallTalk from voice in Voices select (text, voice)], item =>
                InEngine(PeerVoices.Flite(item.text, item.voice), item.text.Length)));
        Stray("Real read speech", [.. Rejection.Talk().Select(test => test.Samples)]);

        static void Row(string name, IEnumerable<int> rights) =>
            Report.Row(name, $"{rights.Count()}", Report.Percent(rights.Average()));

        void Stray(string name, float[][] recordings)
        {
            var accepted = Cores.Map(recordings, evaluator.Listen)
                .SelectMany(results => results).Where(result => result.IsAccepted).ToList();
            accepted.ForEach(result => Console.Error.WriteLine($"stray: {result.Text} {result.Confidence:F2}"));
            Report.Row(name, $"{recordings.Length}", $"{accepted.Count}", $"{accepted.Count(MovesAControl)}");
        }
    }

    private static bool MovesAControl(VoiceCommand command)
    {
        var aircraft = new Aircraft();
        new Copilot(aircraft, TimeProvider.System).Answer(Order.Of(command));
        return aircraft.Controls != new Controls();
    }

    /// <summary>The ratio is that of the speech itself, without the silence around it.</summary>
    private static float[] InEngine(float[] speech, int seed)
    {
        var padded = Padded(speech[SpeedTrials.Audible(speech)]);
        var dilution = Decibels.Level(speech.AsSpan(SpeedTrials.Audible(speech))) - Decibels.Level(padded);
        return NoiseMixer.Mix(padded, DevData.Engine[0], 15 - dilution, SnrMeasure.Mean, new Random(seed));
    }

    /// <summary>Real people's digits take the place of Flite's, at the same level.</summary>
    private static float[] Splice(string text, string voice, ILookup<string, TestCase> digits, Random random)
    {
        var runs = new List<string>();
        foreach (var word in text.Split(' '))
        {
            if (runs is [.., var last] && !digits.Contains(last) && !digits.Contains(word))
                runs[^1] += $" {word}";
            else
                runs.Add(word);
        }

        var parts = runs.Select(
            run => digits.Contains(run) ? random.Pick([.. digits[run]]).Samples : PeerVoices.Flite(run, voice));
        return [.. parts.SelectMany(part => Levelled(part).Concat(new float[Timing.Samples(0.04)]))];

        static IEnumerable<float> Levelled(float[] part) =>
            SyntheticNoise.Normalized(part[SpeedTrials.Audible(part)]).Select(sample => 0.05f * sample);
    }
}
