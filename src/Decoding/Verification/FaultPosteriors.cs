namespace Readback.Decoding;

/// <summary>Whether anything is wrong with a hypothesis, what it is, and at which word.</summary>
/// <param name="probabilities">What <see cref="ConfidenceModel.Faults"/> gives for the words.</param>
internal sealed class FaultPosteriors(UtteranceEvidence evidence, float[] probabilities)
{
    public static Fault[] Kinds { get; } = Enum.GetValues<Fault>();

    public UtteranceEvidence Evidence => evidence;

    /// <summary>The probability that nothing is wrong.</summary>
    public float None => probabilities[0];

    /// <summary>It is <see cref="RejectionReason.Unsure"/> if each reason is far less likely than that all is well.</summary>
    public RejectionReason LikeliestReason => All
        .AggregateBy(one => ReasonFor(one.Fault, one.Word), 0f, (sum, one) => sum + one.Probability)
        .Append(KeyValuePair.Create(RejectionReason.Unsure, None / 2))
        .MaxBy(reason => reason.Value).Key;

    private IEnumerable<(WordHypothesis Word, Fault Fault, float Probability)> All =>
        evidence.Words.SelectMany((word, place) => Kinds.Select(fault => (word, fault, At(place, fault))));

    /// <summary>The classifier's class for a fault at one of the words.</summary>
    public static int ClassOf(int place, Fault fault) => 1 + Kinds.Length * place + (int)fault;

    public float At(int place, Fault fault) => probabilities[ClassOf(place, fault)];

    public float Of(Fault fault) => All.Where(one => one.Fault == fault).Sum(one => one.Probability);

    /// <param name="cost">Of a fault at a word.</param>
    public float Expected(Func<Fault, WordHypothesis, UtteranceEvidence, float> cost) =>
        All.Sum(one => one.Probability * cost(one.Fault, one.Word, evidence));

    /// <summary>The probability that nothing is wrong where a word is, if nothing is wrong elsewhere.</summary>
    public float ConfidenceOf(WordHypothesis word) =>
        None / Math.Max(float.Epsilon, None + All.Where(one => one.Word.Overlaps(word)).Sum(one => one.Probability));

    /// <summary>With another classifier's odds of the faults at some of the words, about which this one knows no more.</summary>
    public FaultPosteriors WithOddsOf(FaultPosteriors other, Func<WordHypothesis, bool> isTaken)
    {
        float[] odds =
        [
            1,
            .. All.Zip(other.All, (own, its) => isTaken(own.Word) ? its.Probability / other.None : own.Probability / None),
        ];
        var sum = odds.Sum();
        return float.IsFinite(sum) ? new FaultPosteriors(evidence, Array.ConvertAll(odds, one => one / sum)) : this;
    }

    /// <summary>What turns a command around from in front may as well be "don't" as "un-".</summary>
    private RejectionReason ReasonFor(Fault fault, WordHypothesis word) => fault switch
    {
        Fault.Incomplete => RejectionReason.Incomplete,
        Fault.Opposite when word == evidence.Words[0] => RejectionReason.OtherSpeech,
        Fault.UnknownWord or Fault.Opposite when !word.IsCourtesy => RejectionReason.UnknownWord,
        _ => RejectionReason.OtherSpeech,
    };
}
