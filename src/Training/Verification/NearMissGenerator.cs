using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>
/// Writes one grammar for a transcribed phrase: one that holds it, or one that just misses it. It has what real ones have: slots,
/// optional words and other commands. How often each kind of miss is drawn is the prior that the confidence learns.
/// </summary>
internal sealed class NearMissGenerator(Random random, VerificationModel model)
{
    /// <summary>In the order of <see cref="Miss"/>, for a phrase and for a single word.</summary>
    private static readonly float[] PhraseShares = [18, 18, 6, 4, 4, 2, 6, 20, 18, 2, 4], WordShares = [54, 18, 12, 4, 0, 0, 12];

    private static readonly string[] Digits = [.. NumberWords.Small.Take(10), "oh"];

    private readonly WordDraws draws = new(random, model);

    public static bool IsNegated(string word) => Competitors.Stems(WordDraws.PhonesOf(word)).Any();

    /// <summary>Some have the ends of the phrase as their courtesies, and some make two commands of it.</summary>
    public Grammar Holding(string[] words)
    {
        var items = WithSlots(words);
        if (words.Length > 1 && words.All(word => word.Length == 1) && random.Chance(0.7))
            return Compile([["<letters> {slot}"]]);
        if (words.All(Digits.Contains) && random.Chance(0.5))
            return Compile([[$"{Choice(Digits)}+"]]);
        if (words.Length > 2 && random.Chance(0.2))
            return WithCourtesy(words, items, isListed: true);
        if (Array.FindLastIndex(words, IsNegated) is > 0 and var negated && random.Chance(0.2))
            return Compile([items[..negated], items[negated..]]);
        if (words.Length > 5 && random.Chance(0.08))
            return Compile([items[..(words.Length / 2)], items[(words.Length / 2)..]]);

        // People are careless with articles.
        if (Array.FindIndex(words, Articles.Include) is >= 0 and var article && words.Length > 2 && random.Chance(0.2))
            items[article] = random.Pick(["a", "an", "the", "<NULL>"]);
        var place = random.Next(words.Length);
        var brief = Array.FindIndex(words, word => WordDraws.PhonesOf(word).Length < 3 && !Articles.Include(word));
        if (brief >= 0 && words.Length > 1 && random.Chance(0.3))
            items[brief] = $"[{items[brief]} {{extra}}]";
        else if (random.Chance(0.2))
            items[place] += $" [{draws.BriefAfter(words[place])} {{extra}}]";
        return Compile([items]);
    }

    public Miss DrawMiss(string[] words) =>
        words.Any(IsNegated) && random.Chance(0.5) ? Miss.Opposite
        : NegatorOf(words) >= 0 && random.Chance(0.3) ? Miss.NegatorAsCourtesy
        : PrefixLikeWordOf(words) is >= 0 and var prefix && random.Chance(prefix == 0 ? 0.5 : 0.12) ? Miss.CourtesyAsPrefix
        : (Miss)random.Weighted(words.Length == 1 ? WordShares : PhraseShares);

    public Grammar Missing(string[] words, Miss miss)
    {
        var (items, place) = (WithSlots(words), miss == Miss.Opposite ? NegatableWordOf(words) : ContentWordOf(words));
        if (miss == Miss.UnlistedCourtesy && words.Length > 2)
            return WithCourtesy(words, items, isListed: false);
        if (miss == Miss.NegatorAsCourtesy && NegatorOf(words) is var negator)
            return Compile([items[..negator], items[(negator + 1)..]]);
        if (miss == Miss.CourtesyAsPrefix && PrefixLikeWordOf(words) is var prefix)
            return Compile([items[..prefix], [draws.Negated(words[prefix + 1]), .. items[(prefix + 2)..]]]);

        var cut = Math.Min(words.Length - 1, 1 + random.Weighted([0.6f, 0.2f, 0.1f, 0.05f, 0.05f]));
        return Compile([miss switch
        {
            Miss.UnlistedValue => With(Slot(draws.Any(), without: words[place])),
            Miss.SoundAlike => With(MaybeInSlot(draws.SoundAlike(words[place]))),
            Miss.Opposite => With(MaybeInSlot(draws.Opposite(words[place]))),
            Miss.OtherSyllables => With(MaybeInSlot(draws.WithOtherSyllables(words[place]))),
            Miss.ExtraSpokenWord => With(""),
            Miss.UnspokenWord => With($"{items[place]} {Unspoken(words[place])}"),
            Miss.UnspokenEnding => [.. items, Unspoken(words[^1])],
            Miss.OpeningCut => items[cut..],
            Miss.EndingCut => items[..^cut],
            _ => [Keywords()],
        }]);

        string[] With(string item) => [.. items[..place], item, .. items[(place + 1)..]];

        string MaybeInSlot(string word) => random.Chance(0.5) ? word : Slot(word, without: words[place]);

        string Unspoken(string after) => random.Chance(0.5) ? MaybeInSlot(draws.BriefAfter(after)) : MaybeInSlot(draws.Short());
    }

    /// <summary>One that begins where the speaker goes on after a hesitation, as in "don't … open the door".</summary>
    public Grammar From(string[] words, int first) => Compile([WithSlots(words)[first..]]);

    /// <summary>Short commands, which talk and clatter are most easily taken for.</summary>
    public Grammar OfKeywords() =>
        Compile([[random.Chance(0.5) ? Keywords() : Choice([Keywords(), draws.Brief(), draws.Brief()])]]);

    /// <summary>Longer ones, with a choice at each word, so that some path fits any babble.</summary>
    public Grammar OfPhrases(int words) => Compile(
    [
        [
            .. Enumerable.Range(0, words).Select(_ => random.Chance(0.5)
                ? Choice(Enumerable.Range(0, random.Next(1, 8)).Select(_ => draws.Common()))
                : Slot(draws.Short())),
        ],
    ]);

    private static string Choice(IEnumerable<string> alternatives) => $"({string.Join(" | ", alternatives.Distinct())})";

    private static int NegatorOf(string[] words) => Array.FindIndex(words[..^1], Opposites.OfCourtesies.Contains);

    /// <summary>Read speech has no "uh", but "a" is much like it.</summary>
    private static int PrefixLikeWordOf(string[] words) =>
        Enumerable.Range(0, words.Length - 1).FirstOrDefault(i => words[i] == "a" || (words[i] == "and" && i > 0), -1);

    /// <summary>One end of the phrase is a courtesy, or differs from one as "did you" does from "could you".</summary>
    private Grammar WithCourtesy(string[] words, string[] items, bool isListed)
    {
        var count = random.Next(1, Math.Min(3, words.Length - 1));
        var (courtesy, command) = random.Chance(0.65) ? (words[..count], items[count..]) : (words[^count..], items[..^count]);
        var place = random.Next(count);
        courtesy[place] = isListed ? courtesy[place] : draws.SoundAlike(courtesy[place]);
        return Compile([command], courtesy);
    }

    private string Keywords() => Choice(
        Enumerable.Range(0, (int)random.LogBetween(4, 60))
            .Select(_ => random.Chance(0.8) ? draws.Short() : $"{draws.Any()} {draws.Any()}"));

    private int ContentWordOf(string[] words) =>
        random.Weighted([.. words.Select(word => Articles.Include(word) ? 0.001f : draws.IsFunctionWord(word) ? 0.15f : 1)]);

    private int NegatableWordOf(string[] words) => random.Weighted(
    [
        .. words.Select(word => IsNegated(word) ? 30
            : Articles.Include(word) ? 0.001f
            : Opposites.Of(word).Any() ? 4 : 1),
    ]);

    private string[] WithSlots(string[] words)
    {
        string[] items = [.. words];
        for (var slots = words.Length == 1 ? 1 : random.Next(Math.Min(words.Length, 5)); slots > 0; slots--)
        {
            var place = ContentWordOf(words);
            items[place] = words.Length > 4 && place > 0 && random.Chance(0.2) ? $"[{Slot(words[place])}]" : Slot(words[place]);
        }

        return items;
    }

    /// <summary>A choice of values with a word among them. At times others sound like it.</summary>
    private string Slot(string word, string without = "")
    {
        var others = Enumerable.Range(0, (int)random.LogBetween(1, 40)).Select(_ => draws.Any()).ToList();
        if (without == "" && random.Chance(0.25))
        {
            var isOpposite = random.Chance(0.2);
            for (var count = isOpposite ? 1 : random.Next(1, 4); count > 0; count--)
                others.Add(isOpposite ? draws.Opposite(word) : draws.SoundAlike(word));
        }

        return Choice(others.Where(other => other != without).Prepend(word)) + (random.Chance(0.85) ? " {slot}" : "");
    }

    private Grammar Compile(string[][] commands, string[]? courtesy = null)
    {
        var rules = commands.Where(items => items.Length > 0).Select(items => string.Join(' ', items)).ToList();
        if (random.Chance(0.35))
            rules[^1] += $" [{draws.Any()} {draws.Any()}]";
        for (var others = random.Next(3); others > 0; others--)
            rules.Add(string.Join(' ', Enumerable.Range(0, random.Next(2, 5)).Select(_ => draws.Any())));

        var text = string.Concat(rules.Select((rule, i) => $"public <r{i}> = {rule};\n"));
        if (courtesy is not null)
        {
            var list = Enumerable.Range(0, 30).Select(_ => draws.Short()).Append(string.Join(' ', courtesy));
            text += $"<{BuiltInRules.Courtesy}> = {Choice(list)};";
        }

        return Grammar.Parse(text, draws.Lexicon);
    }
}
