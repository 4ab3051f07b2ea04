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
    private const float DurationStretch = 1.1f;

    private readonly UnitDatabase database;
    private readonly Gaussian duration;
    private readonly Gaussian concatenation;
    private readonly float[] means = new float[States * Windows * Width];
    private readonly float[] spectrumWeights = new float[States * Windows * Width];
    private readonly float[] voicedWeights = new float[States * Windows * Width];
    private readonly float[] voicings = new float[States];

    public UnitTarget(UnitModels models, UnitDatabase database, FullContextLabel context)
    {
        this.database = database;
        duration = models.Durations.Phones.For(context);
        concatenation = models.Concatenation.For(context);
        for (var state = 0; state < States; state++)
        {
            var (spectrum, pitch) = (models.Spectrum.For(context, state), models.Pitch.For(context, state));
            voicings[state] = Math.Clamp(pitch.Weight, 0.01f, 0.99f);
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

    /// <summary>
    /// The cost of a unit's length, and of its frames but the first and last, whose Δ depends on the neighbours chosen.
    /// </summary>
    public float TargetCost(in Unit unit)
    {
        var cost = 0f;
        var frame = unit.FirstFrame;
        for (var state = 0; state < States; state++)
        {
            for (var end = frame + unit.StateFrames[state]; frame < end; frame++)
                cost += frame == unit.FirstFrame || frame == unit.EndFrame - 1
                    ? 0
                    : FrameCost(state, frame - 1, frame, frame + 1);
        }

        var excess = unit.Frames - DurationStretch * duration.Mean[0];
        return cost * DurationNormalizer(unit) + DurationWeight * excess * excess / duration.Variance[0];
    }

    /// <summary>The cost of the two frames at a join, and of the step between them under the concatenation model.</summary>
    public float ConcatenationCost(UnitTarget before, in Unit earlier, in Unit unit)
    {
        var (last, first) = (earlier.EndFrame - 1, unit.FirstFrame);
        var from = database.Frame(last);
        var to = database.Frame(first);
        var step = 0f;
        for (var d = 0; d < UnitFrame.Voicing; d++)
        {
            var error = to[d] - from[d] - concatenation.Mean[d];
            var weight = d < UnitFrame.Cepstra ? 1 : from[UnitFrame.Voicing] * to[UnitFrame.Voicing];
            step += weight * error * error / concatenation.Variance[d];
        }

        return ConcatenationWeight * step
            + DurationNormalizer(unit) * FrameCost(0, last, first, first + 1)
            + before.DurationNormalizer(earlier) * before.FrameCost(States - 1, last - 1, last, first);
    }

    /// <summary>Counts every unit as if it had the predicted length, so that short ones are not favoured.</summary>
    private float DurationNormalizer(in Unit unit) => duration.Mean[0] / unit.Frames;

    private float FrameCost(int state, int previous, int present, int next)
    {
        var isVoiced = database.Frame(present)[UnitFrame.Voicing] > 0;
        var inVoice = isVoiced && database.Frame(previous)[UnitFrame.Voicing] * database.Frame(next)[UnitFrame.Voicing] > 0;
        var before = database.Frame(previous).AsVectors();
        var now = database.Frame(present).AsVectors();
        var after = database.Frame(next).AsVectors();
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

        return Vector.Sum(cost) - 2 * PitchWeight * MathF.Log(isVoiced ? voicings[state] : 1 - voicings[state]);
    }
}
