using Readback.Decoding;
using Readback.Modeling;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Draws tests from a grammar: phrases that must be obeyed, and near misses of them that must not.</summary>
internal sealed class DrawnTests(Grammar grammar, string? wakePhrase, Random random)
{
    /// <summary>The phrases are chosen among so many times as many, to cover the most words.</summary>
    private const int CandidatesPerPhrase = 10;

    private readonly HashSet<string> courtesies = [.. grammar.Courtesies.Vocabulary];
    private readonly HashSet<string> commonWords = [.. AcousticModel.English.Verification.Vocabulary.Words];

    /// <summary>Up to so many phrases of each intent, and a near miss of each kind. Their texts are not spoken yet.</summary>
    public CommandTest[] Draw(int count) =>
        [.. Enumerable.Range(0, grammar.Intents.Count).SelectMany(intent => Draw(intent, count)).DistinctBy(test => test.Say)];

    /// <summary>Greedy set cover: each time, the phrase with the most words that none so far has.</summary>
    private static List<string[]> Covering(List<string[]> candidates, int count)
    {
        var (chosen, covered) = (new List<string[]>(), new HashSet<string>());
        while (chosen.Count < count && candidates.MaxBy(words => words.Except(covered).Count()) is { } best)
        {
            chosen.Add(best);
            covered.UnionWith(best);
            candidates.Remove(best);
        }

        return chosen;
    }

    /// <summary>The phrase with one word replaced, in every way.</summary>
    private static IEnumerable<string[]> Replacing(string[] words, Func<string, IEnumerable<string>> others) =>
        from at in Enumerable.Range(0, words.Length)
        from other in others(words[at])
        select (string[])[.. words[..at], other, .. words[(at + 1)..]];

    /// <summary>In capitals, a lone "a" beside another letter is read as a letter too, and not as the article.</summary>
    private static string TextOf(string[] words) => PhraseSampler.TextOf(words.Select((word, i) =>
        word == "a" && (words.ElementAtOrDefault(i - 1) is [_] || words.ElementAtOrDefault(i + 1) is [_]) ? "A" : word));

    /// <summary>These sound most like the word, so they are tried before its other opposites.</summary>
    private static IEnumerable<string> NegationsOf(string word) =>
        Opposites.Of(word).Where(other => other == $"un{word}" || word == $"un{other}");

    private IEnumerable<CommandTest> Draw(int intent, int count)
    {
        var phrases = Covering([.. PhraseSampler.Draw(grammar, intent, count * CandidatesPerPhrase, random)], count);
        foreach (var words in phrases)
            yield return TestOf(words, PhraseInterpreter.Interpret(grammar.Automaton, words, words));

        Func<string[], IEnumerable<string[]>>[] kinds =
        [
            words => Replacing(words, NegationsOf).ToList() is [_, ..] negated ? negated : Replacing(words, OppositesOf),
            words => Replacing(words, NeighboursOf),
            words => [["don't", .. words]],
            words => words.Length > 2 ? [words[..^1]] : [],
        ];
        foreach (var kind in kinds)
        {
            string[][] misses = [.. phrases.Where(words => !words.Contains(WordGraph.Garbage)).SelectMany(kind)];
            random.Shuffle(misses);
            if (Array.Find(misses, IsOutsideGrammar) is { } miss)
                yield return TestOf(miss, expected: null);
        }
    }

    private CommandTest TestOf(string[] words, Meaning? expected) =>
        new(TextOf(words))
        {
            Say = $"{Grammar.WakePhrasesIn(wakePhrase).FirstOrDefault()} {TextOf(words)}".Trim(),
            Expected = expected,
        };

    /// <summary>The dictionary also has rare words and names that only look like opposites.</summary>
    private IEnumerable<string> OppositesOf(string word) => Opposites.Of(word).Where(commonWords.Contains);

    /// <summary>Common words that are two sounds away, which a person would not mistake for it.</summary>
    private IEnumerable<string> NeighboursOf(string word) => FunctionWords.Of(word) != PartOfSpeech.Content ? [] :
        from near in PhoneticIndex.English.Near([.. grammar.Lexicon.Pronounce(word)[0].Select(phoneme => phoneme.Phone)])
        where near.Distance > 1 && commonWords.Contains(near.Word) && !near.Word.StartsWith(word[..^1], StringComparison.Ordinal)
        select near.Word;

    /// <summary>A command with a courtesy before or after it is rightly obeyed.</summary>
    private bool IsOutsideGrammar(string[] words) => !(
        from start in Enumerable.Range(0, 1 + words.TakeWhile(courtesies.Contains).Count())
        from end in Enumerable.Range(0, 1 + Enumerable.Reverse(words).TakeWhile(courtesies.Contains).Count())
        where start + end < words.Length
        select grammar.Match(TextOf(words[start..^end]))).Any(command => command is not null);
}
