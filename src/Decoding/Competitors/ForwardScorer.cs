using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// The log-likelihood of some words in a <see cref="Passage"/> of the history, over all their alignments: the forward recursion
/// through one chain of states (Rabiner 1989, eq. 20).
/// </summary>
internal sealed class ForwardScorer(AcousticHistory history, AcousticModel model)
{
    /// <summary>No state's probability falls below this share of the best one's, so the numbers stay normal.</summary>
    private const float MinShare = 1e-20f;

    private readonly List<int> senones = [];
    private float[] buffer = [];

    /// <summary>By the scores that the first pass had.</summary>
    public float Score(Passage passage, params ReadOnlySpan<TimedWord> words) => Score(passage, words, byGaussians: false);

    /// <summary>By the Gaussians, which hear other features than the network does, and so make other errors.</summary>
    public float ScoreByGaussians(Passage passage, params ReadOnlySpan<TimedWord> words) =>
        Score(passage, words, byGaussians: true);

    /// <summary>
    /// One frame. A state's probability is at the place after its own, so that the first state has a predecessor.
    /// </summary>
    private static void Advance(
        Span<float> forward, Span<Vector<float>> stay, Span<Vector<float>> enter, Span<Vector<float>> emit)
    {
        for (var i = stay.Length - 1; i >= 0; i--)
        {
            var previous = forward[(i * Vector<float>.Count)..];
            var own = previous[1..];
            var arriving = new Vector<float>(own) * stay[i] + new Vector<float>(previous) * enter[i];
            (arriving * emit[i]).CopyTo(own);
        }
    }

    private float Score(Passage passage, ReadOnlySpan<TimedWord> words, bool byGaussians)
    {
        passage.Spell(words, model.Tree, senones);
        var (states, size) = (senones.Count, Vectors.Padded(senones.Count));
        if (buffer.Length <= 4 * size)
            buffer = new float[8 * size];
        Array.Clear(buffer, 0, 4 * size + 1);
        var stay = buffer.AsSpan(0, size);
        var enter = buffer.AsSpan(size, size);
        var emit = buffer.AsSpan(2 * size, size);
        var forward = buffer.AsSpan(3 * size, size + 1);
        for (var i = 0; i < states; i++)
            (stay[i], enter[i]) = (model.Bigram.SelfLoops[senones[i]], i == 0 ? 1 : 1 - model.Bigram.SelfLoops[senones[i - 1]]);

        var (framesPerRow, score) = (byGaussians ? NetworkInput.FramesPerStep : history.FramesPerRow, 0f);
        forward[0] = 1;
        for (var frame = passage.Frames.Start; frame < passage.Frames.End;)
        {
            var frames = (int)Math.Min(framesPerRow - frame % framesPerRow, passage.Frames.End - frame);
            score += frames * (byGaussians ? EmitByGaussians(frame, emit[..states]) : Emit(frame, emit));
            for (var end = frame + frames; frame < end; frame++, forward[0] = 0)
                Advance(forward, stay.AsVectors(), enter.AsVectors(), emit.AsVectors());
            score += Rescale(forward[1..].AsVectors());
        }

        return score + MathF.Log(forward[states]);
    }

    /// <summary>Returns the logarithm of what the probabilities were divided by.</summary>
    private static float Rescale(Span<Vector<float>> forward)
    {
        var largest = new Vector<float>(float.Epsilon / MinShare);
        foreach (var some in forward)
            largest = Vector.MaxNative(largest, some);
        var scale = largest.Largest();
        foreach (ref var some in forward)
            some = Vector.MaxNative(some * (1 / scale), new Vector<float>(MinShare));
        return MathF.Log(scale);
    }

    /// <summary>Writes the states' likelihoods, and returns the logarithm of what they were divided by.</summary>
    private float Emit(long frame, Span<float> likelihoods)
    {
        var deficits = history.DeficitsAt(frame);
        var chain = CollectionsMarshal.AsSpan(senones);
        for (var i = 0; i < chain.Length; i++)
            likelihoods[i] = AcousticHistory.LikelihoodOf(deficits[chain[i]]);
        return 0;
    }

    /// <inheritdoc cref="Emit"/>
    private float EmitByGaussians(long frame, Span<float> likelihoods)
    {
        for (var i = 0; i < likelihoods.Length; i++)
            likelihoods[i] = GaussianScorer.AcousticScale * history.LogLikelihood(frame, model.Mixtures[senones[i]]);
        var best = TensorPrimitives.Max<float>(likelihoods);
        foreach (ref var likelihood in likelihoods)
            likelihood =
                AcousticHistory.LikelihoodOf((byte)Math.Min(byte.MaxValue, (best - likelihood) * AcousticHistory.CodesPerNat));
        return best;
    }
}
