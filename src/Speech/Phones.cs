namespace Readback.Speech;

/// <summary>The phones of English in ARPAbet, which the library uses, and in IPA and visemes, which System.Speech does.</summary>
internal static class Phones
{
    /// <summary>Length, syllable breaks, ties and aspiration, and SAPI's boundaries.</summary>
    private const string Ignored = " .-_&:ːˑ‿ʰ/[]\u0361\u032F\u0303";

    /// <summary>
    /// Each has its name, SAPI's number for its mouth shape, and its spellings in IPA with the usual one first.
    /// </summary>
    private const string Table =
        "AH0 1 ə, AE 1 æ, AH 1 ʌ ɐ, AA 2 ɑ ɒ a, AO 3 ɔ, EY 4 eɪ ei e, EH 4 ɛ, UH 4 ʊ, ER 5 ɝ ɚ ɜr ɜɹ ɜɻ ɜ, "
        + "Y 6 j, IY 6 i, IH 6 ɪ ɨ, W 7 w ʍ, UW 7 u, OW 8 oʊ əʊ o, AW 9 aʊ au, OY 10 ɔɪ ɔi, AY 11 aɪ ai, "
        + "HH 12 h, R 13 ɹ r ɻ, L 14 l ɫ, S 15 s, Z 15 z, SH 16 ʃ, CH 16 tʃ ʧ, JH 16 dʒ ʤ, ZH 16 ʒ, TH 17 θ, "
        + "DH 17 ð, F 18 f, V 18 v, D 19 d, T 19 t ɾ ʔ, N 19 n, K 20 k x, G 20 g ɡ, NG 20 ŋ, P 21 p, B 21 b, M 21 m";

    /// <summary>The labels of Microsoft's Universal Phone Set that are not ARPAbet's, in IPA.</summary>
    private const string UpsTable =
        "I i, U u, E e, O o, A a, Q ɒ, IX ɨ, AX ə, EI eɪ, AI aɪ, AU aʊ, OI ɔɪ, AXR ɚ, ERR ɝ, H h, J j, RA ɹ, "
        + "DX ɾ, GT ʔ, S1 ˈ, S2 ˌ, LNG ː, . ., + ‿";

    private static readonly Dictionary<string, string> UpsInIpa =
        UpsTable.Split(", ").Select(row => row.Split(' ')).ToDictionary(fields => fields[0], fields => fields[1]);

    private static readonly Phone[] All =
    [
        .. from row in Table.Split(", ")
           let fields = row.Split(' ')
           select new Phone(fields[0], int.Parse(fields[1], provider: null), fields[2..]),
    ];

    public static Phone Silence { get; } = new("SIL", Viseme: 0, ["_"]);

    /// <param name="symbol">ARPAbet, with the stress of a vowel.</param>
    public static Phone Find(string symbol) =>
        Array.Find(All, phone => phone.Name == symbol || phone.Name == symbol.TrimEnd('0', '1', '2')) ?? Silence;

    /// <param name="alphabet">As SRGS, SSML and PLS name it.</param>
    /// <exception cref="FormatException">A symbol is no sound of English.</exception>
    public static string ToArpabet(string pronunciation, string alphabet) => string.Join(' ', alphabet.ToLowerInvariant() switch
    {
        "ipa" => FromIpa(pronunciation),
        "sapi" or "x-sapi" or "x-microsoft-sapi" => FromSapi(pronunciation),
        "ups" or "x-ups" or "x-microsoft-ups" => FromIpa(string.Concat(Labels(pronunciation).Select(UpsToIpa))),
        _ => throw new NotSupportedException($"Readback does not read the alphabet '{alphabet}'. Write the sounds in IPA."),
    });

    /// <inheritdoc cref="ToArpabet"/>
    public static string LexiconLine(string word, string pronunciation, string alphabet) =>
        $"{word} {ToArpabet(pronunciation, alphabet)}\n";

    private static string[] Labels(string text) =>
        text.ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static string UpsToIpa(string label) =>
        UpsInIpa.GetValueOrDefault(label) ?? Array.Find(All, phone => phone.Name == label)?.Ipa[0]
        ?? throw new FormatException($"'{label}' is not a sound of English in UPS");

    private static List<string> FromIpa(string ipa)
    {
        var (symbols, stress) = (new List<string>(), ipa.AsSpan().ContainsAny("ˈ'") ? 0 : 1);
        for (var rest = string.Concat(ipa.Where(sign => !Ignored.Contains(sign))); rest.Length > 0;)
        {
            if (rest[0] is 'ˈ' or '\'' or 'ˌ')
            {
                (stress, rest) = (rest[0] == 'ˌ' ? 2 : 1, rest[1..]);
                continue;
            }

            var (phone, length) = All.SelectMany(phone => phone.Ipa, (phone, spelling) => (phone, spelling))
                .Where(pair => rest.StartsWith(pair.spelling, StringComparison.Ordinal))
                .Select(pair => (pair.phone, pair.spelling.Length))
                .OrderByDescending(pair => pair.Length).FirstOrDefault();
            if (phone is null)
                throw new FormatException($"'{rest[0]}' in '{ipa}' is not a sound of English");
            symbols.Add(phone.TakesStress ? $"{phone.Name}{stress}" : phone.Name);
            (stress, rest) = (phone.TakesStress ? 0 : stress, rest[length..]);
        }

        return symbols;
    }

    /// <summary>SAPI's American phones are ARPAbet's but for two, and a stress stands after its vowel.</summary>
    private static IEnumerable<string> FromSapi(string sapi) =>
        from symbol in Labels(sapi.Replace(" 1", "1").Replace(" 2", "2"))
        where !Ignored.Contains(symbol, StringComparison.Ordinal)
        select symbol switch
        {
            "AX" or "AX1" or "AX2" => "AH0",
            "H" => "HH",
            _ => Find(symbol) != Silence ? symbol : throw new FormatException($"'{symbol}' is not one of SAPI's English phones"),
        };
}

internal sealed record Phone(string Name, int Viseme, string[] Ipa)
{
    public bool TakesStress => Name is ['A' or 'E' or 'I' or 'O' or 'U', _];
}
