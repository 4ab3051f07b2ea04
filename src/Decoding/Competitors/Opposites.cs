using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>The words that would turn a command into its opposite. To obey one of these is the worst error.</summary>
internal static class Opposites
{
    private const string Pairs = """
        on off, up down, start stop, go stop, open close, open shut, left right, yes no, in out, more less, high low,
        higher lower, raise lower, arm safe, forward back, forward backward, extend retract, enable disable, show hide,
        hot cold, fast slow, faster slower, next previous, north south, east west, port starboard, plus minus, before after,
        push pull, accept reject, confirm cancel, climb descend, play pause, add remove, true false, positive negative,
        affirmative negative, louder quieter, brighter dimmer, max min, maximum minimum, with without, can can't, do don't,
        always never
        """;

    /// <summary>Commands have these verbs with "un-", and the dictionary does not.</summary>
    private static readonly string[] Undone =
        "mute pause sync pin pair dock select check hide shuffle group follow subscribe assign link stow latch cage arm set"
            .Split(' ');

    /// <summary>Words that differ only in one of these, or in having one, are opposites.</summary>
    private static readonly string[] Prefixes = ["", "un", "dis", "de", "non", "in", "im", "en", "ex", "out", "up", "down"];

    /// <summary>These only seem to have such a prefix, on a word that commands use: "delight" does not undo "light".</summary>
    private static readonly string[] Unprefixed =
        "delight dismay display discover dispatch default depart design detail enlarge exchange upright downright outright"
            .Split(' ');

    private static readonly ILookup<string, string> Listed = Pairs.Split(',', StringSplitOptions.TrimEntries)
        .Select(pair => pair.Split(' ')).Concat(Undone.Select(verb => new[] { verb, $"un{verb}" }))
        .SelectMany(pair => new[] { (Word: pair[0], Other: pair[1]), (Word: pair[1], Other: pair[0]) })
        .ToLookup(pair => pair.Word, pair => pair.Other);

    private static readonly Phone[][] Un =
        Phones.ParseEach("AH N, AX N, IH N, IH M"), Dis = Phones.ParseEach("D IH S, D IY, D IH");

    /// <summary>As they are said.</summary>
    public static Phone[][] NegatingPrefixes { get; } = [.. Un, .. Dis, .. Phones.ParseEach("N AA N, M IH S")];

    /// <summary>The ways to say a prefix of an opposite, if it is a word with one.</summary>
    public static Phone[][] PrefixOf(string opposite, string word) => !opposite.EndsWith(word, StringComparison.Ordinal)
        ? []
        : opposite[..^word.Length] switch
        {
            "un" or "in" or "im" or "en" => Un,
            "dis" or "de" => Dis,
            _ => [],
        };

    /// <summary>These make a refusal or a question of a command, and could pass for courtesies: "no" for "now".</summary>
    public static string[] OfCourtesies { get; } =
        ["no", "not", "don't", "never", "can't", "won't", "couldn't", "wouldn't", "didn't", "wait", "did", "do", "should"];

    /// <summary>Those that are listed here, or in the dictionary.</summary>
    public static IEnumerable<string> Of(string word) => Listed[word].Concat(
        from own in Prefixes
        where word.Length >= own.Length + 3 && word.StartsWith(own, StringComparison.Ordinal)
        from other in Prefixes
        where other != own && PronouncingDictionary.English.Find(other + word[own.Length..]).Count > 0
        where !Unprefixed.Contains(word) && !Unprefixed.Contains(other + word[own.Length..])
        select other + word[own.Length..]);
}
