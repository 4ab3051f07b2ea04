using System.Text.RegularExpressions;

namespace Readback.Modeling;

/// <summary>One pronunciation of one word, or of a phrase that counts as one.</summary>
/// <param name="Word">As <see cref="Lexicon.KeyOf"/> gives it.</param>
internal sealed partial record LexiconEntry(string Word, Phoneme[] Phonemes)
{
    private const int MaxLength = 1000, MaxPronunciations = 100;

    /// <summary>
    /// Reads lines in CMUdict's form: a word, perhaps "(2)", its phones, and perhaps a comment after # or ;;;. With an equals
    /// sign between them, the first may be a phrase and the second a respelling. IPA stands between slashes or brackets.
    /// </summary>
    public static List<LexiconEntry> ParseAll(string text, string source)
    {
        var (entries, counts) = (new List<LexiconEntry>(), new Dictionary<string, int>());
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            try
            {
                if (Comment().Replace(Space().Replace(line, " "), "").Trim() is not [_, ..] entry)
                    continue;
                if (entry.Length > MaxLength)
                    throw new FormatException($"this is over the limit of {MaxLength} characters");
                entries.Add(Parse(entry));
                var word = entries[^1].Word;
                if ((counts[word] = counts.GetValueOrDefault(word) + 1) > MaxPronunciations)
                    throw new FormatException($"'{word}' has more pronunciations than the limit of {MaxPronunciations}");
            }
            catch (FormatException error)
            {
                throw new ReadbackException($"{source}:{index + 1}: {error.Message}", error);
            }
        }

        return entries;
    }

    private static LexiconEntry Parse(string line)
    {
        var hasSign = line.Contains('=');
        var fields = line.Split(hasSign ? ['='] : (char[]?)null, 2, StringSplitOptions.TrimEntries);
        var (written, sounds) = (VariantNumber().Replace(fields[0], ""), fields.ElementAtOrDefault(1) ?? "");
        if (written.Length == 0)
            throw new FormatException("there is no word before its pronunciation");
        var phonemes = sounds switch
        {
            ['/' or '[', ..] => Ipa.Parse(sounds),
            _ when !hasSign => FromArpabet(sounds),
            _ => Arpabet().IsMatch(sounds) ? Phoneme.ParseAll(sounds) : FromRespelling(sounds),
        };
        return phonemes.Length > 0
            ? new LexiconEntry(Lexicon.KeyOf(written), phonemes)
            : throw new FormatException($"'{written}' has no phones after it");
    }

    private static Phoneme[] FromArpabet(string sounds)
    {
        try
        {
            return Phoneme.ParseAll(sounds);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{error.Message}; a respelling or a phrase needs a sign, as in: jdam = jay dam", error);
        }
    }

    /// <summary>Each part is an English word, a number, the name of a letter, or a syllable that is read as it looks.</summary>
    private static Phoneme[] FromRespelling(string sounds) => Unspellable().Match(Spelling.Fold(sounds)) is { Success: true } sign
        ? throw new FormatException($"'{sign.Value}' cannot be part of a respelling; write IPA between slashes, as in /ˈpiːtoʊ/")
        : [.. Spelling.Fold(sounds).Split([.. " -.,\""]).Where(part => part.Any(char.IsLetterOrDigit)).SelectMany(SoundOf)];

    private static Phoneme[] SoundOf(string part) => part switch
    {
        "uh" => [new Phoneme(Phone.AX)],
        [>= 'a' and <= 'z' and var letter] => Lexicon.NameOf(letter),
        _ => Lexicon.English.Pronounce(part)[0],
    };

    [GeneratedRegex(@"\s")]
    private static partial Regex Space();

    [GeneratedRegex(@"(^|\s)(#|;;;).*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"\(\d+\)$")]
    private static partial Regex VariantNumber();

    // Only a vowel with its stress tells phones from the names of letters.
    [GeneratedRegex(@"^(?=.*\b[AEIOU][A-Z][012]\b)[A-Z]{1,2}[012]?(\s+[A-Z]{1,2}[012]?)*$", TextCursor.AnyCase)]
    private static partial Regex Arpabet();

    [GeneratedRegex(@"[^a-z0-9 '"".,-]")]
    private static partial Regex Unspellable();
}
