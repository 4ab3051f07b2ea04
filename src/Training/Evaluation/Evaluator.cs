using System.Collections.Concurrent;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Modeling;

namespace Readback.Training;

/// <summary>Streams tests through the recogniser, each from a cold start, 10 ms at a time as a microphone would.</summary>
internal sealed class Evaluator(Grammar grammar, RecognizerOptions options)
{
    private readonly ConcurrentBag<Recognizer> idle = [];

    public static Answer[] Accepted(IEnumerable<VoiceCommand> results) =>
        [.. results.Where(result => result.IsAccepted).Select(result => new Answer(result.Text, result.Intent, result.Slots))];

    public Score Run(IReadOnlyList<TestCase> tests) =>
        Score.Sum(Cores.Map(tests, test => test.Judge(Accepted(Listen(test.Samples)))));

    public List<VoiceCommand> Listen(float[] samples)
    {
        var recognizer = idle.TryTake(out var flushed) ? flushed : new Recognizer(grammar, options);
        var results = new List<VoiceCommand>();
        for (var at = 0; at < samples.Length; at += Timing.FrameShift)
            results.AddRange(recognizer.Process(samples.AsSpan(at, Math.Min(Timing.FrameShift, samples.Length - at))));
        results.AddRange(recognizer.Flush());
        idle.Add(recognizer);
        return results;
    }
}
