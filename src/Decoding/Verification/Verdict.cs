namespace Readback.Decoding;

/// <summary>A word to report.</summary>
/// <param name="IsGuess">Whether it is the open vocabulary's, for garbage.</param>
internal readonly record struct VerifiedWord(string Text, long Start, long End, float Confidence, bool IsGuess);

/// <summary>One command of a hypothesis, from one frame up to another.</summary>
internal sealed record VerifiedCommand(Meaning Meaning, VerifiedWord[] Words, long Start, long End, float Confidence)
{
    public IReadOnlyDictionary<string, float> SlotConfidences { get; init; } = new Dictionary<string, float>();

    public VerifiedCommand[] Alternatives { get; init; } = [];
}

/// <summary>What verification makes of an n-best list. The commands of its winner stand or fall together.</summary>
/// <param name="Reason">Why they are not to be obeyed, or none.</param>
internal sealed record Verdict(Hypothesis Winner, VerifiedCommand[] Commands, RejectionReason Reason)
{
    public float Confidence => Commands[0].Confidence;

    /// <summary>For speech that cannot be obeyed, however well it fits. Its words keep their own confidences.</summary>
    public Verdict WithNoChance() => this with
    {
        Reason = Reason == RejectionReason.None ? RejectionReason.Unsure : Reason,
        Commands = Array.ConvertAll(
            Commands, command => new VerifiedCommand(command.Meaning, command.Words, command.Start, command.End, 0)),
    };

    /// <summary>
    /// For a command that was not finished: the search made up its last words, which are those that are in doubt.
    /// </summary>
    public Verdict WithEndUnspoken()
    {
        var words = Commands[0].Words;
        var spoken = 1 + Array.FindLastIndex(words, word => word.Confidence > 0.5f && word.Start < Winner.SpeechEnd);
        VerifiedWord[] marked = [.. words.Select((word, i) => i < spoken ? word : word with { Confidence = 0 })];
        return this with { Commands = [Commands[0] with { Words = marked }] };
    }
}
