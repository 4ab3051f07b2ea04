using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Decision-tree context clustering with the MDL criterion, as in HTS: ties the states, and fits a Gaussian in each leaf.
/// </summary>
internal sealed class ContextClustering(IReadOnlyList<RecordedPhrase> phrases)
{
    private const int States = ClusteredStream.StatesPerPhone;
    private const float VarianceFloorShare = 0.005f;
    private const int MinFrames = 24;
    private const int MinPhones = 8;

    /// <summary>Whether to ask only which phone it is, as is best while the states' edges are still rough.</summary>
    public bool IsMonophone { get; init; }

    /// <summary>A model of some values with their Δ and ΔΔ, for each state.</summary>
    /// <param name="mdlFactor">
    /// A factor on the gain that the minimum description length (MDL) asks of a split. Less gives more leaves.
    /// </param>
    /// <param name="isMultiSpace">Whether the values are missing from unvoiced frames.</param>
    public ClusteredStream OfFrames(
        Func<RecordedPhrase, ParameterTrack> track, Range values, double mdlFactor, bool isMultiSpace = false)
    {
        var observation = new float[StatePdf.Windows * track(phrases[0])[0][values].Length];
        var samples = new List<ContextStatistics>();
        foreach (var phrase in phrases)
        {
            foreach (var state in phrase.States())
            {
                samples.Add(new ContextStatistics(state.State, state.Phone.Features, new Moments(observation.Length)));
                for (var t = state.Start; t < state.End; t++)
                {
                    track(phrase).Observe(t, values, observation);
                    if (isMultiSpace && phrase.Pitch.Hertz[t] == 0)
                        samples[^1].Moments.AddMissing();
                    else
                        samples[^1].Moments.Add(observation);
                }
            }
        }

        return Cluster(samples, States, mdlFactor, MinFrames);
    }

    public ClusteredStream OfPitch() =>
        OfFrames(phrase => phrase.UnitFrames, UnitFrame.Pitch, mdlFactor: 1.5, isMultiSpace: true);

    /// <summary>A model of one observation for each phone.</summary>
    public ClusteredStream OfPhones(Func<RecordedPhrase, RecordedState[], float[]> observe, double mdlFactor)
    {
        var samples = new List<ContextStatistics>();
        foreach (var (phrase, states) in from phrase in phrases from states in phrase.StatesByPhone() select (phrase, states))
        {
            var observation = observe(phrase, states);
            samples.Add(new ContextStatistics(0, states[0].Phone.Features, new Moments(observation.Length)));
            samples[^1].Moments.Add(observation);
        }

        return Cluster(samples, 1, mdlFactor, MinPhones);
    }

    public DurationModel OfDurations() => new(
        OfPhones((_, states) => [.. states.Select(state => (float)(state.End - state.Start))], mdlFactor: 0.7),
        OfPhones((_, states) => [states[^1].End - states[0].Start], mdlFactor: 0.7));

    private ClusteredStream Cluster(List<ContextStatistics> samples, int roots, double mdlFactor, int minCount)
    {
        var dimensions = samples[0].Moments.Dimensions;
        var all = Moments.Sum(samples.Select(sample => sample.Moments), dimensions);
        var floor = all.Variance(VarianceFloorShare);
        var questions = FullContextLabel.Questions.Where(question => !IsMonophone || question.Feature == (int)Feature.Phone);
        var minGain = IsMonophone ? 0 : mdlFactor * dimensions * Math.Log(all.Total / roots);
        var tree = new TreeBuilder(questions, floor, new TreeLimits(minCount, minGain)).Grow(roots, samples);

        var leaves = Enumerable.Range(0, tree.Leaves).Select(_ => new Moments(dimensions)).ToArray();
        foreach (var sample in samples)
            leaves[tree.LeafOf(sample.Root, sample.Context)].Add(sample.Moments);
        return new ClusteredStream(
            tree, [.. leaves.Select(leaf => (leaf.Count < 3 ? all : leaf).ToGaussian((float)(leaf.Count / leaf.Total), floor))]);
    }
}
