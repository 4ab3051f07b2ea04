using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>The speech before one pause, and whether the speaker had finished.</summary>
internal sealed record PauseExample(float[] Features, bool IsFinal);

/// <summary>Learns to tell the end of an utterance from a pause within it. Each recording must be one whole utterance.</summary>
internal static class FinalityTrainer
{
    /// <summary>Of each manifest.</summary>
    private const int MaxRecordings = 2500;

    /// <summary>The pauses that the choice of a wait can matter to.</summary>
    private const int MinPauseFrames = 5, MaxPauseFrames = 70;

    /// <summary>One recording in so many is heard without its pitch, as a server hears all.</summary>
    private const int WithoutPitchInterval = 6;

    private const float PriorPrecision = 20;
    private const int LengthsPerNat = 4;

    /// <summary>Long enough for an utterance to be aligned whole.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    public static FinalityModel Train(IEnumerable<string> manifests, TrainingMonitor monitor) =>
        Fit([.. manifests.SelectMany(manifest => Collect(manifest, monitor))]);

    /// <summary>
    /// Read sentences seldom end after a second, and commands often do. So for each length of speech, as many ends are drawn as
    /// pauses, which makes the log-odds a likelihood ratio of the prosody alone.
    /// </summary>
    public static FinalityModel Fit(PauseExample[] examples)
    {
        var random = new Random(0);
        Choice[] balanced =
        [
            .. from length in examples.GroupBy(one => (int)(LengthsPerNat * one.Features[ProsodicFeatures.LogLength]))
               let kinds = length.GroupBy(one => one.IsFinal, (_, some) => some.ToArray()).ToArray()
               where kinds.Length == 2
               from kind in kinds
               from one in random.GetItems(kind, 2 * (int)Math.Sqrt(kinds[0].Length * kinds[1].Length))
               select new Choice([one.Features], [!one.IsFinal, one.IsFinal]),
        ];
        return balanced.Length > 0
            ? new FinalityModel(ClassifierTrainer.Train(balanced, PriorPrecision, Classifier.Zero()))
            : throw new ReadbackException("the recordings have too few pauses between two words to learn from");
    }

    private static PauseExample[] Collect(string manifest, TrainingMonitor monitor)
    {
        var all = Manifest.Read(manifest);
        var count = Math.Min(all.Length, MaxRecordings);
        Utterance[] chosen = [.. Enumerable.Range(0, count).Select(i => all[(long)i * all.Length / count])];
        var found = monitor.Map($"Finding the pauses of {Path.GetFileName(manifest)}", chosen, one => ExamplesOf(one, monitor));
        PauseExample[] examples = [.. found.SelectMany(some => some)];

        var ends = examples.Count(example => example.IsFinal);
        monitor.Note($"{Path.GetFileName(manifest)}: {ends} ends and {examples.Length - ends} pauses");
        return examples;
    }

    private static List<PauseExample> ExamplesOf(Utterance utterance, TrainingMonitor monitor)
    {
        try
        {
            var samples = AudioReader.ReadAll(utterance.Audio);
            return ExamplesOf(samples, Align(samples, utterance), hasPitch: samples.Length % WithoutPitchInterval > 0);
        }
        catch (ReadbackException error)
        {
            monitor.Note($"skipped {error.Message}");
            return [];
        }
    }

    private static List<PauseExample> ExamplesOf(float[] samples, PhoneSegment[] phones, bool hasPitch)
    {
        var (examples, history, heard) = (new List<PauseExample>(), new ProsodyHistory(), 0);
        var energies = new MelAnalyzer(MelFilterBank.Standard).Analyze(samples).Chunk(MelFilterBank.Bands).ToList();
        for (var count = 1; count <= phones.Length; count++)
        {
            var (end, isFinal) = (phones[count - 1].End, count == phones.Length);
            if (!isFinal && phones[count].Start - end is < MinPauseFrames or > MaxPauseFrames)
                continue;
            var due = (int)Math.Min(samples.Length, (end + ProsodicFeatures.PauseFrames) * Timing.FrameShift);
            history.Add(hasPitch ? samples.AsSpan(heard..due) : []);
            heard = due;
            while (history.Frames < end + ProsodicFeatures.PauseFrames)
                history.AddLevel(FrontEnd.LevelOf(energies[(int)Math.Min(history.Frames, energies.Count - 1)]));
            examples.Add(new PauseExample(new float[ProsodicFeatures.Count], isFinal));
            ProsodicFeatures.Measure(phones.AsSpan(..count), history, examples[^1].Features);
        }

        return examples;
    }

    /// <summary>By the recogniser itself, so that the phones' times are like those that the endpointer will be given.</summary>
    private static PhoneSegment[] Align(float[] samples, Utterance utterance)
    {
        var heard = new List<Hypothesis>();
        var options = new RecognizerOptions
        {
            ExplainsRejections = false,
            Waits = new Waits { Complete = Patience },
            EvidenceObserver = (_, evidence) => heard.Add(evidence.Hypothesis),
        };
        new Evaluator(Grammar.Parse($"public <text> = {string.Join(' ', utterance.Words)};"), options).Listen(samples);
        return heard.MaxBy(hypothesis => hypothesis.Margin)?.Commands.First().SelectMany(word => word.Phones).ToArray()
            ?? throw new ReadbackException($"{utterance.Audio}: it does not fit its transcript");
    }
}
