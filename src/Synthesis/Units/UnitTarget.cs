using System.Numerics;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// The models of one phone that is wanted, and what it costs to take a unit for it (Ling et al. 2007, eq. 8 and 9).
/// </summary>
internal sealed class UnitTarget
{
    private const int States = ClusteredModel.StatesPerPhone;
    private const int Width = UnitFrame.Width;
    private const int Windows = StateTarget.Windows;

    // The paper's weights, for eight hours of speech, are 1/39, 1/3, 25 and 2. In one hour a unit of the right length is
    // often the wrong sound, so the spectrum counts for more here.
    private const float SpectrumWeight = 4f / 39;
    private const float PitchWeight = 1f / 3;
    private const float DurationWeight = 6;
    private const float JoinWeight = 2;

    /// <summary>Units a little longer than predicted are more clearly spoken.</summary>
    private const float Deliberation = 1.1f;

    private readonly UnitInventory inventory;
    private readonly Gaussian duration;
    private readonly Gaussian join;
    private readonly float[] means = new float[States * Windows * Width];
    private readonly float[] spectrumWeights = new float[States * Windows * Width];
    private readonly float[] voicedWeights = new float[States * Windows * Width];
    private readonly float[] voicings = new float[States];

    public UnitTarget(UnitModels models, UnitInventory inventory, PhoneContext context)
    {
        this.inventory = inventory;
        duration = models.Durations.Phones.For(context);
        join = models.Joins.For(context);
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

                means[row + UnitFrame.LogPitch] = pitch.Mean[window];
                voicedWeights[row + UnitFrame.LogPitch] = pitch.Weight > 0.5f ? PitchWeight / pitch.Variance[window] : 0;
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

        var excess = unit.Frames - Deliberation * duration.Mean[0];
        return cost * PerFrame(unit) + DurationWeight * excess * excess / duration.Variance[0];
    }

    /// <summary>The cost of the two frames at a join, and of the step between them under the concatenation model.</summary>
    public float JoinCost(UnitTarget before, in Unit earlier, in Unit unit)
    {
        var (last, first) = (earlier.EndFrame - 1, unit.FirstFrame);
        var from = inventory.Frame(last);
        var to = inventory.Frame(first);
        var step = 0f;
        for (var d = 0; d < UnitFrame.Voicing; d++)
        {
            var error = to[d] - from[d] - join.Mean[d];
            var weight = d < UnitFrame.Cepstra ? 1 : from[UnitFrame.Voicing] * to[UnitFrame.Voicing];
            step += weight * error * error / join.Variance[d];
        }

        return JoinWeight * step
            + PerFrame(unit) * FrameCost(0, last, first, first + 1)
            + before.PerFrame(earlier) * before.FrameCost(States - 1, last - 1, last, first);
    }

    /// <summary>Counts every unit as if it had the predicted length, so that short ones are not favoured.</summary>
    private float PerFrame(in Unit unit) => duration.Mean[0] / unit.Frames;

    private float FrameCost(int state, int previous, int present, int next)
    {
        var isVoiced = inventory.Frame(present)[UnitFrame.Voicing] > 0;
        var inVoice = isVoiced && inventory.Frame(previous)[UnitFrame.Voicing] * inventory.Frame(next)[UnitFrame.Voicing] > 0;
        var before = inventory.Frame(previous).AsVectors();
        var now = inventory.Frame(present).AsVectors();
        var after = inventory.Frame(next).AsVectors();
        var mean = means.AsSpan(state * Windows * Width).AsVectors();
        var weight = (inVoice ? voicedWeights : spectrumWeights).AsSpan(state * Windows * Width).AsVectors();

        var cost = Vector<float>.Zero;
        for (var i = 0; i < now.Length; i++)
        {
            var level = now[i] - mean[i];
            var slope = 0.5f * (after[i] - before[i]) - mean[now.Length + i];
            var bend = before[i] - 2 * now[i] + after[i] - mean[2 * now.Length + i];
            cost += level * level * weight[i] + slope * slope * weight[now.Length + i] + bend * bend * weight[2 * now.Length + i];
        }

        return Vector.Sum(cost) - 2 * PitchWeight * MathF.Log(isVoiced ? voicings[state] : 1 - voicings[state]);
    }
}
