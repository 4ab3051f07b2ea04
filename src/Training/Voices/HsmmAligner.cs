using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// State-level forced alignment: Viterbi training of a hidden semi-Markov model (HSMM), with five states to a phone.
/// </summary>
internal sealed class HsmmAligner(ClusteredStream spectrum, ClusteredStream pitch, DurationModel durations)
{
    /// <summary>How many frames an edge may move in one pass.</summary>
    private const int MaxShift = 8;
    private const int Places = 2 * MaxShift + 1;
    private const int MonophonePasses = 3;
    private const int Passes = 5;

    /// <summary>Frames 5 ms apart are far from independent, and would otherwise drown out the durations.</summary>
    private const float AcousticScale = 0.3f;

    /// <summary>Trains models and segments with them, in turn. Returns the last segmenter.</summary>
    public static HsmmAligner Train(IReadOnlyList<RecordedPhrase> phrases, TrainingMonitor monitor)
    {
        for (var pass = 1; ; pass++)
        {
            var clustering = new ContextClustering(phrases) { IsMonophone = pass <= MonophonePasses };
            var aligner = new HsmmAligner(
                clustering.OfFrames(phrase => phrase.UnitFrames, UnitFrame.Spectrum, mdlFactor: 1.5),
                new ContextClustering(phrases) { IsMonophone = true }.OfPitch(),
                clustering.OfDurations());
            Cores.For(phrases.Count, i => aligner.Segment(phrases[i]));
            monitor.Report("Finding the states", (double)pass / Passes);
            if (pass == Passes)
                return aligner;
        }
    }

    public void Segment(RecordedPhrase phrase)
    {
        var states = phrase.States().ToList();
        var backpointers = new int[states.Count, Places];
        var costs = Enumerable.Range(0, Places).Select(place => place == MaxShift ? 0 : double.PositiveInfinity).ToArray();
        foreach (var (i, state) in states.Index())
        {
            var before = CumulativeCosts(phrase, state);
            var duration = durations.States.For(state.Phone);
            var next = new double[Places];
            for (var end = 0; end < Places; end++)
            {
                next[end] = double.PositiveInfinity;
                for (var start = 0; start < Places && state.End - state.Start + end - start is > 0 and var frames; start++)
                {
                    var excess = frames - duration.Mean[state.State];
                    var cost = costs[start] + before[start + frames] - before[start]
                        + 0.5 * excess * excess / (duration.Variance[state.State] + 1);
                    if (cost < next[end])
                        (next[end], backpointers[i, end]) = (cost, start);
                }
            }

            costs = next;
        }

        for (int i = states.Count - 1, end = MaxShift; i >= 0; end = backpointers[i--, end])
            phrase.StateFrames[i] += end - backpointers[i, end];
    }

    /// <summary>The running sum of what each frame within reach would cost in a state.</summary>
    private double[] CumulativeCosts(RecordedPhrase phrase, RecordedState state)
    {
        var (_, mean, variance) = spectrum.For(state.Phone, state.State);
        var voicing = Math.Clamp(pitch.For(state.Phone, state.State).Weight, 0.01f, 0.99f);
        var logDeterminant = variance.Sum(value => MathF.Log(value));
        Span<float> observation = stackalloc float[mean.Length];
        var sums = new double[state.End - state.Start + Places];
        for (var i = 1; i < sums.Length; i++)
        {
            var frame = state.Start - MaxShift + i - 1;
            phrase.UnitFrames.Observe(frame, UnitFrame.Spectrum, observation);
            var distance = logDeterminant;
            for (var d = 0; d < mean.Length; d++)
                distance += (observation[d] - mean[d]) * (observation[d] - mean[d]) / variance[d];
            var isVoiced = phrase.UnitFrames[frame][UnitFrame.Voicing] > 0;
            sums[i] = sums[i - 1] + AcousticScale * (distance / 2 - MathF.Log(isVoiced ? voicing : 1 - voicing));
        }

        return sums;
    }
}
