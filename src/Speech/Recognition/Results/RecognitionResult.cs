using System.Collections.ObjectModel;
using Readback.Decoding;

namespace Readback.Speech.Recognition;

/// <summary>The likeliest phrase for an utterance, with its alternates and its audio.</summary>
public sealed class RecognitionResult : RecognizedPhrase
{
    /// <inheritdoc cref="RecognizedPhrase(Grammar, IEnumerable{string}, float)"/>
    internal RecognitionResult(Grammar? grammar, IEnumerable<string> words, float confidence = 0)
        : base(grammar, words, confidence) => Alternates = new(grammar is null ? [] : [this]);

    internal RecognitionResult(Grammar grammar, VoiceCommand command, IEnumerable<RecognizedPhrase> others)
        : base(grammar, command, command.Confidence) => Alternates = new([this, .. others]);

    /// <summary>This phrase, and then others that may have been said.</summary>
    public ReadOnlyCollection<RecognizedPhrase> Alternates { get; }

    // What was heard always has it, so programs are not warned.
#nullable disable annotations
    /// <summary>Null for a hypothesis, and for typed text.</summary>
    public RecognizedAudio Audio { get; internal init; }
#nullable restore annotations

    /// <exception cref="InvalidOperationException">The result has no audio.</exception>
    public RecognizedAudio GetAudioForWordRange(RecognizedWordUnit firstWord, RecognizedWordUnit lastWord)
    {
        ArgumentNullException.ThrowIfNull(firstWord);
        ArgumentNullException.ThrowIfNull(lastWord);
        return Audio?.Slice(firstWord.Start, lastWord.End) ?? throw new InvalidOperationException("The result has no audio.");
    }
}
