using System.Numerics;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// The models of one target phone, with its target cost and concatenation (join) cost (Ling et al. 2007, eq. 8 and 9).
/// </summary>
internal sealed class UnitTarget
{
    private const int States = ClusteredStream.StatesPerPhone;
    private const int Width = UnitFrame.Width;
    private const int Windows = StatePdf.Windows;

    // The paper's weights, for eight hours of speech, are 1/39, 1/3, 25 and 2. In one hour a unit of the right length is
    // often the wrong sound, so the spectrum counts for more here.
    private const float SpectrumWeight = 4f / 39;
    private const float PitchWeight = 1f / 3;
    private const float DurationWeight = 6;
    private const float ConcatenationWeight = 2;

    /// <summary>Units a little longer than predicted are more clearly spoken.</summary>
    private const float DurationStretch = 1.15f;

    private readonly Gaussian duration;
    private readonly Gaussian concatenation;
    private readonly float[] means = new float[States * Windows * Width];
    private readonly float[] spectrumWeights = new float[States * Windows * Width];
    private readonly float[] voicedWeights = new float[States * Windows * Width];
    private readonly (float Voiced, float Unvoiced)[] voicingCosts = new (float, float)[States];

    public UnitTarget(UnitModels models, FullContextLabel context)
    {
        duration = models.Durations.Phones.For(context);
        concatenation = models.Concatenation.For(context);
        for (var state = 0; state < States; state++)
        {
            var (spectrum, pitch) = (models.Spectrum.For(context, state), models.Pitch.For(context, state));
            var voicing = Math.Clamp(pitch.Weight, 0.01f, 0.99f);
            voicingCosts[state] = (-2 * PitchWeight * MathF.Log(voicing), -2 * PitchWeight * MathF.Log(1 - voicing));
            for (var window = 0; window < Windows; window++)
            {
                var row = (state * Windows + window) * Width;
                for (var d = 0; d < UnitFrame.Cepstra; d++)
                {
                    means[row + d] = spectrum.Mean[window * UnitFrame.Cepstra + d];
                    voicedWeights[row + d] = spectrumWeights[row + d] =
                        SpectrumWeight / spectrum.Variance[window * UnitFrame.Cepstra + d];
                }

                means[row + UnitFrame.LogF0] = pitch.Mean[window];
                voicedWeights[row + UnitFrame.LogF0] = pitch.Weight > 0.5f ? PitchWeight / pitch.Variance[window] : 0;
            }
        }
    }

    /// <summary>How long the phone is expected to last.</summary>
    public float Frames => duration.Mean[0];

    /// <summary>The cost of a unit's length, and of its frames as if it had the expected length.</summary>
    public float TargetCost(Candidate candidate)
    {
        var (frames, excess) = (candidate.Unit.Frames, candidate.Unit.Frames - DurationStretch * Frames);
        var ofLength = DurationWeight * excess * excess / duration.Variance[0];
        return ofLength + MeanFrameCost(candidate) * Frames * (frames - 2) / frames;
    }

    /// <summary>Of its frames but the first and last, whose Δ depends on the neighbours chosen.</summary>
    public float MeanFrameCost(Candidate candidate)
    {
        var (unit, cost) = (candidate.Unit, 0f);
        for (int state = 0, frame = 0; state < States; state++)
        {
            for (var end = frame + unit.StateFrames[state]; frame < end; frame++)
            {
                if (frame > 0 && frame < unit.Frames - 1)
                    cost += FrameCost(state, candidate.Frame(frame - 1), candidate.Frame(frame), candidate.Frame(frame + 1));
            }
        }

        return cost / Math.Max(1, unit.Frames - 2);
    }

    /// <summary>The cost of the two frames at a join, and of the step between them under the concatenation model.</summary>
    public float ConcatenationCost(UnitTarget before, Candidate earlier, Candidate candidate)
    {
        var from = earlier.Frame(earlier.Unit.Frames - 1);
        var to = candidate.Frame(0);
        var step = 0f;
        for (var d = 0; d < UnitFrame.Voicing; d++)
        {
            var error = to[d] - from[d] - concatenation.Mean[d];
            var weight = d < UnitFrame.Cepstra ? 1 : from[UnitFrame.Voicing] * to[UnitFrame.Voicing];
            step += weight * error * error / concatenation.Variance[d];
        }

        var ofLast = before.FrameCost(States - 1, earlier.Frame(earlier.Unit.Frames - 2), from, to);
        var ofFirst = FrameCost(0, from, to, candidate.Frame(1));
        return ConcatenationWeight * step
            + ofLast * before.Frames / earlier.Unit.Frames + ofFirst * Frames / candidate.Unit.Frames;
    }

    private float FrameCost(int state, ReadOnlySpan<float> previous, ReadOnlySpan<float> present, ReadOnlySpan<float> next)
    {
        var isVoiced = present[UnitFrame.Voicing] > 0;
        var inVoice = isVoiced && previous[UnitFrame.Voicing] * next[UnitFrame.Voicing] > 0;
        var before = previous.AsVectors();
        var now = present.AsVectors();
        var after = next.AsVectors();
        var mean = means.AsSpan(state * Windows * Width).AsVectors();
        var weight = (inVoice ? voicedWeights : spectrumWeights).AsSpan(state * Windows * Width).AsVectors();

        var cost = Vector<float>.Zero;
        for (var i = 0; i < now.Length; i++)
        {
            var error = now[i] - mean[i];
            var delta = 0.5f * (after[i] - before[i]) - mean[now.Length + i];
            var deltaDelta = before[i] - 2 * now[i] + after[i] - mean[2 * now.Length + i];
            cost += error * error * weight[i] + delta * delta * weight[now.Length + i]
                + deltaDelta * deltaDelta * weight[2 * now.Length + i];
        }

        return Vector.Sum(cost) + (isVoiced ? voicingCosts[state].Voiced : voicingCosts[state].Unvoiced);
    }
}
