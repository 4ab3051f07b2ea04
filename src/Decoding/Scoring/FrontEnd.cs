using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What a <see cref="FrontEnd"/> has learned.</summary>
/// <param name="Prior">Cepstra of typical speech, to fill the quantiser's window at the start.</param>
internal sealed record FrontEndModel(CausalNetwork Network, float[] Prior, Compensation Compensation)
{
    public static FrontEndModel Read(BinaryReader reader) => new(
        CausalNetwork.Read(reader),
        reader.ReadArray<float>(),
        new Compensation(reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle()));

    public void Write(BinaryWriter writer)
    {
        Network.Write(writer);
        writer.WriteArray(Prior);
        writer.Write(Compensation.Shift);
        writer.Write(Compensation.NoiseUncertainty);
        writer.Write(Compensation.QuantizationUncertainty);
    }
}

/// <summary>Everything that is measured of one frame. Its arrays are reused a few frames later.</summary>
internal sealed class Observation(float[] networkOutput)
{
    public float[] Cepstrum { get; } = new float[Dsp.Cepstrum.Coefficients];

    public byte[] Cells { get; } = new byte[Dsp.Cepstrum.Coefficients];

    /// <summary>The shifted cell levels, with Δ and ΔΔ.</summary>
    public float[] Features { get; } = new float[DeltaFilter.Dimensions];

    /// <summary>The uncertainty of each feature.</summary>
    public float[] Variances { get; } = new float[DeltaFilter.Dimensions];

    /// <summary>The same for all the frames of a step.</summary>
    public float[] NetworkOutput => networkOutput;

    /// <summary>For the first frame of a step, the middle one; otherwise null.</summary>
    public Observation? StepCentre { get; set; }

    public float SpeechLogOdds => networkOutput[^1];
}

/// <summary>
/// Takes band energies through both chains: the network, and cepstra, quantiser, shift and Δ. A frame is quantised as soon
/// as it comes. It joins the histograms, and goes on to the search, when the network has judged whether it is speech.
/// </summary>
internal sealed class FrontEnd
{
    /// <summary>The most frames by which an observation lags the audio.</summary>
    public const int LookAheadFrames = (CausalNetwork.DelaySteps + 1) * NetworkInput.FramesPerStep - 1;

    private readonly NetworkInput input = new();
    private readonly NetworkStream network;
    private readonly HistogramQuantizer quantizer;
    private readonly HistogramShift shift;
    private readonly DeltaFilter valueDeltas = DeltaFilter.ForValues();
    private readonly DeltaFilter varianceDeltas = DeltaFilter.ForVariances();
    private readonly float[] step = new float[NetworkInput.Size];
    private readonly Observation[] recent;
    private readonly Observation[] judged = new Observation[NetworkInput.FramesPerStep];
    private long frames;

    public FrontEnd(FrontEndModel model)
    {
        network = new NetworkStream(model.Network);
        quantizer = new HistogramQuantizer(Codebook.EightCells, model.Prior);
        shift = new HistogramShift(Codebook.EightCells, model.Compensation);
        var output = new float[model.Network.Head.Outputs];
        recent = [.. Enumerable.Range(0, LookAheadFrames + 1).Select(_ => new Observation(output))];
    }

    /// <summary>The last frame pushed. Only its cepstrum and cells are known yet.</summary>
    public Observation Newest => Ago(0);

    public HistogramShift Histograms => shift;

    /// <summary>Takes one frame, and returns the earlier ones that are now complete: three, or none.</summary>
    public ReadOnlySpan<Observation> Push(ReadOnlySpan<float> energies)
    {
        frames++;
        var completesStep = input.Push(energies, step);
        Quantize(energies);
        if (!completesStep)
            return [];

        network.Step(step, Newest.NetworkOutput);
        if (frames <= LookAheadFrames)
            return [];
        for (var i = 0; i < judged.Length; i++)
        {
            var frame = judged[i] = Ago(LookAheadFrames - i);
            if (frame.SpeechLogOdds <= 0)
                continue;
            quantizer.Admit(frame.Cepstrum);
            shift.Admit(frame.Cells);
        }

        judged[0].StepCentre = judged[1];
        return judged;
    }

    private Observation Ago(int count) => recent[(frames + recent.Length - count) % recent.Length];

    private void Quantize(ReadOnlySpan<float> energies)
    {
        Span<float> logMel = stackalloc float[MelFilterBank.Bands];
        Span<float> values = stackalloc float[Cepstrum.Coefficients];
        Span<float> variances = stackalloc float[Cepstrum.Coefficients];
        input.Levels.Relate(energies, logMel);
        Cepstrum.FromLogMel(logMel, Newest.Cepstrum);
        quantizer.Quantize(Newest.Cepstrum, Newest.Cells);
        shift.Restore(Newest.Cells, values, variances);
        valueDeltas.Push(values, Ago(DeltaFilter.Delay).Features);
        varianceDeltas.Push(variances, Ago(DeltaFilter.Delay).Variances);
    }
}
