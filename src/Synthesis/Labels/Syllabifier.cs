using Readback.Modeling;

namespace Readback.Synthesis;

/// <summary>
/// Syllabifies by the maximal onset principle: a vowel takes as many consonants before it as can begin an English word.
/// </summary>
internal static class Syllabifier
{
    private static readonly HashSet<string> OnsetClusters =
    [
        .. ("P L,P R,P Y,B L,B R,B Y,T R,T W,D R,D W,K L,K R,K W,K Y,G L,G R,G W,F L,F R,F Y,V Y,M Y,HH Y,TH R,SH R,"
            + "S L,S W,S M,S N,S P,S T,S K,S P L,S P R,S T R,S K R,S K W,S K Y,S P Y").Split(','),
    ];

    public static IEnumerable<Phoneme[]> Of(Phoneme[] word)
    {
        var vowels = Enumerable.Range(0, word.Length).Where(i => word[i].Phone.IsVowel()).ToList();
        var start = 0;
        foreach (var (vowel, nextVowel) in vowels.Zip(vowels.Skip(1)))
        {
            var end = Enumerable.Range(vowel + 1, nextVowel - vowel).First(i => IsLegalOnset(word[i..nextVowel]));
            yield return word[start..end];
            start = end;
        }

        yield return word[start..];
    }

    private static bool IsLegalOnset(Phoneme[] consonants) =>
        consonants is [] or [{ Phone: not Phone.NG }] || OnsetClusters.Contains(string.Join(' ', consonants));
}
