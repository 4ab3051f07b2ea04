using System.Collections.Concurrent;

namespace Readback.Tests;

/// <summary>What the library does with a rescorer, here one that is scripted. The speech is synthetic.</summary>
public class RescoringTests
{
    private static readonly Grammar Gear = Grammar.Parse("public <gear> = [landing] gear (up | down) {position} [right now];");

    [Theory]
    [InlineData("heading two seven zero", "heading 270")]
    [InlineData("climb to seven thousand five hundred feet", "climb to 7500 feet")]
    [InlineData("nineteen eighty four", "1984")]
    [InlineData("two hundred twenty one thousand six", "221006")]
    [InlineData("twenty oh five", "2005")]
    [InlineData("oh start the a p u", "oh start the apu")]
    public void Numbers_and_letters_are_also_offered_as_they_are_written(string spoken, string written)
    {
        var forms = WrittenForms.Of(spoken.Split(' '));
        Assert.Equal([spoken, written], forms.Select(form => string.Join(' ', form.Select(word => word.Text))));
        Assert.All(forms, form => Assert.Equal(spoken.Split(' ').Length, form.Sum(word => word.Spoken)));
    }

    [Theory]
    [InlineData("note <GARBAGE> {text}", true)]
    [InlineData("(note <GARBAGE> over) {text} [please]", true)]
    [InlineData("open <GARBAGE> door", false)]
    [InlineData("open (<GARBAGE>) {what=anything}", false)]
    [InlineData("open (the door) {what}", false)]
    public void Garbage_is_dictation_only_if_a_program_is_given_its_words(string rule, bool isDictation) =>
        Assert.Equal(isDictation, Grammar.Parse($"public <a> = {rule};").DictationStates.Count > 0);

    [Fact]
    public async Task A_loop_makes_every_call_from_one_thread_which_then_ends()
    {
        var callers = new ConcurrentQueue<Thread>();
        var inner = new Scripted(_ =>
        {
            callers.Enqueue(Thread.CurrentThread);
            return 0;
        });
        using (var guarded = new GuardedRescorer(inner, new FaultLog(new LogBook()), isLive: false))
        {
            Assert.Equal("0", guarded.Transcribe(Silence(1)));
            Assert.Equal("0", guarded.Transcribe(Silence(1)));
        }

        var caller = Assert.Single(callers.Distinct());
        await Eventually.HoldsAsync(() => !caller.IsAlive);
    }

    [Theory]
    [InlineData("", "no")]
    [InlineData("no", "don't")]
    [InlineData("no don't stop", "")]
    public void One_that_only_transcribes_takes_the_next_word_from_its_transcript(string words, string next)
    {
        IRescorer rescorer = new Scripted(_ => 0) { Transcript = "No, don't stop." };
        Assert.Equal(next, rescorer.WordAfter(Silence(1), Spelling.WordsOf(words)));
    }

    [Fact]
    public void It_is_not_asked_in_silence_or_noise()
    {
        var rescorer = new Scripted(_ => throw new InvalidOperationException());
        Assert.Empty(new Evaluator(Gear, new() { Rescorer = rescorer }).Listen([.. Silence(20), .. Noise(Timing.Samples(20))]));
    }

    [Fact]
    public void Asking_during_the_wait_gives_the_same_result_and_leaves_nothing_to_ask_at_its_end()
    {
        var audio = Spoken("landing gear down");
        var (late, early) = (new Scripted(_ => -0.1f), new Scripted(_ => -0.1f));
        var expected = Assert.Single(new Recognizer(Gear, new() { Rescorer = late }).Process(audio));
        var recognizer = new Recognizer(Gear, new() { Rescorer = early, RescoresAhead = true });
        var shortly = (int)Timing.SampleAt(expected.DecidedAt) - Timing.Samples(0.1);

        Assert.Empty(recognizer.Process(audio.AsSpan(..shortly)));
        Assert.Equal(late.Asked, early.Asked);
        var result = Assert.Single(recognizer.Process(audio.AsSpan(shortly..)));
        Assert.Equal((true, expected.Confidence, expected.DecidedAt), (result.IsAccepted, result.Confidence, result.DecidedAt));
        Assert.Equal(late.Asked, early.Asked);
    }

    [Fact]
    public void Its_doubt_of_a_word_lowers_the_confidence_unless_the_word_is_the_users_own()
    {
        var respelled = Grammar.Parse("public <gear> = landing gear (up | down) {position};", Lexicon.Parse("down D AW1 N"));
        Assert.InRange(1 - ConfidenceWith(Gear, -14), 10 * (1 - ConfidenceWith(Gear, -0.1f)), 1);
        Assert.Equal(ConfidenceWith(respelled, -0.1f), ConfidenceWith(respelled, -14));

        static float ConfidenceWith(Grammar grammar, float score) => Assert.Single(
            new Recognizer(grammar, new() { Rescorer = new Scripted(word => word == "down" ? score : -0.1f) })
                .Process(Spoken("landing gear down"))).Confidence;
    }

    [Theory]
    [InlineData("throws", "the rescorer failed")]
    [InlineData("gives nonsense", "the rescorer failed")]
    [InlineData("hangs", "the rescorer fell behind")]
    public async Task A_loop_says_once_that_it_has_failed_and_goes_on_without_it(string fault, string message)
    {
        using var over = new ManualResetEventSlim();
        var rescorer = new Scripted(_ => fault switch
        {
            "throws" => throw new InvalidOperationException(),
            "hangs" => over.Wait(Eventually.Limit) ? 0 : 0,
            _ => float.NaN,
        });
        var (room, log) = (new VirtualRoom(speed: 4), new LogBook());
        await using var loop = VoiceLoop.StartListening(
            Gear, new VoiceLoopOptions { Input = room, Logger = log, Recognition = new() { Rescorer = rescorer } });
        await room.SpeakAsync(Spoken("landing gear down", "landing gear up"));
        var heard =
            await loop.Commands.Take(2).Select(command => command.Text).ToListAsync().AsTask().WaitAsync(Eventually.Limit);
        over.Set();
        Assert.Equal(["landing gear down", "landing gear up"], heard);
        Assert.StartsWith(message, Assert.Single(log.Lines));
    }

    /// <param name="score">That of each word.</param>
    private sealed class Scripted(Func<string, float> score) : IRescorer
    {
        public ConcurrentQueue<string> Asked { get; } = [];

        public string? Transcript { get; init; }

        public float[][] Score(ReadOnlyMemory<float> audio, IReadOnlyList<string[]> texts)
        {
            Asked.Enqueue($"{audio.Length} {string.Join(',', texts.Select(words => string.Join(' ', words)))}");
            return [.. texts.Select(words => words.Append("").Select(score).ToArray())];
        }

        public string Transcribe(ReadOnlyMemory<float> audio) => Transcript ?? $"{score("")}";
    }
}
