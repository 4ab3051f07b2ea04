using Readback.Decoding;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>How a test went. To obey anything but what was asked for is wrong, and to obey too little is to refuse.</summary>
internal enum TestOutcome
{
    Right,
    Wrong,
    Refused,
}

/// <summary>
/// Some speech, and what a grammar should make of it: a meaning, a transcript or, with neither, nothing to obey.
/// </summary>
/// <param name="Name">Its recording, or its text.</param>
internal sealed record CommandTest(string Name)
{
    /// <summary>The text that is to be spoken; null for a recording.</summary>
    public string? Say { get; init; }

    /// <summary>How a synthetic talker says it, in words.</summary>
    public string? Manner { get; init; }

    /// <summary>Makes its sound, the same each time.</summary>
    public Func<float[]> Audio { get; init; } = () => [];

    /// <summary>Every slot must match, and so must each of the lists in its <see cref="Meaning.Values"/>.</summary>
    public Meaning? Expected { get; init; }

    public string? Transcript { get; init; }

    /// <summary>Whether nothing in it may be obeyed.</summary>
    public bool IsNegative => Expected is null && Spelling.WordsOf(Transcript ?? "").Length == 0;

    public TestResult Judge(IReadOnlyList<VoiceCommand> results)
    {
        VoiceCommand[] obeyed = [.. results.Where(result => result.IsAccepted)];
        if (Transcript is null)
        {
            var isRight = Expected is null ? obeyed is [] : obeyed is [var only] && Means(only);
            var verdict = isRight ? TestOutcome.Right : obeyed is [] ? TestOutcome.Refused : TestOutcome.Wrong;
            return new TestResult(this, results, verdict, new Score(1, isRight ? 1 : 0, 0, 0));
        }

        // A transcript may hold several commands, of which only some were obeyed.
        var score = TestCase.Transcribed(Name, [], Transcript).Judge(Evaluator.Accepted(obeyed));
        var wereSaid = obeyed.All(command => Spaced(Transcript).Contains(Spaced(command.Text), StringComparison.Ordinal))
            && score.WordErrors == score.Words - obeyed.Sum(command => Spelling.WordsOf(command.Text).Length);
        var outcome = score.Right > 0 ? TestOutcome.Right : wereSaid ? TestOutcome.Refused : TestOutcome.Wrong;
        return new TestResult(this, results, outcome, score);

        static string Spaced(string text) => $" {string.Join(' ', Spelling.WordsOf(text))} ";
    }

    /// <summary>Whether a command has the meaning that is expected.</summary>
    public bool Means(VoiceCommand command) =>
        command.Intent == Expected?.Intent
        && Expected.Slots.All(slot => IsGuessed(slot.Value) || command.Slots.GetValueOrDefault(slot.Key) == slot.Value)
        && command.Slots.Keys.All(Expected.Slots.ContainsKey)
        && Expected.Values.All(slot => slot.Value.Any(IsGuessed) || slot.Value.SequenceEqual(command.Values[slot.Key]));

    /// <summary>What garbage gives a slot is only a rough guess, so a drawn test takes any.</summary>
    private static bool IsGuessed(string value) => value.Contains(WordGraph.Garbage, StringComparison.Ordinal);
}

/// <summary>A test, and all that the recogniser gave for it.</summary>
internal sealed record TestResult(CommandTest Test, IReadOnlyList<VoiceCommand> Results, TestOutcome Outcome, Score Score)
{
    public VoiceCommand[] Obeyed => [.. Results.Where(result => result.IsAccepted)];

    /// <summary>The words of each result, or the open vocabulary's guess at those of a rejected one.</summary>
    public string Heard => string.Join(' ', Results.Select(result => result.IsAccepted ? result.Text : result.Heard)).Trim();
}
