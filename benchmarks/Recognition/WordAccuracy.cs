namespace Readback.Benchmarks;

/// <summary>Single words and digit strings, beside PocketSphinx.</summary>
internal static class WordAccuracy
{
    public static int[] DigitLevels { get; } = [20, 15, 10, 5, 0];

    public static TestCase[] DigitsInNoise(TestCase[] strings, int snr) =>
        NoisyTests.Mix(strings, DevData.Noises, snr, SnrMeasure.Mean, turn: snr / 5);

    public static void Run()
    {
        Contender[] contenders = [Contender.Default, Contender.Peer];
        Report.Table(["Right (%)", "Words", .. contenders.Select(contender => contender.Name)]);
        var words = DevData.Load("words-dev.tsv");
        Report.Row(
        [
            "Single words",
            $"{words.Length}",
            .. contenders.Select(contender => Report.Percent(contender.Run("words", words).Total.Accuracy)),
        ]);
        foreach (var (band, strings) in new[]
        {
            ("wide", DevData.WideDigitStrings()),
            ("telephone", DevData.TelephoneDigitStrings()),
        })
        {
            Row($"Digit strings, {band} band, clean", strings);
            Row($"Digit strings, {band} band, 20 to 0 dB", [.. DigitLevels.SelectMany(level => DigitsInNoise(strings, level))]);
        }

        void Row(string name, TestCase[] tests) => Report.Row(
            [
                name,
                $"{tests.Sum(test => Spelling.WordsOf(test.Truth.Text).Length)}",
                .. contenders.Select(contender => Report.WithInterval(contender.Run("digits", tests).Scores)),
            ]);
    }
}
