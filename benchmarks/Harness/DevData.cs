using Readback.Moonshine;

namespace Readback.Benchmarks;

/// <summary>The development speech and noise, none of which the model was trained on.</summary>
internal static class DevData
{
    /// <summary>Training uses the rooms before this one.</summary>
    public const int FirstUnseenRoom = 40;

    private static readonly Lazy<TestCase[]> OrderTests = new(() => Load("coffee-dev.jsonl"));
    private static readonly Lazy<float[][]> Recorded = new(() => Folder("noise/dev", 0));
    private static readonly Lazy<MoonshineRescorer> Loaded = new(() => MoonshineRescorer.Load(Places.Rescorer));

    /// <summary>
    /// The defaults, with the model that READBACK_MODEL names, and with the rescorer if READBACK_RESCORER is 1.
    /// </summary>
    public static RecognizerOptions Options { get; } = new()
    {
        Model = Environment.GetEnvironmentVariable("READBACK_MODEL") is { } path ? AcousticModel.Load(path) : null,
        Rescorer = Environment.GetEnvironmentVariable("READBACK_RESCORER") == "1" ? Moonshine : null,
    };

    /// <summary>
    /// The arguments that have the tool listen for coffee orders, with the rescorer if <see cref="Options"/> has it.
    /// </summary>
    public static string[] ToolArguments => ToolArgumentsFor(isRescored: Options.Rescorer is not null);

    public static MoonshineRescorer Moonshine => Loaded.Value;

    public static TestCase[] Orders => OrderTests.Value;

    public static float[][] Noises => Recorded.Value;

    /// <summary>Generated: steady broadband engine noise.</summary>
    public static float[][] Engine { get; } = [SyntheticNoise.Jet(new Random(7), 60 * Timing.SampleRate)];

    public static float[][] Rooms() => [.. Folder("rooms", FirstUnseenRoom).Select(Training.Rooms.FromDirectSound)];

    public static string[] ToolArgumentsFor(bool isRescored) =>
        ["--grammar", Places.GrammarFile("coffee"), "--rescorer", isRescored ? Places.Rescorer : "none"];

    public static Grammar Grammar(string name) => Decoding.Grammar.Load(Places.GrammarFile(name));

    public static string Jsgf(string name) => File.ReadAllText(Places.GrammarFile(name));

    /// <summary>Any of the words of some texts, in any order.</summary>
    public static Grammar WordLoop(IEnumerable<string> texts) =>
        Decoding.Grammar.Parse($"public <words> = ({string.Join(" | ", texts.SelectMany(Spelling.WordsOf).Distinct())})+;");

    public static TestCase[] Load(string manifest) => TestCase.LoadAll(Places.Data(manifest), error => throw error);

    /// <summary>Some recordings from all over a manifest. Decoding is slow, so the others are not read.</summary>
    public static TestCase[] Some(string manifest, int count)
    {
        var rows = Manifest.Read(Places.Data(manifest)).ToArray();
        return Cores.Map(
            [.. Enumerable.Range(0, count).Select(i => rows[i * rows.Length / count])],
            row => TestCase.Transcribed(row.Audio, AudioReader.ReadAll(row.Audio), row.Text));
    }

    public static TestCase[] OrdersInNoise(int snr) => NoisyTests.Mix(Orders, Noises, snr, SnrMeasure.Peak, turn: snr / 3);

    /// <summary>Single telephone-band digits of one speaker at a time, joined into strings of four with short gaps.</summary>
    public static TestCase[] TelephoneDigitStrings()
    {
        var random = new Random(1);
        return
        [
            .. BySpeaker("digits-dev.tsv").SelectMany(speaker => speaker.OrderBy(_ => random.Next()).Chunk(4))
                .Select(digits => Splice(digits, random)),
        ];
    }

    public static TestCase[][] BySpeaker(string manifest) =>
    [
        .. Load(manifest).Zip(Manifest.Read(Places.Data(manifest)))
            .GroupBy(pair => pair.Second.Speaker, pair => pair.First, (_, tests) => tests.ToArray()),
    ];

    /// <summary>The AN4 utterances that are nothing but digits.</summary>
    public static TestCase[] WideDigitStrings()
    {
        var digits = Grammar("digits");
        return [.. Load("an4-dev.tsv").Where(test => digits.Interpret(test.Truth.Text.Split(' ')) is not null)];
    }

    public static TestCase Splice(TestCase[] parts, Random random) => TestCase.Transcribed(
        parts[0].Name,
        [
            .. new float[Timing.Samples(0.3)],
            .. parts.SelectMany(part => part.Samples.Concat(new float[Timing.Samples(random.Between(0.02, 0.15))])),
            .. new float[Timing.Samples(0.2)],
        ],
        string.Join(' ', parts.Select(part => part.Truth.Text)));

    public static double Hours(IEnumerable<TestCase> tests) => tests.Sum(test => Timing.Duration(test.Samples.Length).TotalHours);

    public static TestCase[] With(this IReadOnlyList<TestCase> tests, Func<float[], int, float[]> change) =>
        Cores.Map([.. tests.Index()], test => test.Item with { Samples = change([.. test.Item.Samples], test.Index) });

    public static IEnumerable<string> Files(string folder) =>
        Directory.GetFiles(Places.Data(folder)).Order(StringComparer.Ordinal);

    private static float[][] Folder(string name, int skip) => Cores.Map([.. Files(name).Skip(skip)], AudioReader.ReadAll);
}
