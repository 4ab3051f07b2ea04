using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Turns written text into the terms that are said, as they are needed. A term is a word in lower case, a letter with a
/// full stop for that letter's name, or one of the marks , . ? and !.
/// </summary>
/// <param name="skip">Is told of each character that cannot be said.</param>
internal sealed partial class TextNormalizer(string text, bool radio, Lexicon lexicon, Action<Rune> skip)
{
    /// <summary>Longer runs of letters are taken in pieces, which bounds the cost of guessing how they sound.</summary>
    private const int MaxWord = 40;

    private int at;

    private char Before => at > 0 ? text[at - 1] : ' ';

    public static string Spell(
        string characters, bool radio) => string.Join(' ', Spelling.Fold(characters).Select(character => character switch
    {
        >= '0' and <= '9' => radio ? Numerals.Radio($"{character}") : NumberWords.Small[character - '0'],
        >= 'a' and <= 'z' => radio ? Vocabulary.SpellingAlphabet[character - 'a'] : $"{character}.",
        _ => Vocabulary.Symbols.GetValueOrDefault($"{character}", ""),
    }));

    public static string[] Split(string terms) => terms.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public IEnumerable<string> Terms()
    {
        while (at < text.Length)
        {
            foreach (var term in Split(ReadNext()))
                yield return term;
        }
    }

    private static bool IsCapitals(ReadOnlySpan<char> word) =>
        !word.ContainsAnyInRange('a', 'z') && word.ContainsAnyInRange('A', 'Z');

    [GeneratedRegex(
        @"\G(?:[A-Za-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u017F\uFB01\uFB02\u0300-\u036F\u00AD]|(?<=\p{L})['’ʼ](?=[A-Za-z]))+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\G(?:[A-Za-z]\.){2,}")]
    private static partial Regex DottedLetters();

    [GeneratedRegex(@"\G\s*$|\G\s+\p{Lu}")]
    private static partial Regex SentenceStart();

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})")]
    private static partial Regex Hump();

    [GeneratedRegex(@"\G[ \t\r]*\n\s*")]
    private static partial Regex BlankLine();

    private char Ahead(int count) => at + count < text.Length ? text[at + count] : ' ';

    private string ReadNext()
    {
        if (text[at] != ' ' && NumberPatterns.TryRead(text, ref at, radio) is { } number)
            return number;
        if (DottedLetters().Match(text, at) is { Success: true } letters)
        {
            at += letters.Length;
            return letters.Value.ToLowerInvariant() switch
            {
                "e.g." => "for example",
                "i.e." => "that is",
                var initials => Spell(initials, radio: false),
            };
        }

        return Word().Match(text, at) is { Success: true } word ? ReadWord(word.Value) : ReadSign();
    }

    private string ReadWord(string word)
    {
        var start = at;
        at += word.Length;
        if (lexicon.Overrides(word))
            return Spelling.Fold(word);
        if (ReadAbbreviation(word, start) is { } expansion)
            return expansion;

        var touchesDigit = char.IsAsciiDigit(Ahead(0)) || (start > 0 && char.IsAsciiDigit(text[start - 1]));
        if (word.Length == 1)
            return ReadLetter(word, start, touchesDigit);
        if (word is [.., 's'] && word[..^1].TrimEnd('\'', '’') is { Length: > 1 } stem
            && IsCapitals(stem) && IsSpelled(stem, start, touchesDigit))
            return Spell(stem, radio).TrimEnd('.') + "'s";
        if (IsCapitals(word))
            return IsSpelled(word, start, touchesDigit) ? Spell(word, radio) : InPieces(word);
        return lexicon.Find(word).Count > 0
            ? Spelling.Fold(word)
            : string.Join(' ', Hump().Split(word).Select(part => IsCapitals(part) ? Spell(part, radio) : InPieces(part)));
    }

    private string InPieces(string word)
    {
        var folded = Spelling.Fold(word);
        return lexicon.CanPronounce(folded) ? string.Join(' ', folded.Chunk(MaxWord).Select(piece => new string(piece))) : "";
    }

    private string? ReadAbbreviation(string word, int start)
    {
        var stop = Ahead(0) == '.' ? 1 : 0;
        var next = Ahead(stop) == ' ' ? Ahead(stop + 1) : Ahead(stop);
        if (word == "FL" && char.IsAsciiDigit(next))
            return "flight level" + ReadDigitsSingly();

        // "St." and "Dr." are a street and a drive after a name, and a saint and a doctor before one.
        var isPlace = word is "St" or "Dr" && PreviousWord(start) is [var initial, ..] name
            && !char.IsLower(initial) && start > name.Length + 1;
        var isTitle = !isPlace && (stop == 1 || Vocabulary.Abbreviations.ContainsKey(word) || word == "Ms")
            && (char.IsUpper(next) || word == "vs");
        var table = isTitle && Vocabulary.Titles.ContainsKey(word) ? Vocabulary.Titles
            : stop == 1 && char.IsAsciiDigit(next) && Vocabulary.BeforeNumbers.ContainsKey(word) ? Vocabulary.BeforeNumbers
            : Vocabulary.Abbreviations;
        if (!table.TryGetValue(word, out var expansion))
            return null;
        at += table == Vocabulary.Abbreviations && SentenceStart().IsMatch(text, Math.Min(at + stop, text.Length)) ? 0 : stop;
        return expansion;
    }

    private string ReadDigitsSingly()
    {
        var digits = new StringBuilder();
        for (at += Ahead(0) == ' ' ? 1 : 0; char.IsAsciiDigit(Ahead(0)); at++)
            digits.Append(text[at]);
        return " " + Spell(digits.ToString(), radio);
    }

    /// <summary>"a" and "I" are words, unless they are plainly labels. An initial's full stop ends no sentence.</summary>
    private string ReadLetter(string letter, int start, bool touchesDigit)
    {
        var beforeWord = Ahead(0) == ' ' && (char.IsLetterOrDigit(Ahead(1)) || Ahead(1) is '"' or '“' or '$');
        var opensSentence = PreviousWord(start).Length == 0;
        var isWord = letter switch
        {
            "a" => Ahead(0) != '-',
            "A" => beforeWord && (opensSentence || IsShouted(start)),
            _ => letter is "I" or "i" or "à",
        };
        if (isWord && !touchesDigit)
            return Spelling.Fold(letter);
        if (Ahead(0) == '.' && Ahead(1) == ' ' && char.IsUpper(letter[0])
            && !touchesDigit && PreviousWord(start) is not [>= 'a' and <= 'z', ..])
            at++;
        return Spell(letter, radio);
    }

    /// <summary>Capitals are said as a word if they are a listed one, or long enough and pronounceable.</summary>
    private bool IsSpelled(string word, int start, bool touchesDigit)
    {
        var folded = Spelling.Fold(word);
        if (touchesDigit && word.Length <= 3)
            return true;
        if (Vocabulary.Initialisms.Contains(folded))
            return !(folded is "us" or "it" or "am" or "who" or "led" && IsShouted(start));
        if (lexicon.Find(folded).Count > 0)
            return false;
        return word.Length <= 3 || (radio && word.Length == 4)
            || !Spelling.HasVowel(folded.AsSpan(0, 3)) || !Spelling.HasVowel(folded.AsSpan(^3));
    }

    private bool IsShouted(int start)
    {
        var from = Math.Max(0, start - 12);
        var around = text.AsSpan(from, Math.Min(text.Length, at + 12) - from);
        return IsCapitals(around) && around.Trim().Contains(' ');
    }

    /// <summary>The letters and digits just before the space before a place; empty at the start of a sentence.</summary>
    private string PreviousWord(int start)
    {
        var end = Math.Max(0, start - 1);
        var from = end;
        while (from > 0 && end - from < MaxWord && char.IsLetterOrDigit(text[from - 1]))
            from--;
        return text[from..end];
    }

    private string ReadSign()
    {
        Rune.DecodeFromUtf16(text.AsSpan(at), out var sign, out var length);
        var (before, after) = (Before, Ahead(length));
        at += length;
        var isJoining = char.IsLetterOrDigit(before) && char.IsLetterOrDigit(after);
        var isBeforeNumber = char.IsAsciiDigit(after) || after is '$' or '€' or '£'
            || (after == '.' && char.IsAsciiDigit(Ahead(1)));
        return sign.Value switch
        {
            '.' when isJoining && char.IsLower(after) => "dot",
            '.' or '…' => ".",
            '?' or '!' => sign.ToString(),
            '\n' when BlankLine().IsMatch(text, at) => ".",
            '-' or '–' when isBeforeNumber && char.IsAsciiDigit(before) => radio ? "" : "to",
            '-' or '–' or '−' when isBeforeNumber && !isJoining => "minus",
            '-' or '‐' or '‑' or ':' when isJoining => "",
            '/' => isJoining && char.IsAsciiDigit(after) ? "slash" : "",
            '½' or '¼' or '¾' when char.IsAsciiDigit(before) => $"and {Vocabulary.Symbols[sign.ToString()]}",
            '#' when !isBeforeNumber => "",
            ',' or ';' or ':' or '(' or ')' or '[' or ']' or '-' or '–' or '—' => ",",
            _ => Vocabulary.Symbols.TryGetValue(sign.ToString(), out var name) ? name : Pass(sign),
        };
    }

    /// <summary>White space, quotation marks and the like are silent; anything else should have been heard.</summary>
    private string Pass(Rune sign)
    {
        if (!Rune.IsWhiteSpace(sign) && !Rune.IsPunctuation(sign) && !(sign.IsAscii && Rune.IsSymbol(sign))
            && Rune.GetUnicodeCategory(sign) != UnicodeCategory.Format)
            skip(sign);
        return "";
    }
}
