using System.Collections.Concurrent;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>How a competitor differs from a word. Accents change vowels and similar sounds, and haste drops some.</summary>
internal enum CompetitorKind
{
    Opposite,

    /// <summary>The word with a negating prefix more or less, although that makes no known word.</summary>
    Negated,
    Omitted,
    Longer,
    Shorter,
    OtherVowel,
    SimilarConsonant,
    OtherConsonant,

    /// <summary>An opposite whose prefix the first pass took for a courtesy: "unlock" for "and lock".</summary>
    OverCourtesy,
}

/// <summary>Where a word stands, which tells what else might have been said there.</summary>
internal enum WordPlace
{
    Courtesy,

    /// <summary>First in the first command of a breath.</summary>
    Opening,

    /// <summary>First in a later command, where "and" is likely.</summary>
    OpeningAgain,
    Inside,
}

/// <summary>Something that may have been said in place of a word, whether or not the grammar has it.</summary>
/// <param name="Prior">From 0 up: a score for how much likelier it is to be said than a rare name.</param>
internal sealed record Competitor(CompetitorKind Kind, Phone[] Phones, float Prior = 0)
{
    /// <summary>So many of its first phones are a word of their own. The network knows "an" far better than "un-".</summary>
    public int Split { get; init; }

    public TimedWord[] In(long start, long end) =>
        Split == 0 ? [new(Phones, start, end)] : [new(Phones[..Split], start, start), new(Phones[Split..], start, end)];
}

/// <summary>Lists the competitors of a word: its anti-model, in the terms of utterance verification.</summary>
internal sealed class Competitors(OpenVocabulary vocabulary)
{
    private const int MaxNeighbours = 40;

    /// <summary>
    /// Of "um, lock" in place of "unlock". Read speech has no "um", so the network underrates one by about this much.
    /// </summary>
    private const float CourtesyPrior = 4;

    /// <summary>
    /// Of an opposite, against a word that fits only in an accent. With no r, "start" is nearly "stop".
    /// </summary>
    private const float VariantPrior = 4;
    private const int MaxRemembered = 1 << 14;

    private static readonly Phone[][] OtherPrefixes = Phones.ParseEach("AX, R IY, B IH, OW V ER");
    private static readonly Phone[][] Suffixes = Phones.ParseEach("IH NG, IY, ER, AX D, AX L, AX N, L IY, L AX S");
    private static readonly Phone[][] Hesitations = Phones.ParseEach("AH M, AH");
    private static readonly Phone[] And = [Phone.AX, Phone.N, Phone.D], Nt = [Phone.AX, Phone.N, Phone.T];

    private readonly ConcurrentDictionary<(string Text, string Phones, WordPlace Place), Competitor[]> remembered = [];

    /// <summary>The word less its first syllable, and less its last, if it has more than one.</summary>
    public static Phone[][] WithoutSyllable(Phone[] word)
    {
        int[] vowels = [.. Enumerable.Range(0, word.Length).Where(i => word[i].IsVowel())];
        return vowels.Length < 2 ? [] : [word[Math.Max(vowels[0] + 1, vowels[1] - 1)..], word[..vowels[^1]]];
    }

    /// <summary>What is left of a word that begins with a negating prefix.</summary>
    public static IEnumerable<Phone[]> Stems(Phone[] word) =>
        from prefix in Opposites.NegatingPrefixes
        where word.AsSpan().StartsWith(prefix) && word.Length > prefix.Length + 1 && word.Skip(prefix.Length).Any(Phones.IsVowel)
        select word[prefix.Length..];

    public Competitor[] Of(WordHypothesis word, WordPlace place)
    {
        var phones = TimedWord.Of(word).Phones;
        if (remembered.Count > MaxRemembered)
            remembered.Clear();
        return remembered.GetOrAdd((word.Text, Key(phones), place), _ =>
        {
            var ways = PronunciationVariants.Of(word.Text, Lexicon.English).ToLookup(way => Key(Phoneme.PhonesOf(way)));
            var isVariant = ways.Contains(Key(phones))
                && ways[Key(phones)].All(way => PronunciationVariants.IsVariant(word.Text, way, Lexicon.English));
            var own = ways.Select(way => way.Key).Append(Key(phones));
            var all = List(word.Text, phones, place, isVariant ? VariantPrior : 0);
            return [.. all.ExceptBy(own, other => Key(other.Phones) + new string(' ', other.Split))];
        });

        static string Key(Phone[] phones) => string.Concat(phones.Select(phone => (char)phone));
    }

    /// <summary>The words of the dictionary that sound most like one, the nearest and commonest first.</summary>
    public IEnumerable<(string Word, Phone[] Phones)> NeighboursOf(string word, Phone[] phones) =>
        PhoneticIndex.English.Near(phones)
            .Where(other => !Wording.AreSame(word, other.Word))
            .OrderBy(other => other.Distance).ThenByDescending(other => PriorOf((other.Word, other.Phones)))
            .Select(other => (other.Word, other.Phones))
            .Take(MaxNeighbours);

    private static Phone[][] CourtesiesBefore(WordPlace place) => place switch
    {
        WordPlace.Opening => Hesitations,
        WordPlace.OpeningAgain => [.. Hesitations, And],
        _ => [],
    };

    /// <summary>No English word has a vowel straight after one of these two, so no one says "a-elephant" or "sofa-er".</summary>
    private static bool CanJoin(Phone[] first, Phone[] second) => first[^1] is not (Phone.AX or Phone.IH) || !second[0].IsVowel();

    private static CompetitorKind KindOf(Phone[] word, Phone[] other)
    {
        var changes = word.Zip(other).Where(pair => pair.First != pair.Second).ToList();
        return other.Length > word.Length ? CompetitorKind.Longer
            : other.Length < word.Length ? CompetitorKind.Shorter
            : changes.TrueForAll(AreVowels) ? CompetitorKind.OtherVowel
            : changes.TrueForAll(pair => AreVowels(pair) || pair.First.IsSimilarTo(pair.Second)) ? CompetitorKind.SimilarConsonant
            : CompetitorKind.OtherConsonant;

        static bool AreVowels((Phone First, Phone Second) pair) => pair.First.IsVowel() && pair.Second.IsVowel();
    }

    /// <summary>Of two with the same phones, the first counts.</summary>
    private IEnumerable<Competitor> List(string word, Phone[] phones, WordPlace place, float oppositePrior) =>
    [
        new(CompetitorKind.Omitted, []),
        .. from other in place == WordPlace.Courtesy ? Opposites.OfCourtesies : Opposites.Of(word)
           from phonemes in Lexicon.English.Pronounce(other)
           select new Competitor(CompetitorKind.Opposite, Phoneme.PhonesOf(phonemes), oppositePrior),
        .. from other in Opposites.Of(word)
           from prefix in Opposites.PrefixOf(other, word)
           from split in (int[])[0, prefix.Length]
           select new Competitor(CompetitorKind.Opposite, [.. prefix, .. phones]) { Split = split },
        .. Opposites.NegatingPrefixes.Select(prefix => new Competitor(CompetitorKind.Negated, [.. prefix, .. phones])),
        .. Stems(phones).Append([.. phones, .. Nt]).Select(other => new Competitor(CompetitorKind.Negated, other)),
        .. from stem in Stems(phones)
           from courtesy in CourtesiesBefore(place)
           select new Competitor(CompetitorKind.Opposite, [.. courtesy, .. stem], CourtesyPrior) { Split = courtesy.Length },
        .. from other in NeighboursOf(word, phones)
           select new Competitor(KindOf(phones, other.Phones), other.Phones, PriorOf(other)),
        .. OtherPrefixes.Where(prefix => CanJoin(prefix, phones))
            .Select(prefix => new Competitor(CompetitorKind.Longer, [.. prefix, .. phones])),
        .. Suffixes.Where(suffix => CanJoin(phones, suffix))
            .Select(suffix => new Competitor(CompetitorKind.Longer, [.. phones, .. suffix])),
        .. WithoutSyllable(phones).Select(rest => new Competitor(CompetitorKind.Shorter, rest)),
    ];

    /// <summary>A reading with more syllables than the first, as "U.S." is of "us", is not what makes a word common.</summary>
    private float PriorOf((string Word, Phone[] Phones) entry)
    {
        var prior = LexicalTree.LanguageModelScale * (vocabulary.LogProbabilityOf(entry.Word) - vocabulary.Unlisted);
        return prior > 0 && entry.Phones.Count(Phones.IsVowel) > SyllablesOf(entry.Word) ? 0 : prior;

        static int SyllablesOf(string word) => PronouncingDictionary.English.Find(word)[0].Count(one => one.Phone.IsVowel());
    }
}
