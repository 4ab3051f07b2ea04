namespace Readback.Decoding;

/// <summary>What speaks for and against a hypothesis, word by word.</summary>
/// <param name="Words">Those that can be judged. There are none if its commands are all garbage.</param>
/// <param name="Features">The input of <see cref="ConfidenceModel.Faults"/> for each of them.</param>
internal sealed record UtteranceEvidence(Hypothesis Hypothesis, WordHypothesis[] Words, float[][] Features)
{
    /// <summary>The words that a program surely goes by.</summary>
    public HashSet<WordHypothesis> Meaningful { get; init; } = [];

    /// <summary>Whether those are the words of slots, and not just all the words.</summary>
    public bool HasSlots { get; init; }

    /// <summary>
    /// For each word, whether one of its opposites fits nearly as well. Where none does, to say an opposite shows only as an
    /// unknown word does.
    /// </summary>
    public bool[] HasCloseOpposite { get; init; } = [];

    /// <summary>Of the commands' peaks over the noise floor, in decibels.</summary>
    public float Snr { get; init; }

    /// <summary>The mean of the words' <see cref="FillerFrame.SpeechEvidence"/>, which is low where speech is garbled.</summary>
    public float SpeechEvidence { get; init; }
}
