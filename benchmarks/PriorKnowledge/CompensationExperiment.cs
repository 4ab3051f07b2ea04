using System.Diagnostics;
using Hearing = System.Func<Readback.Benchmarks.Spectra, System.Collections.Generic.IEnumerable<Readback.Decoding.ISenoneScorer>>;

namespace Readback.Benchmarks;

/// <summary>
/// Compares the survey's ways of compensating with prior knowledge on AN4, as a loop of its words. All learn from the
/// same clean and noisy copies of its training set, and see a whole recording at once.
/// </summary>
internal sealed class CompensationExperiment
{
    private const int Senones = 300;
    private const int Components = 4;
    private const int NoisyCopies = 2;

    private static readonly string[] KnownNoises = ["coffee-shop", "inside-a-train", "traffic", "washing-machine"];
    private static readonly int[] TrainingLevels = [20, 10, 0];

    private readonly SmallTask task;
    private readonly float[][] trainingNoises;
    private readonly StereoPair[] pairs;
    private readonly TestCase[][] conditions;

    private CompensationExperiment()
    {
        var (rows, tests) = (Manifest.Read(Places.Data("an4-train.tsv")), DevData.Load("an4-dev.tsv"));
        task = new SmallTask(rows, Senones, DevData.WordLoop(rows.Select(row => row.Text)).Words);

        // Training hears the first two thirds of each known noise, and the test the rest.
        var known = Array.ConvertAll(KnownNoises, name => AudioReader.ReadAll(Places.Data($"noise/train/{name}.opus")));
        trainingNoises = Array.ConvertAll(known, noise => noise[..(noise.Length * 2 / 3)]);
        pairs = Cores.Map([.. Enumerable.Range(0, task.Training.Length * (1 + NoisyCopies))], Pair);
        var unheard = Array.ConvertAll(known, noise => noise[(noise.Length * 2 / 3)..]);
        conditions = [tests, InNoise(tests, unheard), InNoise(tests, DevData.Noises)];
    }

    public static void Run() => new CompensationExperiment().Compare();

    /// <summary>Each recording twice, at levels from 20 to 0 dB.</summary>
    private static TestCase[] InNoise(TestCase[] tests, float[][] noises) =>
        tests.Concat(tests).ToList().With((speech, i) =>
        {
            var random = RandomDraws.Numbered(i);
            return NoiseMixer.Mix(speech, random.Pick(noises), random.Pick(WordAccuracy.DigitLevels), SnrMeasure.Mean, random);
        });

    private void Compare()
    {
        var clean = task.TrainGaussians([.. pairs.Take(task.Training.Length).Select(pair => pair.Labelled)], Components);
        var pooled = task.TrainGaussians([.. pairs.Select(pair => pair.Labelled)], Components);
        var combination = new EnvironmentCombination(task, pooled, pairs);
        (string Name, Func<Hearing> Train)[] methods =
        [
            ("Clean Gaussians", () => Before(clean, speech => speech.Cepstra)),
            ("+ SDCN", () => Before(clean, CepstralCorrections.BySnrAndCodeword(pairs, decibelsPerRange: 1, codewords: 1))),
            ("+ FCDCN", () => Before(clean, CepstralCorrections.BySnrAndCodeword(pairs, decibelsPerRange: 4, codewords: 32))),
            ("+ SPLICE", () => Before(clean, CepstralCorrections.Splice(pairs, components: 64))),
            ("+ denoising network, feature target", () => Before(clean, Networks.FeatureDenoiser(pairs))),
            ("+ denoising network, ratio mask", () => Before(clean, Networks.MaskDenoiser(pairs))),
            ("+ exemplar NMF", () => Before(clean, new ExemplarFilter(pairs, trainingNoises).Apply)),
            ("Multi-condition Gaussians", () => Before(pooled, speech => speech.Cepstra)),
            ("+ environment combination", () => speech => combination.Decode(speech, lasso: 0)),
            ("+ environment combination with Lasso", () => speech => combination.Decode(speech, lasso: 0.5f)),
            ("+ polynomials of SNR", () => new PolynomialGaussians(pooled, pairs).Decode),
            ("Multi-condition network", () => Networks.Classifier(task, pairs, Variation.None)),
            ("+ variable parameters", () => Networks.Classifier(task, pairs, Variation.Parameters)),
            ("+ variable output", () => Networks.Classifier(task, pairs, Variation.Output)),
            ("+ variable activation", () => Networks.Classifier(task, pairs, Variation.Activation)),
            ("+ variable input", () => Networks.Classifier(task, pairs, Variation.Input)),
        ];

        Report.Table("Word accuracy (%)", "Clean", "Known noise", "Unknown noise", "CPU (%)");
        foreach (var (method, hear) in methods.Zip(Cores.Map(methods, method => method.Train())))
        {
            var before = Process.GetCurrentProcess().TotalProcessorTime;
            var scores = Array.ConvertAll(
                conditions, tests => Cores.Map(tests, test => task.Judge(test, hear(new Spectra(test.Samples)))));
            var share = (Process.GetCurrentProcess().TotalProcessorTime - before).TotalHours / conditions.Sum(DevData.Hours);
            Report.Row([method.Name, .. scores.Select(Report.WithInterval), $"{100 * share:F2}"]);
        }

        static Hearing Before(GaussianMixture[] mixtures, Func<Spectra, float[][]> enhance) =>
            speech => SmallTask.Scorers(mixtures, Spectra.Features(enhance(speech)));
    }

    /// <summary>The first copy of the training set is clean, which is environment 0.</summary>
    private StereoPair Pair(int index)
    {
        var (samples, senones) = task.Training[index % task.Training.Length];
        var clean = Array.ConvertAll(samples, sample => sample / 8);
        if (index < task.Training.Length && new Spectra(clean) is var alone)
            return new StereoPair(alone, alone, senones, 0);

        var random = RandomDraws.Numbered(index);
        var environment = random.Next(trainingNoises.Length * TrainingLevels.Length);
        var (noise, level) = Math.DivRem(environment, TrainingLevels.Length);
        var noisy = new Spectra(NoiseMixer.Mix(clean, trainingNoises[noise], TrainingLevels[level], SnrMeasure.Mean, random));
        return new StereoPair(noisy, new Spectra(clean, noisy.Level), senones, 1 + environment);
    }
}
