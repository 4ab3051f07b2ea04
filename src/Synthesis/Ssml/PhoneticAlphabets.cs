using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>Reads IPA, X-SAMPA and ARPAbet, as they are used for English.</summary>
internal static class PhoneticAlphabets
{
    /// <summary>Length, syllable breaks, ties and aspiration, which the voices do not model, and enclosing signs.</summary>
    private const string Ignored = " .-:ːˑ‿ʰ/[]\u0361\u032F\u0303";

    /// <summary>X-SAMPA's signs for the IPA symbols under them. Its small letters are IPA's own.</summary>
    private const string XSampa = "AQ{V6O@E3IUDNSTZ45?W1}\"%=";
    private const string XSampaInIpa = "ɑɒæʌɐɔəɛɜɪʊðŋʃθʒɾɫʔʍɨʉˈˌ\u0329";

    /// <summary>Pairs of symbols come before the single ones that begin them.</summary>
    private static readonly (string Symbols, Phone Phone)[] Sounds =
    [
        .. ("tʃ CH, dʒ JH, aɪ AY, aʊ AW, eɪ EY, oʊ OW, əʊ OW, ɔɪ OY, ɜr ER, ɜɹ ER, ɜ˞ ER, ə˞ ER, ʧ CH, ʤ JH, ɑ AA, ɒ AA, a AA, "
            + "æ AE, ʌ AH, ɐ AH, ɔ AO, ə AX, ɛ EH, e EH, ɝ ER, ɚ ER, ɜ ER, ɪ IH, ɨ IH, ᵻ IH, i IY, o OW, ʊ UH, u UW, ʉ UW, b B, "
            + "d D, ð DH, f F, g G, ɡ G, h HH, k K, x K, l L, ɫ L, m M, n N, ŋ NG, p P, r R, ɹ R, ɻ R, s S, ʃ SH, t T, ɾ T, ʔ T, "
            + "θ TH, v V, w W, ʍ W, j Y, z Z, ʒ ZH")
            .Split(", ").Select(pair => pair.Split(' ')).Select(pair => (pair[0], Enum.Parse<Phone>(pair[1]))),
    ];

    /// <param name="alphabet">As SSML names it. Without one it is IPA.</param>
    /// <exception cref="FormatException">The alphabet or a symbol is unknown, or there are no sounds.</exception>
    public static Phoneme[] Parse(string text, string? alphabet)
    {
        var phonemes = alphabet?.ToLowerInvariant() switch
        {
            null or "ipa" => ParseIpa(text),
            "x-sampa" or "xsampa" => ParseIpa(ToIpa(text)),
            "arpabet" or "x-arpabet" or "cmu-arpabet" => Phoneme.ParseAll(text),
            _ => throw new FormatException($"the alphabet '{alphabet}' is not ipa, x-sampa or arpabet"),
        };
        return phonemes.Length > 0 ? phonemes : throw new FormatException("'ph' has no sounds");
    }

    private static string ToIpa(string xSampa) => string.Concat(
        xSampa.Replace("r\\", "ɹ").Replace("`", "˞").Replace("_h", "").Replace("_", "")
            .Select(sign => XSampa.IndexOf(sign) is >= 0 and var at ? XSampaInIpa[at] : sign));

    private static Phoneme[] ParseIpa(string text)
    {
        var phonemes = new List<Phoneme>();
        var stress = text.AsSpan().ContainsAny("ˈ'") ? 0 : 1;
        var symbols = string.Concat(text.Where(symbol => !Ignored.Contains(symbol)));
        for (var at = 0; at < symbols.Length; at++)
        {
            if (symbols[at] is 'ˈ' or '\'' or 'ˌ')
            {
                stress = symbols[at] == 'ˌ' ? 2 : 1;
            }
            else if (symbols[at] == '\u0329' && phonemes.Count > 0)
            {
                // A syllabic consonant, as in "button", is a schwa and the consonant.
                phonemes.Insert(phonemes.Count - 1, new Phoneme(Phone.AX));
            }
            else
            {
                var (spelling, phone) = Array.Find(Sounds, sound => symbols.AsSpan(at).StartsWith(sound.Symbols));
                at += (spelling ?? throw new FormatException($"'{symbols[at]}' is not a sound of English")).Length - 1;
                var takesStress = phone.IsVowel() && phone != Phone.AX;
                phonemes.Add(new Phoneme(phone, takesStress ? stress : 0));
                stress = takesStress ? 0 : stress;
            }
        }

        return [.. phonemes];
    }
}
