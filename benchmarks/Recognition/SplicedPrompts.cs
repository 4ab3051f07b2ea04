using System.Collections.Concurrent;
using System.Globalization;

namespace Readback.Benchmarks;

/// <summary>Says values as a telephone exchange does, by joining the single words of Debian's English Asterisk prompts.</summary>
internal static class SplicedPrompts
{
    private const string Sounds = "/usr/share/asterisk/sounds/en_US_f_Allison";

    private static readonly ConcurrentDictionary<string, float[]> Recordings = [];

    private static readonly Dictionary<string, string> Names = new(
        [
            .. from number in Enumerable.Range(0, 20).Concat(Enumerable.Range(2, 8).Select(tens => 10 * tens))
               from pair in new[] { (NumberWords.Cardinal(number), $"{number}"), (Numerals.Ordinal($"{number}"), $"h-{number}") }
               select KeyValuePair.Create(pair.Item1, $"digits/{pair.Item2}"),
            .. CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12]
                .Select((month, i) => KeyValuePair.Create(month, $"digits/mon-{i}")),
            .. Alphabet.Select(letter => KeyValuePair.Create($"{letter}.", $"letters/{letter}")),
            .. SpellingAlphabet.Except(["november"]).Select(word => KeyValuePair.Create(word, $"phonetic/{word[0]}_p")),
            .. "hundred thousand minus oh".Split(' ').Select(word => KeyValuePair.Create(word, $"digits/{word}")),
        ],
        StringComparer.OrdinalIgnoreCase)
    {
        ["A.M."] = "digits/a-m",
        ["P.M."] = "digits/p-m",
        ["o'clock"] = "digits/oclock",
        ["percent"] = "letters/ascii37",
        ["hours"] = "hours",
        ["minutes"] = "minutes",
        ["and"] = "vm-and",
    };

    public static string Alphabet => "abcdefghijklmnopqrstuvwxyz";

    public static string[] SpellingAlphabet =>
        ("alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec romeo "
            + "sierra tango uniform victor whiskey x-ray yankee zulu").Split(' ');

    public static bool CanSay(string text) => text.Split(' ').All(Names.ContainsKey);

    public static float[] Say(string text) => DevData.Splice(
        [.. text.Split(' ').Select(word => TestCase.Transcribed(word, Recordings.GetOrAdd(Names[word], Read), word))],
        new Random(0)).Samples;

    private static float[] Read(string name)
    {
        var samples = AudioReader.ReadAll(Path.Combine(Sounds, $"{name}.g722"));
        return samples[SpeedTrials.Audible(samples)];
    }
}
