using System.Globalization;

namespace Readback.Benchmarks;

/// <summary>What a list of 50,000 names costs the tool, from its start until it has heard one of them.</summary>
internal static class LongLists
{
    private const int Names = 50_000;
    private const int FirstNames = 2000, LastNames = 10_000;

    /// <summary>The tool that was built with this program is compiled just in time, and the published one is not.</summary>
    public static void Run()
    {
        var random = new Random(0);
        string[] words =
        [
            .. PronouncingDictionary.English.Sample(1).Select(entry => entry.Word).Distinct()
                .Where(word => word.Length is >= 4 and <= 9 && word.All(char.IsAsciiLetter)).OrderBy(_ => random.Next()),
        ];
        string[] syllables = [.. from consonant in "bdfgklmnprstvz" from vowel in "aeiou" select $"{consonant}{vowel}"];
        string[] invented = [.. Enumerable.Range(0, LastNames).Select(_ => string.Concat(random.GetItems(syllables, 3)))];

        Report.Table("List", "CPU (s)", "Peak memory (MB)");
        Row("One name", 1, _ => words[0]);
        Row("2,000 first and 10,000 last names", Names, _ => $"{words[random.Next(FirstNames)]} {words[random.Next(LastNames)]}");
        Row("The same, with invented last names", Names, _ => $"{words[random.Next(FirstNames)]} {random.Pick(invented)}");
        Row("Single words, all different", Names, i => words[i]);
        Row("Any two words of the dictionary", Names, _ => $"{random.Pick(words)} {random.Pick(words)}");
        Row("\"Sensor 0\" to \"Sensor 49999\"", Names, i => $"Sensor {i}");
    }

    private static void Row(string kind, int count, Func<int, string> nameOf)
    {
        using var scratch = new Scratch();
        string[] names = [.. Enumerable.Range(0, count).Select(nameOf)];
        Subprocess.Run("flite", ["-voice", "rms", "-t", $"call {names[^1]}", "-o", scratch["call.wav"]]).OrThrow();
        string[] arguments =
        [
            "-f", "%U %S %M", Places.Tool, "recognize", scratch["call.wav"],
            "--grammar", scratch.Text("call.gram", "public <call> = call <name> {name};"),
            "--list", $"name={scratch.Text("names.txt", string.Join('\n', names))}",
        ];
        double[] used =
        [
            .. Subprocess.Run("/usr/bin/time", arguments).OrThrow().Error.Trim().Split('\n')[^1].Split(' ')
                .Select(field => double.Parse(field, CultureInfo.InvariantCulture)),
        ];
        Report.Row(kind, $"{used[0] + used[1]:F1}", $"{used[2] / 1024:F0}");
    }
}
