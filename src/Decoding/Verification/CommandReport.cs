using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Gives each command, word, slot and alternative of a verified list its own confidence.</summary>
internal sealed class CommandReport(MeaningPosteriors meanings, FaultPosteriors faults, AcousticHistory history)
{
    /// <summary>A guess at garbage is no part of the decision, and has no estimate of its own.</summary>
    private const float GuessConfidence = 0.5f;

    public VerifiedCommand[] Commands() => Array.ConvertAll(meanings.Winner.Commands, command =>
        Describe(command, meanings.Posterior) with { Alternatives = AlternativesTo(command) });

    /// <summary>A homophone is as likely as what it sounds like.</summary>
    private VerifiedCommand[] AlternativesTo(InterpretedCommand command)
    {
        var (seen, alternatives) = (new List<InterpretedCommand> { command }, new List<VerifiedCommand>());
        foreach (var (other, sounds) in meanings.All.Select(one => (one.CommandAt(command), one.Hypothesis.Sounds)))
        {
            if (seen.Exists(other.MeansSameAs))
                continue;
            seen.Add(other);
            var posterior = meanings.Of(one => one.CommandAt(command).MeansSameAs(other) || one.Hypothesis.Sounds == sounds);
            alternatives.Add(Describe(other, posterior));
        }

        return [.. alternatives.OrderByDescending(other => other.Confidence)];
    }

    /// <summary>Garbage is reported only where a tag asks for it.</summary>
    private VerifiedCommand Describe(InterpretedCommand command, float posterior)
    {
        var (words, start) = (new List<VerifiedWord>(), OnsetOf(command.Words[0].Word));
        foreach (var (i, (word, guesses)) in command.Words.Index())
        {
            if (!word.IsGarbage)
                words.Add(new VerifiedWord(word.Text, Math.Max(start, word.Start), word.End, ConfidenceOf(word), IsGuess: false));
            else if (command.Meaning.SlotWords.Contains(i))
                words.AddRange(
                    guesses.Select(one => new VerifiedWord(one.Text, one.Start, one.End, GuessConfidence, IsGuess: true)));
        }

        return new VerifiedCommand(command.Meaning, [.. words], start, command.End, faults.None * posterior)
        {
            SlotConfidences = command.Meaning.Values.Keys.ToDictionary(
                slot => slot, slot => faults.None * meanings.Of(one => command.AgreesOn(slot, one.CommandAt(command)))),
        };
    }

    private float ConfidenceOf(WordHypothesis word) =>
        faults.ConfidenceOf(word)
        * meanings.Of(one => one.Hypothesis.Words.Any(other => other.Text == word.Text && other.Overlaps(word)));

    /// <summary>Steady noise passes for a breath or a hiss, so a first phone may reach back to where nobody spoke.</summary>
    private long OnsetOf(WordHypothesis word)
    {
        var onset = word.Start;
        var latest = word.IsGarbage || onset < history.Start ? onset : word.Phones[0].End - SenoneTree.StatesPerPhone;
        while (onset < latest && history[onset] is { Filler.IsSpeech: false, SpeechLogOdds: < 0 })
            onset++;
        return onset;
    }
}
