using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Reads the International Phonetic Alphabet, as it is used for English.</summary>
internal static class Ipa
{
    private const string Ignored = " .ːˑ‿\u0361";

    /// <summary>Pairs of symbols come before the single ones that begin them.</summary>
    private static readonly (string Symbols, Phone Phone)[] Sounds =
    [
        .. ("tʃ CH, dʒ JH, aɪ AY, aʊ AW, eɪ EY, oʊ OW, əʊ OW, ɔɪ OY, ɜr ER, ɜɹ ER, ʧ CH, ʤ JH, ɑ AA, ɒ AA, a AA, æ AE, "
            + "ʌ AH, ɐ AH, ɔ AO, ə AX, ɛ EH, e EH, ɝ ER, ɚ ER, ɜ ER, ɪ IH, i IY, o OW, ʊ UH, u UW, b B, d D, ð DH, f F, "
            + "g G, ɡ G, h HH, k K, l L, ɫ L, m M, n N, ŋ NG, p P, r R, ɹ R, s S, ʃ SH, t T, ɾ T, θ TH, v V, w W, j Y, "
            + "z Z, ʒ ZH")
            .Split(", ").Select(pair => pair.Split(' ')).Select(pair => (pair[0], Enum.Parse<Phone>(pair[1]))),
    ];

    /// <exception cref="FormatException">A symbol is not a sound of English.</exception>
    public static Phoneme[] Parse(string text)
    {
        var phonemes = new List<Phoneme>();
        var stress = text.AsSpan().ContainsAny("ˈ'") ? 0 : 1;
        for (var rest = string.Concat(text.Where(symbol => !Ignored.Contains(symbol))); rest.Length > 0;)
        {
            if (rest[0] is 'ˈ' or '\'' or 'ˌ')
            {
                (stress, rest) = (rest[0] == 'ˌ' ? 2 : 1, rest[1..]);
                continue;
            }

            var (symbols, phone) = Array.Find(Sounds, sound => rest.StartsWith(sound.Symbols, StringComparison.Ordinal));
            rest = symbols is null
                ? throw new FormatException($"'{rest[0]}' is not a sound of English in IPA")
                : rest[symbols.Length..];
            var takesStress = phone.IsVowel() && phone != Phone.AX;
            phonemes.Add(new Phoneme(phone, takesStress ? stress : 0));
            stress = takesStress ? 0 : stress;
        }

        return [.. phonemes];
    }
}
