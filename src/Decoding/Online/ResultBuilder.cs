using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>Adds to a list of results what the application is told.</summary>
/// <param name="consumedSamples">How much audio there has been.</param>
internal readonly struct ResultBuilder(List<VoiceCommand> results, long consumedSamples)
{
    public void Accept(Verdict verdict)
    {
        foreach (var command in verdict.Commands)
            results.Add(new VoiceCommand(Describe(command, command.Start, command.End)) { IsAccepted = true });
    }

    /// <param name="closest">Of its commands, the first is reported.</param>
    public void Reject(SpeechSegment speech, RejectionReason reason, string heard, Verdict? closest)
    {
        var result = closest is null ? Timed(speech.Start, speech.End) : Describe(closest.Commands[0], speech.Start, speech.End);
        results.Add(new VoiceCommand(result) { Reason = reason, Heard = heard });
    }

    private VoiceCommand Describe(VerifiedCommand command, long start, long end)
    {
        var words = new List<RecognizedWord>();
        foreach (var word in command.Words)
        {
            words.Add(new RecognizedWord
            {
                Text = word.Text,
                IsGuess = word.IsGuess,
                Confidence = word.Confidence,
                Start = TimeOf(word.Start),
                End = TimeOf(word.End),
            });
        }

        var alternatives = new List<VoiceCommand>();
        foreach (var other in command.Alternatives)
            alternatives.Add(new VoiceCommand(Describe(other, other.Start, other.End)) { Reason = RejectionReason.Unsure });

        return new VoiceCommand(Timed(start, end))
        {
            Intent = command.Meaning.Intent,
            Slots = command.Meaning.Slots,
            Values = command.Meaning.Values,
            Semantics = command.Meaning.Semantics,
            Words = command.Meaning.Respell(words),
            Confidence = command.Confidence,
            SlotConfidences = command.SlotConfidences,
            Alternatives = alternatives,
        };
    }

    private VoiceCommand Timed(long start, long end) =>
        new() { Start = TimeOf(start), End = TimeOf(end), DecidedAt = Timing.Duration(consumedSamples) };

    private TimeSpan TimeOf(long frame) => Timing.Duration(Math.Min(Timing.FirstSampleOf(frame), consumedSamples));
}
