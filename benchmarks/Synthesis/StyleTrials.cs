using System.Numerics;
using System.Numerics.Tensors;

namespace Readback.Benchmarks;

/// <summary>Restyling and the stress classifier, with each speaker left out of training in turn.</summary>
internal static class StyleTrials
{
    public static void Run()
    {
        var (pairs, voices) = Load();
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

        Report.Table("Taken for the style, against neutral (%)", "Real neutral", "Real stressed", "Restyled", "With redraws");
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
            ]);
        }
    }

    /// <summary>What <c>readback stress</c> says of speakers that it has not heard.</summary>
    public static void RunClassifier()
    {
        var (pairs, voices) = Load();
        Report.Table("Speech", "Recordings", "Right and sure (%)", "Unsure (%)", "Wrong and sure (%)", "Best guess right (%)");
        foreach (var style in pairs.GroupBy(pair => pair.Style))
            Row($"{style.Key}", style.Key, [.. style.Select(pair => Without(pair).Classify(pair.Stressed.Effort!))]);
        Row("Their neutral", SpeakingStyle.Neutral, pairs.ConvertAll(pair => Without(pair).Classify(pair.Neutral.Effort!)));
        foreach (var name in (string[])["read-dev", "an4-dev", "accent-dev", "words-dev"])
        {
            var english = StyleTrainer.SampleVoices([Places.Data($"{name}.tsv")], TrainingMonitor.Silent);
            Row(name, SpeakingStyle.Neutral, english.ConvertAll(StyleSet.Learned.Classifier.Classify));
        }

        StressClassifier Without(StressPair tested) =>
            StressClassifierTrainer.Train(pairs.FindAll(pair => pair.Speaker != tested.Speaker), voices);

        static void Row(string name, SpeakingStyle truth, List<StressVerdict> verdicts) => Report.Row(
            name,
            $"{verdicts.Count}",
            Share(verdicts, verdict => verdict.IsSure && verdict.Style == truth),
            Share(verdicts, verdict => !verdict.IsSure),
            Share(verdicts, verdict => verdict.IsSure && verdict.Style != truth),
            Share(verdicts, verdict => verdict.Style == truth));
    }

    private static (List<StressPair> Pairs, List<float[]> OtherVoices) Load() => (
        StressPair.LoadAll(Places.Data("stress-pairs.tsv"), TrainingMonitor.Silent),
        StyleTrainer.SampleVoices([Places.Data("read-train.tsv"), Places.Data("an4-train.tsv")], TrainingMonitor.Silent));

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
