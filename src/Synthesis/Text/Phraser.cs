using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Gathers terms into phrases: at punctuation, and where a reader would breathe in a long stretch without any.</summary>
internal sealed class Phraser(Lexicon lexicon)
{
    /// <summary>No phrase is longer, which bounds both the memory and the wait for the first sound.</summary>
    private const int MaxWords = 22;
    private const int MinWordsBeforeBreath = 6;
    private const float CommaSeconds = 0.08f;
    private const float SentenceSeconds = 0.3f;

    private readonly Pronouncer pronouncer = new(lexicon);
    private readonly List<Term.Word> words = [];
    private string? sentenceOpener;
    private float pauseSeconds;
    private float askedSeconds = float.NaN;

    /// <summary>A pause that the text asks for at its very end comes as a phrase with no words.</summary>
    public IEnumerable<Phrase> Split(IEnumerable<Term> terms)
    {
        foreach (var term in terms)
        {
            if (term is Term.Word word)
            {
                words.Add(word);
                if (words.Count > MaxWords)
                    yield return Take(BestBreath(), Ending.Continuation);
                continue;
            }

            var (ending, seconds) = (Term.Break)term;
            if (words.Count > 0)
                yield return Take(words.Count, ending);
            if (seconds is { } asked)
                askedSeconds = float.IsNaN(askedSeconds) ? asked : askedSeconds + asked;
        }

        if (words.Count > 0)
            yield return Take(words.Count, Ending.Statement);
        if (askedSeconds > 0)
            yield return Take(0, Ending.Statement);
    }

    /// <summary>The best place is before a word that opens a clause, after a content word, and not too near either end.</summary>
    private int BestBreath() => Enumerable.Range(MinWordsBeforeBreath, words.Count - MinWordsBeforeBreath - 2)
        .MaxBy(place =>
    {
        var opening = FunctionWords.Of(words[place].Text) switch
        {
            PartOfSpeech.Conjunction or PartOfSpeech.Interrogative => 6,
            PartOfSpeech.Preposition or PartOfSpeech.To when words[place].Text != "of" => 3,
            PartOfSpeech.Content => 0,
            _ => 2,
        };
        return opening + (FunctionWords.Of(words[place - 1].Text) == PartOfSpeech.Content ? 5 : 0)
            - 0.3 * Math.Abs(place - MaxWords / 2);
    });

    private Phrase Take(int count, Ending ending)
    {
        var spoken = new SpokenWord[count];
        for (var i = count - 1; i >= 0; i--)
        {
            var (text, prosody, given) = words[i];
            var phonemes = given
                ?? pronouncer.Pronounce(text, i > 0 ? words[i - 1].Text : "", i + 1 < count ? spoken[i + 1].Phonemes : []);
            spoken[i] = new SpokenWord(text, phonemes, prosody);
        }

        var opensSentence = sentenceOpener is null;
        sentenceOpener ??= spoken.FirstOrDefault()?.Text ?? "";
        var phrase = new Phrase([.. spoken.Where(word => word.Phonemes.Length > 0)], ending, opensSentence)
        {
            PauseSeconds = float.IsNaN(askedSeconds) ? pauseSeconds : askedSeconds,
            Rises = ending == Ending.Question && FunctionWords.Of(sentenceOpener) != PartOfSpeech.Interrogative,
        };

        words.RemoveRange(0, count);
        sentenceOpener = ending == Ending.Continuation ? sentenceOpener : null;
        pauseSeconds =
            (ending == Ending.Continuation ? CommaSeconds : SentenceSeconds) / (spoken.LastOrDefault()?.Prosody.Rate ?? 1);
        askedSeconds = float.NaN;
        return phrase;
    }
}
