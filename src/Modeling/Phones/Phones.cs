using static Readback.Modeling.Phone;

namespace Readback.Modeling;

/// <summary>Facts about the phones. A set of them is a bit mask.</summary>
internal static class Phones
{
    public const int Count = (int)ZH + 1;

    private static readonly ulong Voiceless = Set(Silence, CH, F, HH, K, P, S, SH, T, TH);

    private static readonly ulong[] Similar =
    [
        Set(M, N, NG), Set(P, T, K), Set(B, D, G), Set(F, TH, S), Set(V, DH, Z, B), Set(P, B), Set(T, D), Set(K, G), Set(S, Z),
        Set(F, V), Set(CH, JH, SH, ZH), Set(IH, IY), Set(IH, EH, AX), Set(EH, AE), Set(AA, AO, AH), Set(AH, AX, ER), Set(UH, UW),
    ];

    /// <summary>The natural classes that context trees may ask about, and each phone alone.</summary>
    public static IReadOnlyList<ulong> Classes { get; } =
    [
        Set(AA, AE, AH, AO, AW, AX, AY, EH, ER, EY, IH, IY, OW, OY, UH, UW),

        // Vowels by place, height, length and rounding, and by how they begin and end.
        Set(AE, EH, EY, IH, IY), Set(AH, AX, ER), Set(AA, AO, OW, UH, UW), Set(IH, IY, UH, UW), Set(AA, AE, AO, AW, AY),
        Set(AH, AX, EH, ER, EY, OW), Set(AW, AY, EY, OW, OY), Set(AE, AH, AX, EH, IH, UH), Set(AA, AO, ER, IY, UW),
        Set(AO, OW, OY, UH, UW, W), Set(AX, IH), Set(AY, EY, IY, OY, Y), Set(AW, OW, UW, W), Set(AA, AH, AO, AW, AY),
        Set(AE, AW, EH), Set(EY, IH, IY, Y), Set(IY, Y), Set(AO, L, OW, OY, W), Set(AW, L, OW), Set(ER, R),

        // Consonants by manner.
        Set(B, D, G, K, P, T), Set(K, P, T), Set(B, D, G), Set(M, N, NG), Set(L, R), Set(W, Y), Set(L, R, W, Y), Set(CH, JH),
        Set(DH, F, HH, S, SH, TH, V, Z, ZH), Set(F, S, SH, TH), Set(DH, V, Z, ZH), Set(CH, JH, S, SH, Z, ZH), Set(DH, F, TH, V),
        Set(B, CH, D, G, JH, K, P, T, Silence), Set(B, CH, D, DH, F, G, JH, K, P, S, SH, T, TH, V, Z, ZH),
        Set(L, M, N, NG, R, W, Y), Set(B, D, DH, G, JH, V, Z, ZH), Set(HH, Silence), Voiceless, Voiceless & ~Set(Silence),

        // Consonants by place.
        Set(B, F, M, P, V, W), Set(B, M, P), Set(B, P), Set(F, V), Set(DH, TH), Set(D, N, S, T, Z), Set(D, T), Set(S, Z),
        Set(CH, JH, SH, ZH), Set(CH, JH, SH, Y, ZH), Set(G, K, NG), Set(G, K), Set(CH, D, DH, JH, N, S, SH, T, TH, Z, ZH),

        .. Enum.GetValues<Phone>().Select(phone => Set(phone)),
    ];

    public static bool IsVowel(this Phone phone) => phone is >= AA and <= UW;

    public static bool IsVoiced(this Phone phone) => (Voiceless & Set(phone)) == 0;

    /// <summary>Whether two phones are easily taken for each other.</summary>
    public static bool IsSimilarTo(this Phone phone, Phone other) =>
        Array.Exists(Similar, set => (~set & Set(phone, other)) == 0);

    public static WordPosition PositionOf(int index, int length) =>
        (index == 0 ? WordPosition.First : WordPosition.Inside) | (index == length - 1 ? WordPosition.Last : WordPosition.Inside);

    public static bool StartsWord(this WordPosition position) => position is WordPosition.First or WordPosition.Only;

    public static bool EndsWord(this WordPosition position) => position is WordPosition.Last or WordPosition.Only;

    /// <summary>Reads lists of phones' names, with commas between the lists.</summary>
    public static Phone[][] ParseEach(string lists) =>
        [.. lists.Split(", ").Select(list => Array.ConvertAll(list.Split(' '), Enum.Parse<Phone>))];

    public static ulong Set(params ReadOnlySpan<Phone> phones)
    {
        var set = 0UL;
        foreach (var phone in phones)
            set |= 1UL << (int)phone;
        return set;
    }
}
