using System.Numerics;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>What was observed in one context.</summary>
internal sealed record ContextStatistics(int Root, byte[] Context, Moments Moments);

/// <summary>When a tree stops growing.</summary>
/// <param name="MinCount">The fewest observations that a leaf may have.</param>
/// <param name="MinGain">The least log-likelihood that a split must gain.</param>
internal sealed record TreeLimits(double MinCount, double MinGain, int MaxLeaves = int.MaxValue);

/// <summary>Grows context trees greedily: of all leaves and questions, the split that gains most likelihood comes next.</summary>
internal sealed class TreeBuilder(IEnumerable<Question> questions, float[] varianceFloor, TreeLimits limits)
{
    private readonly ILookup<int, Question> questionsByFeature = questions.ToLookup(question => question.Feature);
    private readonly Moments[] byValue = [.. Enumerable.Range(0, 64).Select(_ => new Moments(varianceFloor.Length))];
    private readonly Moments yes = new(varianceFloor.Length);
    private readonly Moments no = new(varianceFloor.Length);

    /// <summary>Leaves are numbered from the first root's, so that those of one root are together.</summary>
    public ContextTree Grow(int roots, IEnumerable<ContextStatistics> samples)
    {
        var byRoot = samples.ToLookup(sample => sample.Root);
        var tops = Enumerable.Range(0, roots).Select(root => new Node([.. byRoot[root]])).ToList();
        var candidates = new PriorityQueue<(Node Node, Question Question), double>();
        tops.ForEach(Consider);
        for (var leaves = roots; leaves < limits.MaxLeaves && candidates.TryDequeue(out var split, out _); leaves++)
        {
            var sides = split.Node.Samples.ToLookup(sample => split.Question.Holds(sample.Context));
            var (whenYes, whenNo) = (new Node([.. sides[true]]), new Node([.. sides[false]]));
            split.Node.Split = (split.Question, whenYes, whenNo);
            Consider(whenYes);
            Consider(whenNo);
        }

        var splits = new List<TreeSplit>();
        var leafCount = 0;
        int[] branches = [.. tops.Select(Number)];
        return new ContextTree(branches, [.. splits]);

        void Consider(Node node)
        {
            if (BestSplit(node.Samples) is var (question, gain) && gain > limits.MinGain)
                candidates.Enqueue((node, question), -gain);
        }

        int Number(Node node)
        {
            if (node.Split is not var (question, whenYes, whenNo))
                return ~leafCount++;
            splits.Add(new TreeSplit(question, Number(whenYes), Number(whenNo)));
            return splits.Count - 1;
        }
    }

    private (Question Question, double Gain) BestSplit(ContextStatistics[] samples)
    {
        var all = Moments.Sum(samples.Select(sample => sample.Moments), varianceFloor.Length);
        var best = (Question: default(Question), Gain: double.NegativeInfinity);
        if (all.Total < 2 * limits.MinCount)
            return best;

        var unsplit = all.LogLikelihood(varianceFloor);
        var tried = new HashSet<ulong>();
        foreach (var feature in questionsByFeature)
        {
            var present = Tally(samples, feature.Key);
            tried.Clear();
            foreach (var question in feature)
            {
                var values = question.Values & present;
                if (values == 0 || values == present || !tried.Add(values) || !Divide(all, values))
                    continue;
                var gain = yes.LogLikelihood(varianceFloor) + no.LogLikelihood(varianceFloor) - unsplit;
                if (gain > best.Gain)
                    best = (question, gain);
            }
        }

        return best;
    }

    /// <summary>Sums the samples by one feature's value, and returns the set of values that occur.</summary>
    private ulong Tally(ContextStatistics[] samples, int feature)
    {
        var present = 0UL;
        foreach (var sample in samples)
        {
            var value = sample.Context[feature];
            if ((present >> value & 1) == 0)
                byValue[value].Clear();
            present |= 1UL << value;
            byValue[value].Add(sample.Moments);
        }

        return present;
    }

    /// <summary>Sums the two sides of a split, and returns whether both are large enough.</summary>
    private bool Divide(Moments all, ulong values)
    {
        yes.Clear();
        for (; values != 0; values &= values - 1)
            yes.Add(byValue[BitOperations.TrailingZeroCount(values)]);
        no.Clear();
        no.Add(all);
        no.Add(yes, -1);
        return Math.Min(yes.Total, no.Total) >= limits.MinCount;
    }

    private sealed record Node(ContextStatistics[] Samples)
    {
        public (Question Question, Node Yes, Node No)? Split { get; set; }
    }
}
