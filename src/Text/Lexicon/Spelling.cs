using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Readback.Modeling;

/// <summary>Brings the ways of writing a word to the one that the dictionary uses.</summary>
internal static partial class Spelling
{
    private const string Accented = "àáâãäåāăąçćčďđðèéêëēėęěğìíîïīįıłľñńňòóôõöøōőřśšşșťţțùúûüūůűýÿźżž‘’ʼ‐‑";
    private const string Plain = "aaaaaaaaacccdddeeeeeeeegiiiiiiillnnnoooooooorsssstttuuuuuuuyyzzz'''--";

    private static readonly SearchValues<char> Vowels = SearchValues.Create("aeiouy");

    public static bool HasVowel(ReadOnlySpan<char> folded) => folded.ContainsAny(Vowels);

    /// <summary>The words of a text in lower case, without punctuation.</summary>
    public static string[] WordsOf(string text) => [.. Word().Matches(Fold(text)).Select(match => match.Value)];

    /// <summary>Lower case, without accents or ligatures, and with straight apostrophes and hyphens.</summary>
    public static string Fold(string word)
    {
        if (Ascii.IsValid(word))
            return word.ToLowerInvariant();
        var folded = new StringBuilder(word.Length);
        foreach (var letter in word.ToLowerInvariant())
        {
            _ = letter switch
            {
                < '\x80' => folded.Append(letter),
                >= '\u0300' and <= '\u036F' or '\u00AD' => folded,
                'ß' => folded.Append("ss"),
                'æ' => folded.Append("ae"),
                'œ' => folded.Append("oe"),
                'þ' => folded.Append("th"),
                'ﬁ' => folded.Append("fi"),
                'ﬂ' => folded.Append("fl"),
                _ => folded.Append(Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter),
            };
        }

        return folded.ToString();
    }

    [GeneratedRegex("[a-z0-9]+('[a-z]+)*")]
    private static partial Regex Word();
}
