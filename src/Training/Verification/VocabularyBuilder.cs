using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Counts the words of some bodies of text, which have equal say whatever their size.</summary>
internal static class VocabularyBuilder
{
    private const int MaxWords = 6000;

    public static OpenVocabulary Build(IEnumerable<IEnumerable<string>> bodies)
    {
        var shares = new Dictionary<string, double>();
        foreach (var body in bodies)
        {
            var counts = body.SelectMany(Spelling.WordsOf).CountBy(word => word).ToList();
            var total = counts.Sum(pair => (double)pair.Value);
            foreach (var (word, count) in counts)
                shares[word] = shares.GetValueOrDefault(word) + count / total;
        }

        var kept = shares.Where(pair => PronouncingDictionary.English.Find(pair.Key).Count > 0)
            .OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .Take(MaxWords).ToList();
        var sum = kept.Sum(pair => pair.Value);
        return kept.Count > 0
            ? new OpenVocabulary([.. kept.Select(pair => pair.Key)], [.. kept.Select(pair => (float)Math.Log(pair.Value / sum))])
            : throw new ReadbackException("no word of the transcripts is in the dictionary");
    }
}
