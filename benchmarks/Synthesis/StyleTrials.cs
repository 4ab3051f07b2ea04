using System.Numerics;
using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>Restyling and the stress classifier, with each speaker left out of training in turn.</summary>
internal static class StyleTrials
{
    public static void Run()
    {
        var pairs = StressPair.LoadAll(Places.Data("stress-pairs.tsv"), TrainingMonitor.Silent);
        var voices = StyleTrainer.SampleVoices(
            [Places.Data("read-train.tsv"), Places.Data("an4-train.tsv")], TrainingMonitor.Silent);
        var trials = pairs.GroupBy(pair => pair.Speaker).SelectMany(speaker =>
        {
            var styles = StyleTrainer.Train(pairs.FindAll(pair => pair.Speaker != speaker.Key), voices);
            return Cores.Map([.. speaker.Index()], item =>
                new Trial(
                    item.Item,
                    styles.Classifier,
                    Restyle(styles, item.Item, item.Index, 1),
                    Restyle(styles, item.Item, item.Index, Restyler.MaxDraws)));
        }).ToLookup(trial => trial.Pair.Style);

        Report.Table("Style", "Pairs", "Speakers", "Pitch ratio, real", "restyled", "Gain at 1 to 4 kHz (dB), real", "restyled");
        foreach (var style in trials)
        {
            Report.Row(
                $"{style.Key}", $"{style.Count()}", $"{style.DistinctBy(trial => trial.Pair.Speaker).Count()}",
                $"{style.Average(trial => trial.Pair.Stressed.Pitch.Median / trial.Pair.Neutral.Pitch.Median):F2}",
                $"{style.Average(trial => trial.Redrawn.Pitch.Median / trial.Pair.Neutral.Pitch.Median):F2}",
                $"{style.Average(trial => Balance(trial.Pair.Stressed) - Balance(trial.Pair.Neutral)):F1}",
                $"{style.Average(trial => Balance(trial.Redrawn) - Balance(trial.Pair.Neutral)):F1}");
        }

        Report.Table(
            "Taken for the style, against neutral (%)",
            "Real neutral",
            "Real stressed",
            "Restyled",
            "With redraws",
            "Real stressed, among all four");
        foreach (var style in trials)
        {
            Func<Trial, Reading>[] kinds =
            [
                trial => trial.Pair.Neutral, trial => trial.Pair.Stressed, trial => trial.Once, trial => trial.Redrawn,
            ];
            Report.Row(
            [
                $"{style.Key}",
                .. kinds.Select(kind =>
                    Share(style, trial => kind(trial).Effort is { } effort
                        && trial.Classifier.LogLikelihoodRatio(effort, style.Key) > 0)),
                Share(style, trial => trial.Classifier.Classify(trial.Pair.Stressed.Effort!) == style.Key),
            ]);
        }

        Report.Table("Unseen English speech", "Recordings", "Called neutral (%)");
        foreach (var name in (string[])["read-dev", "an4-dev", "accent-dev", "words-dev"])
        {
            var english = StyleTrainer.SampleVoices([Places.Data($"{name}.tsv")], TrainingMonitor.Silent);
            Report.Row(
                name,
                $"{english.Count}",
                Share(english, effort => StyleSet.Learned.Classifier.Classify(effort) == SpeakingStyle.Neutral));
        }
    }

    private static string Share<T>(IEnumerable<T> items, Func<T, bool> holds) =>
        Report.Percent(items.Average(item => holds(item) ? 1 : 0));

    private static Reading Restyle(StyleSet styles, StressPair pair, int seed, int draws) =>
        Reading.Of(new Restyler(styles, pair.Style, seed) { Draws = draws }.Restyle(pair.Neutral.Samples).Samples);

    /// <summary>The energy from 1 to 4 kHz over that below, from one transform of the whole recording.</summary>
    private static float Balance(Reading reading)
    {
        var fft = new RealFft((int)BitOperations.RoundUpToPowerOf2((uint)reading.Samples.Length));
        var power = new float[fft.Bins];
        fft.Forward(reading.Samples);
        fft.Power(power);
        return Decibels.FromPower(Between(1000, 4000) / Between(50, 1000));

        float Between(long low, long high) => TensorPrimitives.Sum<float>(
            power.AsSpan((int)(low * fft.Size / Timing.SampleRate)..(int)(high * fft.Size / Timing.SampleRate)));
    }

    private sealed record Trial(StressPair Pair, StressClassifier Classifier, Reading Once, Reading Redrawn);
}
