using System.Numerics.Tensors;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>What a <see cref="FrontEnd"/> has learned.</summary>
/// <param name="Prior">Cepstra of typical speech, to fill the quantiser's window at the start.</param>
internal sealed record FrontEndModel(CausalNetwork Network, float[] Prior, Compensation Compensation)
{
    /// <summary>How many quantiles of the prior never leave the window.</summary>
    public int Anchors { get; init; }

    /// <summary>A far smaller speech gate, which lets the network rest. It is stored with the remote mode's networks.</summary>
    public CausalNetwork? Gate { get; init; }

    /// <param name="version">That of the model's format.</param>
    public static FrontEndModel Read(BinaryReader reader, int version) => new(
        CausalNetwork.Read(reader),
        reader.ReadArray<float>(),
        new Compensation(reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle())
        {
            FollowsNoise = version > 2 && reader.ReadBoolean(),
        })
    {
        Anchors = version > 2 ? reader.ReadInt32() : 0,
    };

    public void Write(BinaryWriter writer)
    {
        Network.Write(writer);
        writer.WriteArray(Prior);
        writer.Write(Compensation.Shift);
        writer.Write(Compensation.NoiseUncertainty);
        writer.Write(Compensation.QuantizationUncertainty);
        writer.Write(Compensation.FollowsNoise);
        writer.Write(Anchors);
    }
}

/// <summary>
/// Takes band energies through both chains: the network, and cepstra, quantiser, shift and Δ. A frame is quantised as soon
/// as it comes. It joins the histograms, and goes on to the search, when the network has judged whether it is speech.
/// </summary>
internal sealed class FrontEnd(FrontEndModel model)
{
    /// <summary>The most frames by which an observation lags the audio.</summary>
    public const int LookAheadFrames = (CausalNetwork.DelaySteps + 1) * NetworkInput.FramesPerStep - 1;

    /// <summary>The mel bands from about 200 Hz to 3 kHz.</summary>
    private static readonly Range VoiceBands = 2..26;

    private readonly NetworkInput input = new();
    private readonly NetworkCascade network = new(model.Network);
    private readonly QuietDetector? quiet = model.Gate is null ? null : new(model.Gate);
    private readonly HistogramQuantizer quantizer = new(Codebook.EightCells, model.Prior, model.Anchors);
    private readonly float[] step = new float[NetworkInput.Size];

    public FeatureStream Features { get; } = new(model.Compensation, model.Network.Head.Outputs);

    /// <inheritdoc cref="Observation.Level"/>
    public static float LevelOf(ReadOnlySpan<float> energies) => Decibels.FromPower(TensorPrimitives.Sum(energies[VoiceBands]));

    /// <summary>
    /// Takes one frame, and returns whether it ends a step, which makes <see cref="FeatureStream.Judged"/> new.
    /// </summary>
    public bool Push(ReadOnlySpan<float> energies)
    {
        var completesStep = input.Push(energies, step);
        var newest = Features.Advance();
        newest.Level = LevelOf(energies);
        Span<float> logMel = stackalloc float[MelFilterBank.Bands];
        input.Levels.LogRatios(energies, logMel);
        Cepstrum.FromLogMel(logMel, newest.Cepstrum);
        quantizer.Quantize(newest.Cepstrum, newest.Cells);
        Features.Restore();
        if (!completesStep)
            return false;

        network.Step(step, quiet?.IsQuiet(step) is true, newest.NetworkOutput);
        Features.EndStep();
        foreach (var frame in Features.Judged)
        {
            if (frame.IsSpeech)
                quantizer.Admit(frame.Cepstrum);
        }

        return true;
    }

    /// <summary>Pushes many frames, and yields each observation while it is valid. The last few are left unjudged.</summary>
    public IEnumerable<Observation> Observe(float[] energies)
    {
        for (var at = 0; at < energies.Length; at += MelFilterBank.Bands)
        {
            var completesStep = Push(energies.AsSpan(at, MelFilterBank.Bands));
            for (var i = 0; completesStep && i < Features.Judged.Length; i++)
                yield return Features.Judged[i];
        }
    }

    /// <summary>Like <see cref="Observe(float[])"/>, for every frame of a whole recording.</summary>
    public IEnumerable<Observation> ObserveRecording(float[] samples) =>
        Observe(new MelAnalyzer(MelFilterBank.Standard).Analyze([.. samples, .. new float[LookAheadFrames * Timing.FrameShift]]))
            .Take(Timing.FramesIn(samples.Length));
}
