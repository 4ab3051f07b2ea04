using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>An intent that failed some tests, and what its author can do about it.</summary>
/// <param name="Tests">Those that expect it, and those that it should not have obeyed.</param>
internal sealed record WeakCommand(string Intent, int Tests, int Wrong, int Refused, string[] Advice)
{
    private const int MaxAdvice = 3;

    /// <summary>Those with the most wrong actions first, and then those that were refused most often.</summary>
    public static WeakCommand[] Of(Grammar grammar, IEnumerable<TestResult> results) =>
    [
        .. from result in results
           group result by IntentOf(grammar, result) into tests
           let failures = tests.Where(result => result.Outcome != TestOutcome.Right).OrderBy(result => result.Outcome).ToList()
           where tests.Key is not null && failures.Count > 0
           let wrong = failures.Count(result => result.Outcome == TestOutcome.Wrong)
           let advice = failures.Select(failure => AdviceFor(grammar, failure)).Distinct().Take(MaxAdvice)
           orderby wrong descending, (double)failures.Count / tests.Count() descending
           select new WeakCommand(tests.Key, tests.Count(), wrong, failures.Count - wrong, [.. advice]),
    ];

    private static string? IntentOf(Grammar grammar, TestResult result) =>
        result.Test.Expected?.Intent ?? grammar.Match(result.Test.Transcript ?? "")?.Intent
        ?? result.Obeyed.FirstOrDefault()?.Intent;

    private static string AdviceFor(Grammar grammar, TestResult failure)
    {
        var test = failure.Test;
        var text = test.Say is null ? test.Transcript : test.Name;
        var (said, typed) = (text is null ? test.Name : $"\"{text}\"", text is null ? null : grammar.Match(text));
        var departure = typed is not null || string.IsNullOrWhiteSpace(text) ? null : TypedPhrase.DepartureOf(grammar, text);
        if (test.IsNegative)
        {
            return typed is not null ? $"{said} is a command of the grammar; take it out, or correct the test"
                : departure is { Word: null } ? $"{said} is obeyed although it is cut short; read the command back, or confirm it"
                : $"{said} is obeyed as \"{failure.Obeyed[0].Text}\"; give it an intent of its own, or confirm before you act";
        }

        if (typed is not null && test.Expected is not null && !test.Means(typed) && !typed.Words.Any(word => word.IsGuess))
            return $"{said} has another meaning even when it is typed; see it with: readback grammar --parse";
        if (failure.Obeyed.Length > 1 && test.Expected is not null)
            return $"{said} is heard as {failure.Obeyed.Length} commands; lengthen any command that is a part of another";
        var isCourteous = Spelling.WordsOf(departure?.Word ?? "").Intersect(grammar.Courtesies.Vocabulary).Any();
        if (departure is not null && !isCourteous && failure.Obeyed is [])
            return $"the grammar does not hold {said}: {departure}";
        if (RivalIn(failure, typed) is { } rival)
            return $"{Contrast(typed?.Text, rival.Text, said)}; reword one of them, or narrow the values that may be said";

        string[] words = typed?.Text.Split(' ') ?? [];
        if (Array.Find(words, word => word.All(char.IsLetter) && grammar.Lexicon.Find(word).Count == 0) is { } guessed)
            return $"the pronunciation of '{guessed}' is a guess; give it in a lexicon";
        if (words.Length == 1)
            return $"{said} is a single word, which is hard to tell from other sounds; add a second one";
        var closest = failure.Results.FirstOrDefault(result => result.Text.Length > 0 && result.Text == typed?.Text);
        return closest?.Words.MinBy(word => word.Confidence) is { } weakest
            ? $"'{weakest.Text}' is heard least well; use a longer word, or add how it is said to a lexicon"
            : $"{said} is not heard as a command; use longer and more distinct words, or raise the sensitivity";
    }

    /// <summary>The other meaning that was obeyed, or that fitted too well for either to be.</summary>
    private static VoiceCommand? RivalIn(TestResult failure, VoiceCommand? typed) => failure.Obeyed.FirstOrDefault()
        ?? failure.Results.Where(result => result.Reason == RejectionReason.Ambiguous)
            .SelectMany(result => result.Alternatives.Prepend(result))
            .FirstOrDefault(rival => rival.Text != typed?.Text && !failure.Test.Means(rival));

    /// <summary>Only the words in which two phrases differ are named, unless one of them has none of its own.</summary>
    private static string Contrast(string? text, string rival, string said)
    {
        var (own, other) = ((text ?? "").Split(' '), rival.Split(' '));
        var head = own.AsSpan().CommonPrefixLength(other);
        var tail = own.Skip(head).Reverse().Zip(other.Skip(head).Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
        return text is null || head + tail == Math.Min(own.Length, other.Length)
            ? $"{said} sounds like \"{rival}\""
            : $"\"{string.Join(' ', own[head..^tail])}\" sounds like \"{string.Join(' ', other[head..^tail])}\"";
    }
}
