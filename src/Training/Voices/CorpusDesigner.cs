using Readback.Synthesis;

namespace Readback.Training;

/// <summary>
/// Designs a recording script by lazy greedy set cover: next is the sentence that adds most rare diphones and triphones for
/// its length.
/// </summary>
internal static class CorpusDesigner
{
    /// <summary>A pair of phones is what a join needs, so a new one is worth more than a new finer context.</summary>
    private const double DiphoneWeight = 4;

    /// <summary>What each further example of a context is worth beside the one before.</summary>
    private const double RepeatDiscount = 0.3;

    /// <summary>Starting and ending a recording takes about as long as saying this many phones.</summary>
    private const int OverheadPhones = 15;

    public static IEnumerable<string> Choose(IEnumerable<string> sentences)
    {
        var seen = new Dictionary<Context, int>();
        var queue = new PriorityQueue<Candidate, double>(
            sentences.Distinct().Select(Describe).Where(candidate => candidate.Phones > 0)
                .Select(candidate => (candidate, -CoverageGain(candidate))));

        // A sentence's worth only falls as others are chosen, so one that still leads when brought up to date is the best.
        while (queue.TryDequeue(out var candidate, out _))
        {
            if (queue.TryPeek(out _, out var next) && -CoverageGain(candidate) > next)
            {
                queue.Enqueue(candidate, -CoverageGain(candidate));
                continue;
            }

            foreach (var context in candidate.Contexts)
                seen[context] = seen.GetValueOrDefault(context) + 1;
            yield return candidate.Text;
        }

        double CoverageGain(Candidate candidate) =>
            candidate.Contexts.Sum(
                context => (context.After < 0 ? DiphoneWeight : 1) * Math.Pow(RepeatDiscount, seen.GetValueOrDefault(context)))
            / (candidate.Phones + OverheadPhones);
    }

    private static Candidate Describe(string text)
    {
        var phones = VoiceCorpus.PhrasesOf(text).Where(phrase => phrase.Words.Length > 0)
            .SelectMany(FullContextLabel.Of).ToList();
        var contexts = phones.SelectMany(phone => new[]
        {
            new Context(phone[Feature.PreviousPhone], phone[Feature.Phone], After: -1, Stress: 0),
            new Context(phone[Feature.PreviousPhone], phone[Feature.Phone], phone[Feature.NextPhone], phone[Feature.Stress]),
        });
        return new Candidate(text, phones.Count, [.. contexts.Distinct()]);
    }

    private readonly record struct Context(int Before, int Phone, int After, int Stress);

    private sealed record Candidate(string Text, int Phones, Context[] Contexts);
}
