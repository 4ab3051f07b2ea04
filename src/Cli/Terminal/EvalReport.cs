using System.Text.Json;
using Readback.Decoding;
using Readback.Training;

namespace Readback.Cli;

/// <summary>How a grammar's tests went at one level of added noise.</summary>
/// <param name="snr">Null if none was added.</param>
internal sealed class EvalReport(Grammar grammar, TestResult[] results, float? snr)
{
    private const int MaxWeakest = 5;

    private readonly Score score = Score.Sum(results.Select(result => result.Score));
    private readonly TestResult[] failures = Array.FindAll(results, result => result.Outcome != TestOutcome.Right);
    private readonly WeakCommand[] weakest = WeakCommand.Of(grammar, results);
    private readonly bool isSynthetic = results.Any(result => result.Test.Say is not null);

    public string Name => snr is null ? "clean" : $"{snr} dB";

    public double PercentRight => 100.0 * score.Right / score.Tests;

    public double PercentWrong => 100.0 * Wrong / score.Tests;

    private int Wrong => failures.Count(failure => failure.Outcome == TestOutcome.Wrong);

    private int Refused => failures.Length - Wrong;

    /// <summary>What the figures of synthetic speech cannot show.</summary>
    public static void PrintCaveats(Grammar grammar)
    {
        Console.WriteLine("Written tests are spoken by synthetic voices, which are clearer than people. Try real speech too.");
        Results.PrintSection(
            "These pronunciations are guesses that the voices share, so the tests cannot find a wrong one",
            [.. GrammarReview.GuessesIn(grammar).Select(guess => $"{guess.Key}  {guess.Value}")]);
        Console.WriteLine();
    }

    public void Print()
    {
        var words = score.WordAccuracy is { } share ? $", word accuracy {share:0.0%}" : "";
        var right = $"{score.Right} of {score.Tests} exactly right ({score.Accuracy:0.0%})";
        Console.WriteLine($"{Name,6}: {right}{words}; {Wrong} wrong, {Refused} refused");
        Results.PrintSection("Failures", [.. failures.OrderBy(failure => failure.Outcome).SelectMany(Describe)]);
        Results.PrintSection("Weakest commands", [.. weakest.Take(MaxWeakest).SelectMany(Describe)]);
        if (failures.Length > 0)
            Console.WriteLine();
    }

    /// <summary>Writes the fields, into an object that is open.</summary>
    public void Write(Utf8JsonWriter writer)
    {
        if (snr is { } level)
            writer.WriteNumber("snr", level);
        writer.WriteNumber("tests", score.Tests);
        writer.WriteNumber("right", score.Right);
        writer.WriteNumber("wrong", Wrong);
        writer.WriteNumber("refused", Refused);
        writer.WriteNumber("accuracy", Math.Round(score.Accuracy, 4));
        if (score.WordAccuracy is { } wordAccuracy)
            writer.WriteNumber("wordAccuracy", Math.Round(wordAccuracy, 4));
        writer.WriteBoolean("synthetic", isSynthetic);
        GrammarReview.WriteObjects(writer, "failures", failures, failure => Write(writer, failure));
        GrammarReview.WriteObjects(writer, "weakest", weakest, command => Write(writer, command));
        GrammarReview.WriteGuesses(writer, GrammarReview.GuessesIn(grammar));
    }

    private static IEnumerable<string> Describe(TestResult failure)
    {
        var test = failure.Test;
        yield return $"{Arguments.NameOf(failure.Outcome)}: {(test.Say is null ? test.Name : $"\"{test.Say}\" ({test.Manner})")}";
        var expected = test.IsNegative ? "nothing to obey" : test.Transcript ?? Results.Describe(test.Expected!);
        yield return $"  expected  {expected}";
        foreach (var result in failure.Results.Select(Describe).DefaultIfEmpty("  heard     nothing"))
            yield return result;
    }

    private static string Describe(VoiceCommand result) => result.IsAccepted
        ? $"  obeyed    {Results.Describe(result.Text, result.Meaning)}  {result.Confidence:0%}"
        : $"  heard     \"{result.Heard}\" ({CommandJson.NameOf(result.Reason)})"
            + (result.Text.Length > 0 ? $", closest: {result.Text}" : "")
            + (result is { Reason: RejectionReason.Ambiguous, Alternatives: [var other, ..] } ? $", or: {other.Text}" : "");

    private static IEnumerable<string> Describe(WeakCommand command) => command.Advice.Select(advice => $"  {advice}")
        .Prepend($"{command.Intent}: {command.Wrong} wrong and {command.Refused} refused of {command.Tests}");

    private static void Write(Utf8JsonWriter writer, TestResult failure)
    {
        var test = failure.Test;
        writer.WriteString("outcome", Arguments.NameOf(failure.Outcome));
        writer.WriteString(test.Say is null ? "audio" : "say", test.Say ?? test.Name);
        if (test.Manner is not null)
            writer.WriteString("manner", test.Manner);
        if (test.IsNegative)
        {
            writer.WriteNull("expected");
        }
        else
        {
            writer.WriteStartObject("expected");
            if (test.Expected is { } meaning)
                CommandJson.WriteMeaning(writer, test.Say is null ? "" : test.Name, meaning);
            else
                writer.WriteString("text", test.Transcript);
            writer.WriteEndObject();
        }

        writer.WriteString("heard", failure.Heard);
        GrammarReview.WriteObjects(writer, "results", failure.Results, result => CommandJson.Write(writer, result));
    }

    private static void Write(Utf8JsonWriter writer, WeakCommand command)
    {
        writer.WriteString("intent", command.Intent);
        writer.WriteNumber("tests", command.Tests);
        writer.WriteNumber("wrong", command.Wrong);
        writer.WriteNumber("refused", command.Refused);
        writer.WriteStartArray("advice");
        Array.ForEach(command.Advice, writer.WriteStringValue);
        writer.WriteEndArray();
    }
}
