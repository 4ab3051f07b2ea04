using System.IO.Compression;
using System.Text;

namespace Readback.Modeling;

/// <summary>
/// The large fixed word list, searched in place so that loading it builds nothing. It is sorted lines of bytes: a word in
/// ASCII, then its phonemes with the top bit set. A word's usual pronunciation comes first.
/// </summary>
internal sealed class PronouncingDictionary(byte[] lines)
{
    private const byte PhonemeBit = 0x80;
    private const byte LineEnd = (byte)'\n';

    private static readonly ModelFormat Format = new("DICT", 1, "a pronouncing dictionary")
    {
        Compression = CompressionLevel.SmallestSize,
    };
    private static readonly Lazy<PronouncingDictionary> Embedded =
        new(() => Format.LoadEmbedded("english.dictionary", reader => new PronouncingDictionary(reader.ReadArray<byte>())));

    public static PronouncingDictionary English => Embedded.Value;

    public static PronouncingDictionary From(IEnumerable<LexiconEntry> entries)
    {
        var lines = new List<byte>();
        foreach (var entry in entries.OrderBy(entry => entry.Word, StringComparer.Ordinal))
        {
            lines.AddRange(Encoding.ASCII.GetBytes(entry.Word));
            lines.AddRange(entry.Phonemes.Select(phoneme => (byte)(phoneme.Code | PhonemeBit)));
            lines.Add(LineEnd);
        }

        return new PronouncingDictionary([.. lines]);
    }

    public void Save(string path) => Format.Save(path, writer => writer.WriteArray(lines));

    public List<Phoneme[]> Find(string word)
    {
        var key = Encoding.UTF8.GetBytes(word);
        var (low, high) = (0, lines.Length);
        while (low < high)
        {
            var middle = lines.AsSpan(0, (low + high) / 2).LastIndexOf(LineEnd) + 1;
            if (WordAt(middle).SequenceCompareTo(key) < 0)
                low = EndOfLine(middle) + 1;
            else
                high = middle;
        }

        var found = new List<Phoneme[]>();
        for (var at = low; at < lines.Length && WordAt(at).SequenceEqual(key); at = EndOfLine(at) + 1)
            found.Add(PhonemesAt(at));
        return found;
    }

    /// <summary>Where each entry begins.</summary>
    public int[] Places()
    {
        var places = new int[lines.AsSpan().Count(LineEnd)];
        for (var i = 1; i < places.Length; i++)
            places[i] = EndOfLine(places[i - 1]) + 1;
        return places;
    }

    public string SpellingAt(int start) => Encoding.ASCII.GetString(WordAt(start));

    /// <summary>The phones of an entry, without their stress, in the start of a buffer.</summary>
    public Span<Phone> PhonesAt(int start, Span<Phone> buffer)
    {
        var count = 0;
        for (var at = start + WordAt(start).Length; lines[at] != LineEnd; at++)
            buffer[count++] = new Phoneme((byte)(lines[at] - PhonemeBit)).Phone;
        return buffer[..count];
    }

    /// <summary>One entry of every so many.</summary>
    public IEnumerable<LexiconEntry> Sample(int stride) =>
        Places().Where((_, line) => line % stride == 0).Select(at => new LexiconEntry(SpellingAt(at), PhonemesAt(at)));

    private Phoneme[] PhonemesAt(int start) =>
        [.. lines[(start + WordAt(start).Length)..EndOfLine(start)].Select(code => new Phoneme((byte)(code - PhonemeBit)))];

    private ReadOnlySpan<byte> WordAt(int start) =>
        lines.AsSpan(start, lines.AsSpan(start).IndexOfAnyInRange(PhonemeBit, byte.MaxValue));

    private int EndOfLine(int start) => Array.IndexOf(lines, LineEnd, start);
}
