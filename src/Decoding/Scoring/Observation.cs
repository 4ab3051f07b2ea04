using Readback.Dsp;

namespace Readback.Decoding;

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

    /// <summary>Whether its cells never reached the server.</summary>
    public bool IsLost { get; set; }

    /// <summary>In decibels, where voices have their power.</summary>
    public float Level { get; set; }

    public float SpeechLogOdds => networkOutput[^1];

    public bool IsSpeech => SpeechLogOdds > 0;

    /// <summary>What a scorer needs of it, to keep.</summary>
    /// <param name="output">A copy of the network's, which the frames of a step can share.</param>
    public Observation Copy(float[] output)
    {
        var copy = new Observation(output);
        Features.CopyTo(copy.Features, 0);
        Variances.CopyTo(copy.Variances, 0);
        return copy;
    }
}
