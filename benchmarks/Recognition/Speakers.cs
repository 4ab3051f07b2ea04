using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>Every kind of speaker and place that the development data has, or can be made to sound like.</summary>
internal static class Speakers
{
    private static readonly string[] ShortWords = ["yes", "no", "stop", "go", "up"];

    public static string[] CommandWords() =>
        [.. Manifest.Read(Places.Data("commands-train.tsv")).Select(row => row.Text).Distinct().Order(StringComparer.Ordinal)];

    public static TestCase[] OrdersOverTalk()
    {
        float[][] talkers = [.. Rejection.Talk().Chunk(6).Select(some => some.SelectMany(test => test.Samples).ToArray())];
        return NoisyTests.Mix(DevData.Orders, talkers, 12, SnrMeasure.Peak);
    }

    public static void Run()
    {
        var (coffee, rooms) = (DevData.Jsgf("coffee"), DevData.Rooms());
        Report.Table("Right (%)", "Count", "By default", "Accepted or not");

        var inRooms = DevData.Orders.With((x, i) => Robustness.Reverberate(x, rooms[i % rooms.Length]));
        Row(
            "Orders in rooms, with noise at 18 dB",
            GrammarTest.All(NoisyTests.Mix(inRooms, DevData.Noises, 18, SnrMeasure.Peak), coffee));
        Row("Orders while someone else talks, 12 dB down", GrammarTest.All(OrdersOverTalk(), coffee));
        Row(
            "Orders in a generated jet's noise at 6 dB",
            GrammarTest.All(NoisyTests.Mix(DevData.Orders, DevData.Engine, 6, SnrMeasure.Peak), coffee));
        Row(
            "Children's sentences, each with a slot of 20 words",
            NearMisses.SentencesWithSlot(DevData.Load("children-dev.tsv"), true));
        Row(
            "Adults' sentences of that kind, on their own microphones",
            NearMisses.SentencesWithSlot(DevData.Load("crowd-dev.tsv"), true));
        Row("Learners' sentences of that kind", NearMisses.SentencesWithSlot(DevData.Load("accent-dev.tsv"), true));

        var words = DevData.Load("commands-dev.tsv");
        Row("One of 35 single words", GrammarTest.All(words, OneOf(CommandWords())));
        TestCase[] few = [.. words.Concat(DevData.Load("words-dev.tsv")).Where(test => ShortWords.Contains(test.Truth.Text))];
        Row(
            "Five short words in the telephone band",
            GrammarTest.All(few.With((x, _) => Robustness.Telephone(x)), OneOf(ShortWords)));
        Row(
            "The same, restyled as angry and clipped (synthetic)",
            GrammarTest.All(
                few.With((x, i) => Robustness.Telephone(Robustness.Clip(Robustness.Angry(x, i)))), OneOf(ShortWords)));

        var wake = DevData.Load("wake-dev.tsv");
        Row("Wake phrases, quiet", GrammarTest.All(wake, Rejection.WakePhrases));
        Row(
            "Wake phrases in noise at 10 dB",
            GrammarTest.All(NoisyTests.Mix(wake, DevData.Noises, 10, SnrMeasure.Peak), Rejection.WakePhrases));

        Row("Odd names and call signs from a list (synthetic)", OddNames());

        var sentences = Rejection.Sentences();
        Row(
            $"One of {sentences.Length} sentences, over a simulated radio",
            GrammarTest.All(sentences.With(OverRadio), OneOf(sentences.Select(test => test.Truth.Text))));
    }

    public static string OneOf(IEnumerable<string> phrases) => $"public <phrase> = {string.Join(" | ", phrases)};";

    /// <summary>
    /// A quarter faster, from a noisy cockpit, overdriven, with hiss at 12 dB, in 300 to 3,000 Hz, and keyed at the first sound.
    /// </summary>
    public static float[] OverRadio(float[] samples, int seed)
    {
        var random = new Random(seed);
        var audio = NoiseMixer.Mix(
            Wsola.Stretch(samples[SpeedTrials.Audible(samples)], 1.25), DevData.Engine[0], 15, SnrMeasure.Mean, random);
        Biquad.HighPass(400).Apply(audio);
        TensorPrimitives.Multiply<float>(SyntheticNoise.Normalized(audio), 1.2f, audio);
        TensorPrimitives.Tanh<float>(audio, audio);
        audio = NoiseMixer.Mix(audio, SyntheticNoise.White(random, audio.Length), 12, SnrMeasure.Mean, random);
        Biquad.HighPass(300).Apply(audio);
        audio = Resampler.Convert(Resampler.Convert(audio, Timing.SampleRate, 6400), 6400, Timing.SampleRate);
        return [.. new float[Timing.Samples(0.2)], .. audio, .. new float[Timing.Samples(0.6)]];
    }

    /// <summary>Some are in the dictionary and some are not, and a language model expects none of them.</summary>
    private static GrammarTest[] OddNames()
    {
        string[] names =
        [
            "wumpus", "maverick", "harpoon", "sidewinder", "amraam", "texaco", "uzi", "enfield", "pontiac", "chevy", "overlord",
            "darkstar", "kobuleti", "batumi", "senaki", "anapa", "zaphod", "frodo", "krypton", "gimli", "vandal", "ragnar",
            "mongoose", "tiberius", "quasar", "jester", "snipe", "hornet", "bogey", "flanker",
        ];
        var jsgf = $"public <call> = (select | contact | track) ({string.Join(" | ", names)}) {{name}};";
        string[] voices = ["rms", "awb", "kal16"], verbs = ["select", "contact", "track"];
        (string Text, string Voice)[] spoken =
            [.. from voice in voices.Index() from name in names.Index()
                select ($"{verbs[(name.Index + voice.Index) % verbs.Length]} {name.Item}", voice.Item)];
        var tests = Cores.Map(
            spoken, one =>
                TestCase.Transcribed(one.Text, CockpitAccuracy.Padded(PeerVoices.Flite(one.Text, one.Voice)), one.Text));
        return GrammarTest.All([.. tests, .. NoisyTests.Mix(tests, DevData.Engine, 15, SnrMeasure.Mean)], jsgf);
    }

    private static void Row(string name, GrammarTest[] tests)
    {
        var heard = GrammarTest.Listen(tests);
        Report.Row(
            name,
            $"{tests.Length}",
            Report.Percent(heard.Average(one => one.IsRight ? 1 : 0)),
            Report.Percent(heard.Average(one => one.Results.Exists(one.IsRightResult) ? 1 : 0)));
    }
}
