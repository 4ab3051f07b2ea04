using System.Numerics;

namespace Readback.Modeling;

/// <summary>
/// The denominator of lattice-free MMI (Povey et al. 2016): forward-backward over every path through the senone bigram. Each
/// vector lane carries another sequence.
/// </summary>
internal sealed class DenominatorGraph
{
    private const int FramesPerStep = NetworkInput.FramesPerStep;

    /// <summary>The probability of a transition to anywhere, so that no sequence of senones is impossible.</summary>
    private const float LeakyHmmCoefficient = 0.002f;

    private readonly int senones;
    private readonly int frames;
    private readonly float[] leaks;
    private readonly SparseArcs arriving;
    private readonly SparseArcs leaving;
    private readonly Vector<float>[] forward;
    private readonly Vector<float>[] scales;
    private readonly Vector<float>[] backward;
    private readonly Vector<float>[] weighted;

    public DenominatorGraph(SenoneBigram bigram, int steps)
    {
        senones = bigram.SelfLoops.Length;
        frames = steps * FramesPerStep;
        leaks = [.. bigram.Priors.Select(share => LeakyHmmCoefficient * share)];
        SenoneTransition[] all =
        [
            .. bigram.Transitions, .. bigram.SelfLoops.Select((stay, senone) => new SenoneTransition(senone, senone, stay)),
        ];
        arriving = new SparseArcs(senones, all.ToLookup(step => step.To, step => new Arc(step.From, step.Probability)));
        leaving = new SparseArcs(senones, all.ToLookup(step => step.From, step => new Arc(step.To, step.Probability)));
        forward = new Vector<float>[(frames + 1) * senones];
        forward[SenoneTree.Silence] = Vector<float>.One;
        scales = new Vector<float>[frames];
        backward = new Vector<float>[senones];
        weighted = new Vector<float>[senones];
    }

    /// <summary>Returns the log of the total likelihood, and writes how many frames of each step each senone takes.</summary>
    /// <param name="likelihoods">For each step, the likelihood of each senone in each of its frames.</param>
    public Vector<float> ForwardBackward(Vector<float>[] likelihoods, Vector<float>[] occupancies)
    {
        var logTotal = Vector<float>.Zero;
        for (var t = 0; t < frames; t++)
            logTotal += Vector.Log(StepForward(t, likelihoods.AsSpan(t / FramesPerStep * senones, senones)));

        Array.Clear(occupancies);
        Array.Fill(backward, Vector<float>.One);
        for (var t = frames - 1; t >= 0; t--)
            StepBackward(
                t,
                likelihoods.AsSpan(t / FramesPerStep * senones, senones),
                occupancies.AsSpan(t / FramesPerStep * senones, senones));
        return logTotal;
    }

    private Vector<float> StepForward(int t, Span<Vector<float>> likelihood)
    {
        var next = forward.AsSpan((t + 1) * senones, senones);
        arriving.Gather(forward.AsSpan(t * senones, senones), next);
        var total = Vector<float>.Zero;
        for (var s = 0; s < next.Length; s++)
            total += next[s] = (next[s] + new Vector<float>(leaks[s])) * likelihood[s];
        var scale = scales[t] = Vector<float>.One / total;
        foreach (ref var probability in next)
            probability *= scale;
        return total;
    }

    private void StepBackward(int t, Span<Vector<float>> likelihood, Span<Vector<float>> occupancy)
    {
        var reached = forward.AsSpan((t + 1) * senones, senones);
        var leaked = Vector<float>.Zero;
        for (var s = 0; s < reached.Length; s++)
        {
            occupancy[s] += reached[s] * backward[s];
            weighted[s] = backward[s] * likelihood[s] * scales[t];
            leaked += weighted[s] * leaks[s];
        }

        leaving.Gather(weighted, backward);
        foreach (ref var probability in backward.AsSpan())
            probability += leaked;
    }

    private readonly record struct Arc(int Senone, float Probability);

    /// <summary>A sparse matrix, by rows.</summary>
    private sealed class SparseArcs(int senones, ILookup<int, Arc> arcs)
    {
        private readonly Arc[][] rows = [.. Enumerable.Range(0, senones).Select(senone => arcs[senone].ToArray())];

        public void Gather(ReadOnlySpan<Vector<float>> from, Span<Vector<float>> to)
        {
            for (var s = 0; s < rows.Length; s++)
            {
                var sum = Vector<float>.Zero;
                foreach (var arc in rows[s])
                    sum += from[arc.Senone] * arc.Probability;
                to[s] = sum;
            }
        }
    }
}
