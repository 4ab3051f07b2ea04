using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Turns the quantiser's cells into features with an uncertainty: the shift, then Δ and ΔΔ. It needs only the cells and the
/// gate, so a server can run it too.
/// </summary>
internal sealed class FeatureStream
{
    /// <summary>More than the spread of all speech, beside which the Gaussians' own differences count for little.</summary>
    public const float LostVariance = 1.2f;

    private readonly DeltaFilter valueDeltas = DeltaFilter.ForValues();
    private readonly DeltaFilter varianceDeltas = DeltaFilter.ForVariances();
    private readonly Observation[] recent;
    private readonly Observation[] judged = new Observation[NetworkInput.FramesPerStep];
    private readonly float[] values = new float[Cepstrum.Coefficients];
    private long frames;

    public FeatureStream(Compensation compensation, int networkOutputs)
    {
        Shift = new HistogramShift(Codebook.EightCells, compensation);
        var output = new float[networkOutputs];
        recent = [.. Enumerable.Range(0, FrontEnd.LookAheadFrames + 1).Select(_ => new Observation(output))];
    }

    public HistogramShift Shift { get; }

    /// <summary>The last frame. Only its cepstrum and cells are known yet.</summary>
    public Observation Newest => Ago(0);

    /// <summary>The frames that the last step completed: three, or none at the very start.</summary>
    public ReadOnlySpan<Observation> Judged => frames > FrontEnd.LookAheadFrames ? judged : [];

    public Observation Ago(int count) => recent[(frames + recent.Length - count) % recent.Length];

    /// <summary>Begins a frame, whose cells are then to be written.</summary>
    public Observation Advance()
    {
        frames++;
        return Newest;
    }

    /// <summary>Passes the newest frame's cells on. A lost frame repeats the last values, with a high uncertainty.</summary>
    public void Restore(bool isLost = false)
    {
        Span<float> variances = stackalloc float[Cepstrum.Coefficients];
        Newest.IsLost = isLost;
        if (isLost)
            variances.Fill(LostVariance);
        else
            Shift.Restore(Newest.Cells, values, variances);
        valueDeltas.Push(values, Ago(DeltaFilter.Delay).Features);
        varianceDeltas.Push(variances, Ago(DeltaFilter.Delay).Variances);
    }

    /// <summary>Takes the gate's verdict, which is in the network's output by now, on the oldest three frames.</summary>
    public void EndStep()
    {
        for (var i = 0; i < Judged.Length; i++)
        {
            var frame = judged[i] = Ago(FrontEnd.LookAheadFrames - i);
            if (frame is { IsSpeech: true, IsLost: false })
                Shift.Admit(frame.Cells);
            else if (!frame.IsLost)
                Shift.Noise.Admit(frame.Cells);
        }
    }
}
