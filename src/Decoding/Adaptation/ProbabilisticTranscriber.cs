using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>
/// Turns what several listeners wrote down by ear into a lattice of phones: their merged spellings, through the channel, under
/// a phone bigram (Liu et al., section 3).
/// </summary>
internal sealed class ProbabilisticTranscriber(SpellingChannel channel, PhoneBigram bigram)
{
    /// <summary>How many slots one phone may take, with the empty ones and the stray letters before it.</summary>
    private const int Reach = 5;

    /// <summary>An arc is kept if the best path through it is within so many nats of the best of all.</summary>
    private const float Beam = 5;

    private const int DictionaryStride = 20;

    private static readonly Lazy<ProbabilisticTranscriber> ForEnglish = new(() =>
    {
        var words = SampleDictionary();
        var sentences = words.OrderBy(word => word.Letters[^1]).Chunk(4)
            .Select(four => four.SelectMany(word => word.Phones).ToArray());
        return new ProbabilisticTranscriber(new SpellingChannel(words), new PhoneBigram(sentences));
    });

    public static ProbabilisticTranscriber English => ForEnglish.Value;

    /// <summary>The same listeners, hearing another language.</summary>
    public ProbabilisticTranscriber For(PhoneBigram language) => new(channel, language);

    public PhoneGraph Transcribe(IReadOnlyList<string> spellings)
    {
        var slots = LetterConfusionNetwork.Merge(spellings);
        float[] passes = [.. slots.Select(slot => slot[LetterConfusionNetwork.None] + Sum(slot, channel.StrayOdds))];
        var spans = Enumerable.Range(0, slots.Length + 1).Select(start => Spans(slots, passes, start)).ToArray();

        // A node is a place between slots, whether the last phone had no letters, and that phone. They are in path order.
        var nodes = (slots.Length + 1) * 2 * Phones.Count;
        var onward = new float[nodes];
        for (var node = nodes - 1; node >= 0; node--)
            onward[node] = ArcsFrom(node).Select(arc => arc.Score + onward[arc.To]).Append(EndScore(node)).Max();

        var (kept, behind) = (new SortedDictionary<int, List<WordArc>>(), new Dictionary<int, float> { [0] = 0 });
        for (var node = 0; node < nodes; node++)
        {
            if (!behind.TryGetValue(node, out var sofar))
                continue;

            // Each arc's score becomes what it costs the best path, so that paths at different places compare fairly.
            var arcs = ArcsFrom(node).Select(arc => arc with { Score = arc.Score + onward[arc.To] - onward[node] });
            kept[node] = [.. arcs.Where(arc => sofar + arc.Score > -Beam)];
            foreach (var arc in kept[node])
                behind[arc.To] = Math.Max(behind.GetValueOrDefault(arc.To, -Beam), sofar + arc.Score);
        }

        var numbers = kept.Keys.Index().ToDictionary(node => node.Item, node => node.Index);
        return PhoneGraph.OfPhones(new WordGraph(
        [
            .. kept.Select(node => new WordState(
                [.. node.Value.Select(arc => arc with { To = numbers[arc.To] })], EndScore(node.Key) - onward[node.Key] > -Beam)),
        ]));

        float EndScore(int node) => node / (2 * Phones.Count) is var place && place + Reach >= slots.Length
            ? passes[place..].Sum(MathF.Log)
            : float.NegativeInfinity;

        IEnumerable<WordArc> ArcsFrom(int node)
        {
            var (place, wasUnwritten, last) =
                (node / (2 * Phones.Count), node / Phones.Count % 2 == 1, (Phone)(node % Phones.Count));
            return spans[place].Where(span => span.End > place || !wasUnwritten).Select(span => new WordArc(
                Enum.GetName(span.Phone)!,
                (2 * span.End + (span.End == place ? 1 : 0)) * Phones.Count + (int)span.Phone,
                span.Score + bigram.Score(last, span.Phone)));
        }
    }

    private static List<(Phone[] Phones, int[] Letters)> SampleDictionary() =>
    [
        .. PronouncingDictionary.English.Sample(DictionaryStride).Where(entry => entry.Word.All(char.IsAsciiLetter))
            .Select(
                entry => (entry.Phonemes.Select(phoneme => phoneme.Phone).ToArray(), LetterConfusionNetwork.Letters(entry.Word))),
    ];

    /// <summary>The expectation of something over the letters of a slot.</summary>
    private static float Sum(float[] slot, Func<int, float> odds)
    {
        var sum = 0f;
        for (var letter = 0; letter < LetterConfusionNetwork.None; letter++)
            sum += slot[letter] > 0 ? slot[letter] * odds(letter) : 0;
        return sum;
    }

    /// <summary>
    /// Each phone over each run of slots from a start. Its last letter is in the run's last slot, if there is one.
    /// </summary>
    /// <param name="passes">For each slot, the odds that no phone accounts for it.</param>
    private List<(Phone Phone, int End, float Score)> Spans(float[][] slots, float[] passes, int start)
    {
        var spans = new List<(Phone, int, float)>();
        foreach (var phone in bigram.Inventory)
        {
            spans.Add((phone, start, MathF.Log(channel.Odds(phone))));
            for (var (last, passed) = (start, 1f); last < Math.Min(slots.Length, start + Reach); passed *= passes[last++])
            {
                var odds = Sum(slots[last], letter => channel.Odds(phone, letter));
                for (var first = start; first < last; first++)
                    odds += Sum(slots[first], a => Sum(slots[last], b => channel.Odds(phone, a, b))) / passes[first];
                spans.Add((phone, last + 1, MathF.Log(passed * odds)));
            }
        }

        return spans;
    }
}
