using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What the filler model made of one frame.</summary>
/// <param name="Gain">The frame's log-likelihood, given those before.</param>
/// <param name="SpeechEvidence">How much more that is than silence would have gained.</param>
/// <param name="Talk">Before this frame: from 0 after a pause to 1 in the thick of talk.</param>
internal readonly record struct FillerFrame(float Gain, bool IsSpeech, float SpeechEvidence, float Talk);

/// <summary>
/// The filler model of keyword spotting (Rose and Paul 1990): it follows the audio as any English at all, by the forward
/// recursion through the denominator graph that the network was trained against. Its score is what a command has to match.
/// </summary>
internal sealed class FillerModel
{
    /// <summary>Silence can begin at any frame with this probability, so that it is never lost.</summary>
    private const float ReturnProbability = 1e-3f;

    /// <summary>A frame is speech if silence is less likely than this.</summary>
    private const float MaxSilenceProbability = 0.2f;
    private const float TalkRise = 1 / 30f;
    private const float TalkFall = 1 / 35f;

    private readonly SenoneBigram bigram;
    private readonly float minProbability;
    private readonly float stayInSilenceScore;

    /// <summary>Of each senone: after the last frame, and before the next. Both are padded to whole vectors.</summary>
    private readonly float[] posteriors;
    private readonly float[] priors;
    private float talk;

    /// <param name="beam">A senone whose log-probability is below minus this is not followed.</param>
    public FillerModel(SenoneBigram bigram, float beam = 8)
    {
        this.bigram = bigram;
        minProbability = MathF.Exp(-beam);
        stayInSilenceScore = MathF.Log(bigram.SelfLoops[SenoneTree.Silence]);
        posteriors = new float[Vectors.Padded(bigram.SelfLoops.Length)];
        priors = new float[posteriors.Length];
        Reset();
    }

    public FillerFrame Advance(FrameScorer scorer)
    {
        Predict();
        var gain = Update(scorer.ScoreAll(priors));
        var silence = scorer.Score(SenoneTree.Silence) + stayInSilenceScore;
        var isSpeech = posteriors[SenoneTree.Silence] < MaxSilenceProbability;
        var frame = new FillerFrame(gain, isSpeech, Math.Max(0, gain - silence), talk);
        talk = Math.Clamp(talk + (isSpeech ? TalkRise : -TalkFall), 0, 1);
        return frame;
    }

    /// <summary>Treats the speech so far as if it had been a pause.</summary>
    public void ResetContext() => talk = 0;

    public void Reset()
    {
        Array.Clear(posteriors);
        posteriors[SenoneTree.Silence] = 1;
        ResetContext();
    }

    private void Predict()
    {
        Array.Clear(priors);
        priors[SenoneTree.Silence] = ReturnProbability;
        var least = Vector128.Create(minProbability);
        var fours = MemoryMarshal.Cast<float, Vector128<float>>(posteriors);
        for (var i = 0; i < fours.Length; i++)
        {
            for (var rest = Vector128.GreaterThan(fours[i], least).ExtractMostSignificantBits(); rest != 0; rest &= rest - 1)
                Spread(i * Vector128<float>.Count + BitOperations.TrailingZeroCount(rest));
        }
    }

    private void Spread(int senone)
    {
        var (next, probability) = (priors, posteriors[senone]);
        next[senone] += probability * bigram.SelfLoops[senone];
        foreach (ref readonly var transition in bigram.From(senone))
            next[transition.To] += probability * transition.Probability;
    }

    /// <summary>
    /// Bayes' rule. Returns the logarithm of its denominator, as if the pruned senones had done as well as the rest.
    /// </summary>
    private float Update(ReadOnlySpan<float> scores)
    {
        var logLikelihoods = scores.AsVectors();
        var best = new Vector<float>(float.MinValue);
        foreach (var some in logLikelihoods)
            best = Vector.MaxNative(best, some);
        var reference = best.Largest();

        var before = priors.AsVectors();
        var after = posteriors.AsVectors();
        var sums = Vector<float>.Zero;
        for (var i = 0; i < after.Length; i++)
            sums += after[i] = before[i] * Vectors.Exp(logLikelihoods[i] - new Vector<float>(reference));
        var total = Vector.Sum(sums);
        TensorPrimitives.Multiply<float>(posteriors, 1 / total, posteriors);
        return reference + MathF.Log(total / TensorPrimitives.Sum<float>(priors));
    }
}
