using System.Text.RegularExpressions;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Finds what typed text would mean if it were spoken. Case, accents and punctuation do not count.</summary>
internal static partial class TypedPhrase
{
    public static VoiceCommand? Match(Grammar grammar, string text) => Interpret(grammar, text) is var (words, meaning)
        ? new VoiceCommand
        {
            IsAccepted = true,
            Confidence = 1,
            Intent = meaning.Intent,
            Slots = meaning.Slots,
            Values = meaning.Values,
            Words = [.. words.Split(' ').Select(word => new RecognizedWord { Text = word, Confidence = 1 })],
        }
        : null;

    /// <summary>
    /// The grammar's words and their meaning, or null. Numerals are tried as they are, as digits and as numbers.
    /// </summary>
    public static (string Text, Meaning Meaning)? Interpret(Grammar grammar, string text)
    {
        var spellings = grammar.Vocabulary.ToLookup(word => Bare(word));
        string[] readings =
        [
            text,
            text.Replace('-', ' '),
            Numeral().Replace(text, match => $" {NumberWords.Digits(Digits(match))} "),
            Numeral().Replace(text, match => $" {NumberWords.Read(Digits(match))} "),
        ];
        foreach (var reading in readings)
        {
            string[] words =
            [
                .. from typed in reading.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                   let known = spellings[Bare(typed)]
                   where known.Contains(typed) || typed.Any(char.IsLetterOrDigit)
                   select known.Contains(typed) ? typed : known.FirstOrDefault(typed),
            ];
            if (grammar.Interpret(words) is { } meaning)
                return (string.Join(' ', words), meaning);
        }

        return null;

        static string Digits(Match numeral) => string.Concat(numeral.Value.Where(char.IsAsciiDigit));
    }

    private static string Bare(string word) => string.Concat(Spelling.Fold(word).Where(char.IsLetterOrDigit));

    [GeneratedRegex("[0-9]+(,[0-9]{3})*")]
    private static partial Regex Numeral();
}
