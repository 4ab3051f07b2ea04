namespace Readback.Decoding;

/// <summary>A word of a command and, if it is garbage, what the open vocabulary hears in it.</summary>
internal sealed record InterpretedWord(WordHypothesis Word, List<OpenWord> Guesses)
{
    public string Spoken => Word.IsGarbage ? string.Join(' ', Guesses.Select(guess => guess.Text)) : Word.Text;
}

/// <summary>One command of a hypothesis, with what it means.</summary>
internal sealed record InterpretedCommand(Meaning Meaning, InterpretedWord[] Words)
{
    public long Start => Words[0].Word.Start;

    public long End => Words[^1].Word.End;

    private IEnumerable<string> Text => Words.Select(word => word.Word.Text);

    /// <summary>
    /// Whether a program would do the same for both. Where there are no slots it may go by the text, and so it may for a word
    /// that has no tag but has an opposite.
    /// </summary>
    public bool MeansSameAs(InterpretedCommand other) =>
        Meaning.Intent == other.Meaning.Intent && $"{Meaning.Semantics}" == $"{other.Meaning.Semantics}"
        && Meaning.Values.Count == other.Meaning.Values.Count && Meaning.Values.Keys.All(slot => AgreesOn(slot, other))
        && (Meaning.Values.Count == 0
            ? Wording.AreSame(Text, other.Text)
            : !Text.Except(other.Text).SelectMany(Opposites.Of).Intersect(other.Text).Any());

    public bool AgreesOn(string slot, InterpretedCommand other) =>
        other.Meaning.Values.TryGetValue(slot, out var values) && values.SequenceEqual(Meaning.Values[slot]);
}

/// <summary>A hypothesis with the meanings of its commands.</summary>
/// <param name="Posterior">The probability that it was said, if any of its list was.</param>
internal sealed record Interpretation(Hypothesis Hypothesis, InterpretedCommand[] Commands, float Posterior)
{
    /// <summary>
    /// The words that a program surely goes by: the wake phrase, and those with tags, or all of a command that has none.
    /// </summary>
    public IEnumerable<WordHypothesis> MeaningfulWords => Commands.SelectMany(command => command.Words
        .Where((_, i) => command.Meaning.SlotWords.Count == 0 || command.Meaning.SlotWords.Contains(i))
        .Select(word => word.Word))
        .Concat(Hypothesis.Words.Where(word => word.Role == UtteranceRole.Wake));

    /// <summary>Null if it has no command that may be obeyed. Garbage may match nothing, and is then left out.</summary>
    /// <param name="guess">Finds the words in a stretch of garbage.</param>
    public static Interpretation? Of(
        Hypothesis hypothesis, float posterior, Grammar grammar, Func<WordHypothesis, List<OpenWord>> guess)
    {
        InterpretedCommand[] commands =
        [
            .. from command in hypothesis.Commands
               let words = command.Select(word => new InterpretedWord(word, word.IsGarbage ? guess(word) : []))
                   .Where(word => word.Spoken.Length > 0).ToArray()
               let meaning = grammar.Interpret([.. words.Select(word => word.Word.Text)], [.. words.Select(word => word.Spoken)])
               where words.Length > 0 && meaning is not null
               select new InterpretedCommand(meaning, words),
        ];
        return commands.Length > 0 ? new Interpretation(hypothesis, commands, posterior) : null;
    }

    public bool MeansSameAs(Interpretation other) =>
        Commands.Length == other.Commands.Length && Commands.Zip(other.Commands).All(pair => pair.First.MeansSameAs(pair.Second));

    /// <summary>Its command that shares the most frames with one of another interpretation.</summary>
    public InterpretedCommand CommandAt(InterpretedCommand other) =>
        Commands.MaxBy(command => Math.Min(command.End, other.End) - Math.Max(command.Start, other.Start))!;
}
