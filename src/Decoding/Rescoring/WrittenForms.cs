using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>One word as it is written, and how many spoken words it stands for.</summary>
internal readonly record struct WrittenToken(string Text, int Spoken);

/// <summary>The ways in which a transcriber may write some spoken words: "two seven zero" is also "270".</summary>
internal static class WrittenForms
{
    private static readonly Dictionary<string, long> Values = NumberWords.Small.Select((word, i) => (word, (long)i))
        .Concat(NumberWords.Tens.Select((word, i) => (word, 20L + 10 * i)))
        .Concat(NumberWords.Scales.Select(scale => (scale.Name, scale.Value)))
        .ToDictionary();

    /// <summary>Word for word, and then, if that differs, with numerals and with spelled letters joined.</summary>
    public static WrittenToken[][] Of(string[] words)
    {
        var (plain, compact) = (Array.ConvertAll(words, word => new WrittenToken(word, 1)), new List<WrittenToken>());
        for (var at = 0; at < words.Length; at += compact[^1].Spoken)
        {
            string[] numbers = [.. words.Skip(at).TakeWhile(word => Values.ContainsKey(word) || word == "oh")];
            string[] letters = [.. words.Skip(at).TakeWhile(word => word.Length == 1)];
            compact.Add(numbers is not ([] or ["oh"]) ? new WrittenToken(NumeralOf(numbers), numbers.Length)
                : letters.Length > 1 ? new WrittenToken(string.Concat(letters), letters.Length)
                : plain[at]);
        }

        return compact.SequenceEqual(plain) ? [plain] : [plain, [.. compact]];
    }

    /// <summary>Whether a word is one of those that can be written in many ways.</summary>
    public static bool IsSymbol(string word) => Values.ContainsKey(word) || (word.Length == 1 && word is not ("a" or "i"));

    /// <summary>A word that cannot go on from the number so far begins another, as in "nineteen eighty four".</summary>
    private static string NumeralOf(string[] words)
    {
        var (numeral, number, room) = ("", (long?)null, 0L);
        foreach (var value in words.Select(word => Values.GetValueOrDefault(word)))
        {
            if (value >= 100 && number is { } count)
                number = count - count % value + count % value * value;
            else if (value > 0 && value < room)
                number += value;
            else
                (numeral, number) = ($"{numeral}{number}", value);
            room = value >= 100 ? value : value >= 20 ? 10 : 0;
        }

        return $"{numeral}{number}";
    }
}
