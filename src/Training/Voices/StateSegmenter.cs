using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Finds the edges of the five states of every phone, by Viterbi training with explicit durations.</summary>
internal sealed class StateSegmenter(ClusteredModel spectrum, ClusteredModel pitch, DurationModel durations)
{
    /// <summary>How many frames an edge may move in one pass.</summary>
    private const int Reach = 8;
    private const int Places = 2 * Reach + 1;
    private const int MonophonePasses = 3;
    private const int Passes = 5;

    /// <summary>Frames 5 ms apart are far from independent, and would otherwise drown out the durations.</summary>
    private const float FrameWeight = 0.3f;

    /// <summary>Trains models and segments with them, in turn. Returns the last segmenter.</summary>
    public static StateSegmenter Refine(IReadOnlyList<RecordedPhrase> phrases, TrainingMonitor monitor)
    {
        for (var pass = 1; ; pass++)
        {
            var clustering = new ContextClustering(phrases) { IgnoresContext = pass <= MonophonePasses };
            var segmenter = new StateSegmenter(
                clustering.OfFrames(phrase => phrase.UnitFrames, UnitFrame.Spectrum, thrift: 1.5),
                new ContextClustering(phrases) { IgnoresContext = true }.OfPitch(),
                clustering.OfDurations());
            Cores.For(phrases.Count, i => segmenter.Segment(phrases[i]));
            monitor.Report("Finding the states", (double)pass / Passes);
            if (pass == Passes)
                return segmenter;
        }
    }

    public void Segment(RecordedPhrase phrase)
    {
        var states = phrase.States().ToList();
        var origins = new int[states.Count, Places];
        var costs = Enumerable.Range(0, Places).Select(place => place == Reach ? 0 : double.PositiveInfinity).ToArray();
        foreach (var (i, state) in states.Index())
        {
            var before = CostsBefore(phrase, state);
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
                        (next[end], origins[i, end]) = (cost, start);
                }
            }

            costs = next;
        }

        for (int i = states.Count - 1, end = Reach; i >= 0; end = origins[i--, end])
            phrase.StateFrames[i] += end - origins[i, end];
    }

    /// <summary>The running sum of what each frame within reach would cost in a state.</summary>
    private double[] CostsBefore(RecordedPhrase phrase, RecordedState state)
    {
        var (_, mean, variance) = spectrum.For(state.Phone, state.State);
        var voicing = Math.Clamp(pitch.For(state.Phone, state.State).Weight, 0.01f, 0.99f);
        var logVolume = variance.Sum(value => MathF.Log(value));
        Span<float> observation = stackalloc float[mean.Length];
        var sums = new double[state.End - state.Start + Places];
        for (var i = 1; i < sums.Length; i++)
        {
            var frame = state.Start - Reach + i - 1;
            phrase.UnitFrames.Observe(frame, UnitFrame.Spectrum, observation);
            var distance = logVolume;
            for (var d = 0; d < mean.Length; d++)
                distance += (observation[d] - mean[d]) * (observation[d] - mean[d]) / variance[d];
            var isVoiced = phrase.UnitFrames[frame][UnitFrame.Voicing] > 0;
            sums[i] = sums[i - 1] + FrameWeight * (distance / 2 - MathF.Log(isVoiced ? voicing : 1 - voicing));
        }

        return sums;
    }
}
