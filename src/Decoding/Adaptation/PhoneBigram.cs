using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Which phone follows which in a language. Silence stands for the start.</summary>
internal sealed class PhoneBigram
{
    /// <summary>How many phones' worth of each row is drawn from the phones' overall shares.</summary>
    private const float Smoothing = 10;

    private readonly float[,] scores = new float[Phones.Count, Phones.Count];

    public PhoneBigram(IEnumerable<Phone[]> sentences)
    {
        var pairs = sentences.SelectMany(phones => phones.Prepend(Phone.Silence).Zip(phones)).ToList();
        var (counts, firsts) = (pairs.CountBy(pair => pair).ToDictionary(), pairs.CountBy(pair => pair.First).ToDictionary());
        var seconds = pairs.CountBy(pair => pair.Second).ToDictionary();
        Inventory = [.. seconds.Keys.Order()];
        foreach (var first in Enum.GetValues<Phone>())
        {
            foreach (var (second, count) in seconds)
            {
                var smoothed = counts.GetValueOrDefault((first, second)) + Smoothing * count / pairs.Count;
                scores[(int)first, (int)second] = MathF.Log(smoothed / (firsts.GetValueOrDefault(first) + Smoothing));
            }
        }
    }

    /// <summary>The phones that the language has.</summary>
    public Phone[] Inventory { get; }

    public float Score(Phone first, Phone second) => scores[(int)first, (int)second];

    /// <summary>Any phones at all.</summary>
    public PhoneGraph Loop() => PhoneGraph.OfPhones(new WordGraph(
    [
        .. Inventory.Prepend(Phone.Silence).Select(last => new WordState(
            [.. Inventory.Select((next, i) => new WordArc($"{next}", i + 1, Score(last, next)))], IsFinal: true)),
    ]));
}
