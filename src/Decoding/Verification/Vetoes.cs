namespace Readback.Decoding;

/// <summary>
/// Evidence that is plain enough to refuse on. The classifiers are soft on it, because their right examples hold misread words
/// and other talkers too. The limits were set on development data, at the edge of what right commands show.
/// </summary>
internal static class Vetoes
{
    /// <summary>What a veto takes from the log-odds.</summary>
    public const float LogOdds = -6;

    /// <summary>A value is not the one said if a rival beats it by this much, and it is hardly ahead of the filler model.</summary>
    private const float MaxRivalGain = 12, SlightMargin = 4;

    /// <summary>Nor if it is this far behind the filler model.</summary>
    private const float MinValueMargin = -10;

    /// <summary>A command was not finished if an unfinished one fits this much better.</summary>
    private const float MaxShortfall = 9;

    /// <summary>In more noise than this, right words fit that badly too.</summary>
    private const float MinSnrDecibels = 20;

    public static RejectionReason? Find(UtteranceEvidence evidence, Grammar grammar) =>
        HasOtherSpeech(evidence, grammar) ? RejectionReason.OtherSpeech
        : IsUnfinished(evidence) ? RejectionReason.Incomplete
        : IsClearOfNoise(evidence) && evidence.Words.Any(IsWrongValue) ? RejectionReason.UnknownWord
        : null;

    private static bool HasOtherSpeech(UtteranceEvidence evidence, Grammar grammar) =>
        evidence.Before.IsThisTalkers || evidence.After.IsThisTalkers
        || evidence.Courtesies.Any(word => Decoys.Include(word.Word.Text, grammar.Courtesies));

    /// <summary>Noise can hide the last word of a command, but the rest of it is then well ahead of the filler model.</summary>
    private static bool IsUnfinished(UtteranceEvidence evidence) =>
        evidence.Hypothesis.Shortfall > MaxShortfall && (IsClearOfNoise(evidence) || evidence.Margin < SlightMargin);

    /// <summary>False too where the levels are not known.</summary>
    private static bool IsClearOfNoise(UtteranceEvidence evidence) => evidence.Level - evidence.NoiseLevel >= MinSnrDecibels;

    private static bool IsWrongValue(WordEvidence word) => word.FillsSlot
        && (word.Word.Margin < MinValueMargin || (word.RivalGain > MaxRivalGain && word.Word.Margin < SlightMargin));
}
