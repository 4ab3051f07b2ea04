namespace Readback.Benchmarks;

/// <summary>What a profile does for speakers with an accent. Each is tested on recordings that it was not made from.</summary>
internal static class SpeakerTrials
{
    private const int EachDigit = 5;
    private const int Sentences = 12;

    public static void Run()
    {
        var digits = DevData.Grammar("digits");
        var speakers = DevData.BySpeaker("digits-dev.tsv")
            .Select(all => Split(all, all.GroupBy(test => test.Truth.Text).SelectMany(same => same.Take(EachDigit)))).ToArray();
        Report.Table("Word errors (%)", "Words", "No profile", "Profile", "In noise: no profile", "Profile");
        Row("Digits: 50, transcribed", digits, speakers, isTranscribed: true);
        Row("Digits: 50, with only `--grammar`", digits, speakers, isTranscribed: false, known: digits);
        Row("Digits: 50, with nothing", digits, speakers, isTranscribed: false);

        var learners = DevData.BySpeaker("accent-dev.tsv");
        var loop = DevData.WordLoop(learners.SelectMany(all => all).Select(test => test.Truth.Text));
        Speaker[] readers = [.. learners.Select(all => Split(all, all.Take(Sentences)))];
        Row($"Learners: {Sentences} sentences, transcribed", loop, readers, isTranscribed: true);
    }

    private static Speaker Split(TestCase[] all, IEnumerable<TestCase> enrolled) => new([.. enrolled], [.. all.Except(enrolled)]);

    private static void Row(string name, Grammar grammar, Speaker[] speakers, bool isTranscribed, Grammar? known = null)
    {
        var adapter = new SpeakerAdapter(
            new SupervisionBuilder(AcousticModel.English) { Grammar = known }, TrainingMonitor.Silent);
        var profiles = Array.ConvertAll(speakers, speaker => adapter.Adapt([.. speaker.Enrolled.Select(SampleOf)]));
        Score[] scores =
        [
            .. from isNoisy in (bool[])[false, true]
               from isAdapted in (bool[])[false, true]
               select Score.Sum(
                   speakers.Zip(profiles, (speaker, profile) => Test(speaker.Tests, isNoisy, isAdapted ? profile : null))),
        ];
        Report.Row([name, $"{scores[0].Words}", .. scores.Select(score => Report.Percent(1 - score.WordAccuracy!.Value))]);

        SpeechSample SampleOf(TestCase test) => new(test.Name, test.Samples, isTranscribed ? [test.Truth.Text] : []);

        Score Test(TestCase[] tests, bool isNoisy, SpeakerProfile? profile) =>
            new Evaluator(grammar, new RecognizerOptions { Profile = profile })
                .Run(isNoisy ? NoisyTests.Mix(tests, DevData.Noises, 10, SnrMeasure.Mean) : tests);
    }

    private sealed record Speaker(TestCase[] Enrolled, TestCase[] Tests);
}
