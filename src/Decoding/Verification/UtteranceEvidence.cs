namespace Readback.Decoding;

/// <summary>What speaks for and against a hypothesis, word by word.</summary>
/// <param name="Words">Those that can be judged. There are none if its commands are all garbage.</param>
/// <param name="Features">The input of <see cref="ConfidenceModel.Faults"/> for each of them.</param>
internal sealed record UtteranceEvidence(Hypothesis Hypothesis, WordHypothesis[] Words, float[][] Features)
{
    /// <summary>
    /// For each word, whether one of its opposites fits nearly as well. Where none does, to say an opposite shows only as an
    /// unknown word does.
    /// </summary>
    public bool[] HasCloseOpposite { get; init; } = [];

    /// <summary>Of the commands' peaks over the noise floor, in decibels.</summary>
    public float Snr { get; init; }
}
