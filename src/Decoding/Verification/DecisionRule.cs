namespace Readback.Decoding;

/// <summary>
/// The Bayes decision: obey if the expected cost of doing so is less than that of missing a command. The classifiers give honest
/// probabilities, and all that is a matter of preference is here.
/// </summary>
internal static class DecisionRule
{
    /// <summary>Of obeying one meaning of the grammar when another was said, in missed commands.</summary>
    private const float WrongMeaningCost = 1.3f;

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
    /// hears far more talk than training has, and its user far fewer near misses.
    /// </summary>
    private static float CostOf(Fault fault, bool isMeaningful) => fault switch
    {
        Fault.Opposite => 12,
        Fault.Unrelated => 3,
        Fault.OtherWords or Fault.UnknownCommand => 0.8f,
        Fault.UnknownWord when isMeaningful => 0.55f,

        // "Can I have" for "may I have" changes nothing.
        Fault.UnknownWord => 0.12f,
        _ => 0.2f,
    };
}
