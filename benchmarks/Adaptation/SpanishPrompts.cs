using System.IO.Compression;
using static Readback.Modeling.Phone;

namespace Readback.Benchmarks;

/// <summary>A recording of Spanish, and the phones of its text.</summary>
internal sealed record SpanishPrompt(string Name, float[] Samples, Phone[] Phones);

/// <summary>
/// Debian's Spanish Asterisk prompts. eSpeak NG gives their phones, and each goes by the name of the nearest English one.
/// </summary>
internal static class SpanishPrompts
{
    private const string Sounds = "/usr/share/asterisk/sounds/es_MX_f_Allison";
    private const string Texts = "/usr/share/doc/asterisk-core-sounds-es/core-sounds-es.txt.gz";

    /// <summary>By the first character of eSpeak's symbol, or of each half of a diphthong.</summary>
    private static readonly Dictionary<char, Phone> Nearest = new()
    {
        ['a'] = AA,
        ['e'] = EH,
        ['E'] = EH,
        ['i'] = IY,
        ['I'] = IY,
        ['o'] = OW,
        ['O'] = OW,
        ['u'] = UW,
        ['U'] = UW,
        ['p'] = P,
        ['t'] = T,
        ['k'] = K,
        ['b'] = B,
        ['B'] = B,
        ['d'] = D,
        ['D'] = D,
        ['g'] = G,
        ['Q'] = G,
        ['f'] = F,
        ['v'] = F,
        ['s'] = S,
        ['z'] = S,
        ['T'] = S,
        ['S'] = CH,
        ['x'] = HH,
        ['h'] = HH,
        ['m'] = M,
        ['n'] = N,
        ['N'] = N,
        ['l'] = L,
        ['r'] = R,
        ['R'] = R,
        ['*'] = R,
        ['j'] = Y,
        ['J'] = Y,
        ['w'] = W,
    };

    /// <summary>The sentences of 2 to 10 s, in an order that mixes their subjects.</summary>
    public static SpanishPrompt[] Load()
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Texts), CompressionMode.Decompress));
        var rows = reader.ReadToEnd().Split('\n').Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .Where(row => row is [var name, var text] && File.Exists(PathOf(name)) && !text.AsSpan().ContainsAny("[(<"))
            .DistinctBy(row => row[1]).ToList();
        var random = new Random(0);
        return
        [
            .. Cores.Map(rows, row => new SpanishPrompt(row[0], AudioReader.ReadAll(PathOf(row[0])), PhonesOf(row[1])))
                .Where(
                    prompt => prompt.Phones.Length > 0 && Timing.Duration(prompt.Samples.Length).TotalSeconds is >= 2 and <= 10)
                .OrderBy(_ => random.Next()),
        ];
    }

    private static string PathOf(string name) => Path.Combine(Sounds, $"{name}.g722");

    private static Phone[] PhonesOf(string text)
    {
        var symbols = Subprocess.Run("espeak-ng", ["-v", "es-419", "-q", "-x", "--", text]).OrThrow().Output;
        var phones = symbols.Replace("tS", "S", StringComparison.Ordinal).Replace("n^", "nj", StringComparison.Ordinal)
            .Where(Nearest.ContainsKey).Select(symbol => Nearest[symbol]).ToList();
        return [.. phones.Where((phone, i) => i == 0 || phone != phones[i - 1])];
    }
}
