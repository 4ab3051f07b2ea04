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
        var ofFaults = FaultPosteriors.Kinds.Sum(fault => CostOf(fault) * faults.Of(fault));
        var ofMeanings = WrongMeaningCost * faults.None * (1 - posterior);
        return (1 - sensitivity) * (ofFaults + ofMeanings) <= sensitivity * faults.None * posterior ? RejectionReason.None
            : ofMeanings > ofFaults && faults.LikeliestReason == RejectionReason.Unsure ? RejectionReason.Ambiguous
            : faults.LikeliestReason;
    }

    /// <summary>
    /// The cost of obeying in spite of a fault, times how common the fault is in use compared with training. Faults outnumber
    /// right commands in training and are far rarer in use, which is why most of these are below 1.
    /// </summary>
    private static float CostOf(Fault fault) => fault switch
    {
        Fault.Opposite => 2,
        Fault.Unrelated => 0.5f,
        Fault.OtherWords => 0.35f,
        Fault.UnknownWord => 0.11f,
        _ => 0.1f,
    };
}
