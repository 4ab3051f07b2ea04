using System.Globalization;
using Readback.Decoding;

namespace Readback.Speech.Recognition;

/// <summary>Makes results of what the library heard or matched.</summary>
internal static class Results
{
    /// <summary>An alternative that is less likely than this is not worth offering.</summary>
    private const float MinAlternateConfidence = 0.01f;

    /// <summary>The rescorer gives no estimate for a transcript.</summary>
    private const float DictationConfidence = 0.5f;

    public static RecognitionResult Empty => new(grammar: null, []);

    /// <summary>It has no grammar if the command's is no longer enabled, or if the library had to make up its end.</summary>
    public static RecognitionResult Heard(VoiceCommand command, Grammar[] grammars, StreamOrigin origin, int maxAlternates)
    {
        var audio = command.Audio is { } clip ? new RecognizedAudio(clip, origin) : null;
        if (command.Reason != RejectionReason.Interrupted && Dictated(command.Heard, grammars, audio) is { } dictated)
            return dictated;
        return command.Reason != RejectionReason.Incomplete && GrammarUnion.Find(grammars, command) is { } grammar
            ? new RecognitionResult(grammar, command, Alternates(command, grammars).Take(maxAlternates - 1)) { Audio = audio }
            : new RecognitionResult(grammar: null, []) { Audio = audio };
    }

    /// <summary>It is put down to the first grammar that has the most of its words.</summary>
    public static RecognitionResult Hypothesis(string partial, Grammar[] grammars)
    {
        var words = Tokens.Split(partial);
        var grammar = grammars.MaxBy(one => words.Count(word => one.Translation.Spellings.ContainsKey(Tokens.Fold(word))));
        return new(grammar, words.Select(word => grammar?.Translation.Spellings.GetValueOrDefault(Tokens.Fold(word)) ?? word));
    }

    /// <summary>Null if the text is no phrase of the grammars.</summary>
    public static RecognitionResult? Typed(string text, CompareOptions options, GrammarSelection selection)
    {
        var typed = Tokens.Sayable(text).ToList();
        var command = selection.Compiled.Match(string.Join(' ', typed));
        if (command is null || GrammarUnion.Find(selection.Grammars, command) is not { } grammar)
            return Dictated(text, selection.Grammars, audio: null);
        var result = new RecognitionResult(grammar, command, others: []);
        var written = Tokens.Sayable(result.Text).ToHashSet();
        var differsInCase =
            typed.Exists(word => !written.Contains(word) && written.Contains(word, StringComparer.OrdinalIgnoreCase));
        return differsInCase && (options & (CompareOptions.IgnoreCase | CompareOptions.OrdinalIgnoreCase)) == 0 ? null : result;
    }

    private static RecognitionResult? Dictated(string text, Grammar[] grammars, RecognizedAudio? audio) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, ..] words
        && Array.Find(grammars, grammar => grammar.TakesAnySpeech) is { } dictation
            ? new RecognitionResult(dictation, words, DictationConfidence) { Audio = audio }
            : null;

    private static IEnumerable<RecognizedPhrase> Alternates(VoiceCommand best, Grammar[] grammars) =>
        from other in best.Alternatives
        let grammar = GrammarUnion.Find(grammars, other)
        where grammar is not null && other.Confidence >= MinAlternateConfidence
        select new RecognizedPhrase(grammar, other, other.Confidence);
}
