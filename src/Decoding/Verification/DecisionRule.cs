namespace Readback.Decoding;

/// <summary>
/// The Bayes decision: obey if the expected cost of doing so is less than that of missing a command. The classifiers give honest
/// probabilities, and all that is a matter of preference is here.
/// </summary>
internal static class DecisionRule
{
    /// <summary>Of obeying one meaning of the grammar when another was said, in missed commands.</summary>
    private const float WrongMeaningCost = 1.5f;

    /// <param name="posterior">That of the likeliest meaning, if there is no fault.</param>
    /// <param name="sensitivity">At a half, the costs count as they are.</param>
    public static RejectionReason Decide(FaultPosteriors faults, float posterior, float sensitivity)
    {
        var ofFaults = faults.Expected(CostOf);
        var ofMeanings = WrongMeaningCost * faults.None * (1 - posterior);
        return (1 - sensitivity) * (ofFaults + ofMeanings) <= sensitivity * faults.None * posterior ? RejectionReason.None
            : ofMeanings > ofFaults && faults.LikeliestReason == RejectionReason.Unsure ? RejectionReason.Ambiguous
            : faults.LikeliestReason;
    }

    /// <summary>
    /// The cost of obeying in spite of a fault, times how common the fault is in use compared with training. An open microphone
    /// hears far more talk than training has, and short commands are what that is taken for.
    /// </summary>
    private static float CostOf(Fault fault, WordHypothesis word, UtteranceEvidence evidence)
    {
        var words = evidence.Words.Length;
        return fault switch
        {
            Fault.Opposite => Math.Max(1.5f, 72 / MathF.Pow(evidence.Words.Count(one => !one.IsCourtesy), 2)),
            Fault.Incomplete => 3,
            Fault.Unrelated => 3.5f / words,
            Fault.UnknownCommand => 1f / words,

            // "Can I have" for "may I have" changes nothing.
            Fault.UnknownWord when !evidence.Meaningful.Contains(word) => 0.01f,

            // The small doubts about each value of a long command add up, and most come of an accent.
            Fault.UnknownWord when evidence.HasSlots => Math.Clamp(5f / words, 0.5f, 1.5f),

            // On a bad radio every word is in doubt, and to say the command again would not help.
            Fault.UnknownWord => 2 * Math.Clamp(evidence.SpeechEvidence / 0.9f - 1, 0.08f, 1),
            _ => 1.5f,
        };
    }
}
