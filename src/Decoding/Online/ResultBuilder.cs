using Readback.Dsp;

namespace Readback.Decoding;

/// <summary>Makes of an utterance what the application is told: its meaning, its confidence and whether to act on it.</summary>
internal static class ResultBuilder
{
    /// <param name="wakeWords">How many of the words are the wake phrase.</param>
    /// <param name="consumedSamples">How much audio there has been.</param>
    public static VoiceCommand On(Segment heard, Grammar grammar, int wakeWords, float threshold, long consumedSamples)
    {
        var speech = new VoiceCommand
        {
            Start = TimeOf(heard.Start),
            End = TimeOf(heard.End),
            DecidedAt = Timing.Duration(consumedSamples),
        };
        if (heard.Command is not { } command || command.Words.Count == wakeWords)
            return speech;

        var words = command.Words.Skip(wakeWords).ToList();
        var meaning = grammar.Interpret([.. words.Select(word => word.Text)])!;
        return new VoiceCommand(speech)
        {
            IsAccepted = Confidence.IsCommand(command) >= threshold,
            Intent = meaning.Intent,
            Slots = meaning.Slots,
            Words =
            [
                .. words.Select(word => new RecognizedWord
                {
                    Text = word.Text,
                    Confidence = Confidence.OfWord(command, word),
                    Start = TimeOf(word.Start),
                    End = TimeOf(word.End),
                }),
            ],
            Confidence = Confidence.OfCommand(command),
            Evidence = command,
        };

        TimeSpan TimeOf(long frame) => Timing.Duration(Math.Min(Timing.FirstSampleOf(frame), consumedSamples));
    }
}
