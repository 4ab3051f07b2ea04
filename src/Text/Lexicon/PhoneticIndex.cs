using System.Numerics;

namespace Readback.Modeling;

/// <summary>
/// Finds the words of the dictionary that sound like some phones. It keeps the set of phones in each entry, as bits. An edit adds
/// at most one phone to that set and removes at most one, which rules out nearly all entries before any is read.
/// </summary>
internal sealed class PhoneticIndex
{
    /// <summary>A word shorter than this has plenty of neighbours at one edit, and the others get those at two as well.</summary>
    private const int LongWordPhones = 5;

    private static readonly Lazy<PhoneticIndex> Built = new(() => new PhoneticIndex(PronouncingDictionary.English));

    private readonly PronouncingDictionary dictionary;
    private readonly int[] places;

    /// <summary>The number of phones, above a bit for each kind of phone.</summary>
    private readonly ulong[] signatures;

    private PhoneticIndex(PronouncingDictionary dictionary)
    {
        this.dictionary = dictionary;
        places = dictionary.Places();
        signatures = Array.ConvertAll(places, place => SignatureOf(dictionary.PhonesAt(place, stackalloc Phone[byte.MaxValue])));
    }

    public static PhoneticIndex English => Built.Value;

    /// <summary>The entries within an edit or two, but for those with the very same phones.</summary>
    public List<(string Word, Phone[] Phones, int Distance)> Near(Phone[] phones)
    {
        const ulong Kinds = (1UL << Phones.Count) - 1;
        var (own, most) = (SignatureOf(phones), phones.Length < LongWordPhones ? 1 : 2);
        var found = new List<(string, Phone[], int)>();
        Span<Phone> buffer = stackalloc Phone[byte.MaxValue];
        for (var i = 0; i < signatures.Length; i++)
        {
            var other = signatures[i];
            if (BitOperations.PopCount(own & ~other & Kinds) > most | BitOperations.PopCount(other & ~own & Kinds) > most
                | Math.Abs((int)(other >> Phones.Count) - phones.Length) > most)
                continue;
            var entry = dictionary.PhonesAt(places[i], buffer).ToArray();
            if (EditDistance.Between(phones, entry) is > 0 and var distance && distance <= most)
                found.Add((dictionary.SpellingAt(places[i]), entry, distance));
        }

        return found;
    }

    private static ulong SignatureOf(ReadOnlySpan<Phone> phones) => (ulong)phones.Length << Phones.Count | Phones.Set(phones);
}
