using System.Buffers;
using System.Text.RegularExpressions;

namespace Readback.Modeling;

/// <summary>A written word, or a few that are only read together, and the ways in which people say it.</summary>
/// <param name="Spoken">
/// Each is words in lower case, apart by spaces. The voice's own comes first. None if it has no sound.
/// </param>
internal sealed record WrittenWord(int Start, string Text, string[] Spoken);

/// <summary>
/// All the usual readings of a name or a phrase, for listening. The voice's text analysis gives the likeliest, from the context.
/// The others come from reading each numeral, run of letters and sign for itself.
/// </summary>
internal static partial class Readings
{
    /// <summary>For one written word. Only a long serial number has more.</summary>
    private const int MaxReadings = 48;

    /// <summary>Capitals up to this length may be an initialism, whatever word they spell.</summary>
    private const int MaxInitials = 4;

    private const int MaxRoman = 39;

    private static readonly SearchValues<char> LowerCase = SearchValues.Create("abcdefghijklmnopqrstuvwxyz'");

    /// <summary>Signs that the voice names, and that people as often leave out, as in "AC/DC" and "Fan #2".</summary>
    private static readonly WordSet Optional = new("slash dot number hash hashtag");

    /// <summary>Whether the words of a text are said just as they are written. This is quick, and most are.</summary>
    public static bool ArePlain(string text, Lexicon lexicon)
    {
        foreach (var range in text.AsSpan().Split(' '))
        {
            if (!IsPlain(text[range]) || lexicon.CompoundAt(text.AsSpan(range.Start)) > 0)
                return false;
        }

        return true;
    }

    /// <summary>In lower case, with straight apostrophes: a word as results have it.</summary>
    public static string Lower(string written) => written.ToLowerInvariant().Replace('’', '\'').Replace('‘', '\'');

    /// <param name="text">Words apart by single spaces.</param>
    /// <param name="isWide">
    /// Whether to add the readings that only a name has, and that take much room: any capitals spelled out, the spelling
    /// alphabet, and a frequency without its point.
    /// </param>
    public static List<WrittenWord> Of(string text, Lexicon lexicon, bool isWide = false)
    {
        var tokens = new Queue<TextToken>(TextNormalizer.Normalize(text, lexicon));
        var isShouted = text.Contains(' ') && WordVerbalizer.IsCapitals(text) && !text.Any(char.IsAsciiDigit);
        var words = new List<WrittenWord>();
        for (var start = 0; start < text.Length; start += words[^1].Text.Length + 1)
        {
            var (end, own) = (EndOfWord(text, start), new List<TextToken>());
            while (tokens.TryPeek(out var token) && token.Start < end)
            {
                own.Add(tokens.Dequeue());
                if (token.Start + token.Written.Length > end)
                    end = EndOfWord(text, token.Start + token.Written.Length - 1);
            }

            var written = text[start..end];
            var context = new Context(lexicon, isShouted, IsFirst: start == 0, IsCode: own.Count > 1, isWide);
            var isListedWhole = lexicon.Overrides(Lexicon.Joined(written))
                || (written.Trim('-').Contains('-') && lexicon.Find(written).Count > 0);
            string[] spoken = isListedWhole ? [Lower(Lexicon.Joined(written))]
                : written.Length > Lexicon.MaxWordLength ? []
                : [.. Product(own.Select(token => OfToken(token, context))).Union(OfCode(written, context)).Except([""])];
            words.Add(new WrittenWord(start, written, spoken));
        }

        return words;
    }

    /// <summary>The names of a word's letters.</summary>
    public static string Spelled(string word, bool isRadio = false) => WordsIn(CharacterNames.Spell(word, isRadio));

    private static bool IsPlain(string word) =>
        word is [var initial, ..] and { Length: <= Lexicon.MaxWordLength } and not [>= 'A' and <= 'Z']
            && char.IsAsciiLetter(initial)
        && !word.AsSpan(1).ContainsAnyExcept(LowerCase)
        && !WordVerbalizer.MayBeInitialism(word) && !AbbreviationVerbalizer.ExpansionsOf(word).Any();

    private static int EndOfWord(string text, int from) => text.IndexOf(' ', from) is >= 0 and var end ? end : text.Length;

    /// <summary>The words of a verbalisation, without its marks.</summary>
    private static string WordsIn(string verbalization) =>
        string.Join(' ', verbalization.Split([' ', '.', ',', '?', '!'], StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Each way to take one reading of every part.</summary>
    private static List<string> Product(IEnumerable<IEnumerable<string>> parts)
    {
        List<string>? wholes = null;
        foreach (var part in parts.Select(part => part.Distinct().ToList()))
            wholes = wholes is null ? part : [.. wholes.SelectMany(_ => part, Joined).Distinct().Take(MaxReadings)];
        return wholes ?? [];

        static string Joined(string head, string tail) => $"{head} {tail}".Trim();
    }

    /// <summary>A long code has more mixed readings than are kept, so those that keep to one manner are added whole.</summary>
    private static IEnumerable<string> OfCode(string written, Context context) =>
        !context.IsWide || !Code().IsMatch(written) || context.Lexicon.OwnEntriesFor(written).Any() ? []
        : from characters in new[] { written.Replace("-", "", StringComparison.Ordinal), written }.Distinct()
          let radio = Spelled(characters, isRadio: true)
          from reading in new[] { Spelled(characters), radio, radio.Replace("niner", "nine", StringComparison.Ordinal) }
          select reading;

    private static IEnumerable<string> OfToken(TextToken token, Context context)
    {
        if (token.Words.Equals(token.Written, StringComparison.OrdinalIgnoreCase) && IsPlain(token.Written))
            return [token.Words];
        var said = WordsIn(token.Words);
        if (context.Lexicon.Overrides(token.Words) && Lexicon.KeyOf(token.Written) == token.Words)
            return [Lower(Lexicon.Joined(token.Written))];
        if (token.Class is SemioticClass.Symbol or SemioticClass.Layout && !char.IsLetter(token.Written[0]))
            return Optional.Contains(said) || (context.IsWide && (token.Written, said) is ("-", "to")) ? [said, ""] : [said];
        if (token.Class == SemioticClass.Fraction && !context.IsWide)
            return [said];

        // The dictionary's form of a word must not compete with the written one, which keeps its accents.
        var literal = Product(Piece().Matches(token.Written).Select(piece => OfPiece(piece, said, context)));
        return said == Spelling.Fold(token.Written) ? literal : literal.Prepend(said);
    }

    private static IEnumerable<string> OfPiece(Match piece, string said, Context context) =>
        piece.Has("ordinal") ? [Numerals.Ordinal(piece.Part("number"))]
        : piece.Has("number") ? NumeralReadings.Of(piece.Value, context.IsWide)
        : piece.Has("letters") ? OfLetters(piece.Value, said, context)
        : piece is { Value: "-", Index: 0 } ? ["minus"]
        : [CharacterNames.OfSymbol(piece.Value[0]) ?? ""];

    /// <summary>The word itself is left out where it sounds like another reading, for the two would only compete.</summary>
    private static List<string> OfLetters(string word, string said, Context context)
    {
        var (lexicon, folded) = (context.Lexicon, Spelling.Fold(word));
        if (lexicon.Overrides(word))
            return [Lower(word)];
        if (word.Length == 1 && word is not ("V" or "X"))
            return [Lower(word), .. InSpellingAlphabet(word, context)];

        List<string> others = [.. AbbreviationVerbalizer.ExpansionsOf(word).Select(WordsIn)];
        var isCapitals = WordVerbalizer.IsCapitals(word) && !folded.Contains('\'');
        var spelled = Spelled(folded);
        if (word.Length > 1 && ($" {said} ".Contains($" {spelled} ", StringComparison.Ordinal)
            || WordVerbalizer.MayBeInitialism(word) || (isCapitals && IsSpelled(word, context))))
            others.Add(spelled);
        others.AddRange(InSpellingAlphabet(word, context));

        // As in "HVAC" and "JPEG".
        if (isCapitals && word.Length == MaxInitials && !Spelling.HasVowel(folded.AsSpan(0, 2))
            && Spelling.HasVowel(folded.AsSpan(2, 1)) && lexicon.Find(word).Count == 0)
            others.Add($"{folded[0]} {folded[1..]}");
        if (!context.IsFirst && RomanVerbalizer.ValueOf(word) is > 0 and <= MaxRoman and var value)
            others.AddRange(NumberWords.Cardinal(value), $"the {Numerals.Ordinal($"{value}")}");

        var isRedundant = !lexicon.CanPronounce(word)
            || (others.Count > 0 && lexicon.Pronounce(word).Any(own => others.Exists(other => SoundsLike(own, other, lexicon))));
        return isRedundant ? others : [Lower(word), .. others];
    }

    private static bool IsSpelled(string capitals, Context context) =>
        context.IsWide || (!context.IsShouted && capitals.Length <= MaxInitials);

    /// <summary>For capitals and the letters of a code, unless they are plainly an English word.</summary>
    private static string[] InSpellingAlphabet(string word, Context context)
    {
        var isEnglish = !context.IsCode && word switch
        {
            "I" => true,
            "A" => context.IsFirst || context.IsShouted,
            _ => word.Length > 1 && context.IsShouted && context.Lexicon.Find(word).Count > 0,
        };
        var isLetters = word.All(char.IsAsciiLetterUpper) || (context.IsCode && word is [>= 'a' and <= 'z']);
        return context.IsWide && isLetters && !isEnglish ? [Spelled(word, isRadio: true)] : [];
    }

    private static bool SoundsLike(Phoneme[] phonemes, string reading, Lexicon lexicon) => reading.Split(' ')
        .SelectMany(word => word is [>= 'a' and <= 'z' and var letter] ? Lexicon.NameOf(letter) : lexicon.Pronounce(word)[0])
        .Select(phoneme => phoneme.Phone)
        .SequenceEqual(phonemes.Select(phoneme => phoneme.Phone));

    [GeneratedRegex(
        $@"(?<number>{Numerals.Pattern})(?<ordinal>(?i:st|nd|rd|th)\b)?|(?<letters>[\p{{L}}\p{{M}}]+(['’]\p{{L}}+)*)|\S",
        TextCursor.Options)]
    private static partial Regex Piece();

    [GeneratedRegex("^(?=.*[0-9])(?=.*[A-Z-])[A-Z0-9]+(-[A-Z0-9]+)*$")]
    private static partial Regex Code();

    /// <param name="IsShouted">Whether the whole text is in capitals, which then say nothing about a word.</param>
    /// <param name="IsCode">Whether the written word has several parts, as "B12" has.</param>
    private sealed record Context(Lexicon Lexicon, bool IsShouted, bool IsFirst, bool IsCode, bool IsWide);
}
