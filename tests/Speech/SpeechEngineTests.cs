using System.Collections.Concurrent;
using System.IO.Pipelines;
using Readback.Speech.AudioFormat;
using Readback.Speech.Recognition;
using Readback.Speech.Recognition.SrgsGrammar;
using Grammar = Readback.Speech.Recognition.Grammar;
using GrammarBuilder = Readback.Speech.Recognition.GrammarBuilder;

namespace Readback.Tests;

/// <summary>System.Speech's recogniser, hearing synthetic speech.</summary>
public class SpeechEngineTests
{
    private const string Open = "Open the Garage door", Off = "Turn off the kitchen light";
    private const string Talk = "the weather was lovely yesterday";

    private static readonly SpeechAudioFormatInfo Pcm = new(16000, AudioBitsPerSample.Sixteen, AudioChannel.Mono);

    [Fact]
    public async Task Events_come_in_their_documented_order()
    {
        var (grammar, log) = (Commands(), new List<string>());
        using var engine = new SpeechRecognitionEngine();
        grammar.SpeechRecognized += (_, _) => log.Add("grammar");
        engine.LoadGrammarCompleted += (_, _) => log.Add("loaded");
        engine.AudioStateChanged += (_, e) => log.Add($"{e.AudioState}");
        engine.SpeechDetected += (_, _) => log.Add("detected");
        engine.SpeechHypothesized += (_, e) => log.Add(log.Contains("grammar") ? "" : $"guess {e.Result.Words[0].Text}");
        engine.SpeechRecognized += (_, e) => log.Add(e.Result.Text);
        engine.SpeechRecognitionRejected += (_, _) => log.Add("rejected");
        engine.LoadGrammarAsync(grammar);
        Feed(engine, Spoken(Open, Talk));

        var completed = await RunAsync(engine, RecognizeMode.Multiple);
        Assert.Matches(
            $"^loaded,Silence,Speech,detected,(guess [^,]*,)*guess Open,Silence,grammar,{Open},"
            + "Speech,detected,,*Silence,rejected,Stopped$",
            string.Join(',', log));
        Assert.Equal((true, false, null), (completed.InputStreamEnded, completed.Cancelled, completed.Error));
    }

    [Fact]
    public void Each_Recognize_goes_on_where_the_last_stopped_and_raises_its_events_on_the_calling_thread()
    {
        using var engine = Listening(Spoken(Open, Talk, Off));
        var threads = new List<int>();
        engine.SpeechRecognized += (_, _) => threads.Add(Environment.CurrentManagedThreadId);
        engine.RecognizeCompleted += (_, _) => threads.Add(0);

        Assert.Equal([Open, null, Off, null], Enumerable.Range(0, 4).Select(_ => engine.Recognize()?.Text).ToList());
        Assert.Equal([Environment.CurrentManagedThreadId, Environment.CurrentManagedThreadId], threads);
        var error = Assert.Throws<InvalidOperationException>(engine.Recognize);
        Assert.Contains("has ended", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_slow_handler_changes_the_grammars_before_any_more_of_a_recording_is_heard()
    {
        Grammar question = new(new GrammarBuilder(Open)), answer = new(new GrammarBuilder(Off)) { Enabled = false };
        using var engine = Listening(Spoken(Off, Open, Off, Open), question, answer);
        var heard = new List<string>();
        engine.SpeechRecognized += (_, e) =>
        {
            Thread.Sleep(300);
            heard.Add(e.Result.Text);
            (question.Enabled, answer.Enabled) = (false, e.Result.Grammar == question);
        };
        await RunAsync(engine, RecognizeMode.Multiple);
        Assert.Equal([Open, Off], heard);
    }

    [Fact]
    public async Task A_handler_may_start_the_next_operation()
    {
        using var engine = Listening(Spoken(Open, Off));
        var heard = new ConcurrentQueue<string>();
        engine.SpeechRecognized += (_, _) => engine.RecognizeAsync();
        engine.RecognizeCompleted += (_, e) => heard.Enqueue(e.Result?.Text ?? $"{e.InputStreamEnded}");
        engine.RecognizeAsync();
        await Eventually.HoldsAsync(() => heard.Count == 3);
        Assert.Equal([Open, Off, "True"], heard);
    }

    [Fact]
    public async Task Timeouts_count_the_time_of_the_audio()
    {
        using var engine = Listening([.. Silence(3), .. Spoken(Open), .. Noise(4 * Timing.SampleRate)]);
        engine.InitialSilenceTimeout = TimeSpan.FromSeconds(2);
        var silent = await RunAsync(engine, RecognizeMode.Single);
        Assert.Equal((true, false, 2.0), (silent.InitialSilenceTimeout, silent.BabbleTimeout, silent.AudioPosition.TotalSeconds));
        Assert.Equal(Open, (await RunAsync(engine, RecognizeMode.Single)).Result.Text);

        (engine.InitialSilenceTimeout, engine.BabbleTimeout) = (TimeSpan.Zero, TimeSpan.FromSeconds(0.3));
        var noisy = await RunAsync(engine, RecognizeMode.Single);
        Assert.Equal((false, true, null), (noisy.InitialSilenceTimeout, noisy.BabbleTimeout, noisy.Result));
    }

    [Fact]
    public async Task No_timeout_ends_an_operation_that_is_for_many_phrases()
    {
        using var engine = Listening([.. Silence(2), .. Spoken(Talk, Open)]);
        Assert.Equal((TimeSpan.FromSeconds(30), TimeSpan.Zero), (engine.InitialSilenceTimeout, engine.BabbleTimeout));
        engine.InitialSilenceTimeout = engine.BabbleTimeout = TimeSpan.FromSeconds(0.2);
        var completed = await RunAsync(engine, RecognizeMode.Multiple);
        Assert.Equal((Open, true), (completed.Result?.Text, completed.InputStreamEnded));
    }

    [Fact]
    public void The_end_silence_and_the_rejection_threshold_reach_the_recogniser()
    {
        var audio = Spoken(Open);
        using SpeechRecognitionEngine usual = Listening(audio), patient = Listening(audio), strict = Listening(audio);
        patient.EndSilenceTimeout = TimeSpan.FromSeconds(1);
        strict.UpdateRecognizerSetting("CFGConfidenceRejectionThreshold", 100);
        Assert.Equal((Open, Open, null), (usual.Recognize()?.Text, patient.Recognize()?.Text, strict.Recognize()?.Text));
        Assert.InRange((patient.AudioPosition - usual.AudioPosition).TotalSeconds, 0.5, 1.1);
        Assert.Equal(1000, patient.QueryRecognizerSetting("ResponseSpeed"));
    }

    [Fact]
    public async Task Cancelling_does_not_wait_for_a_stream_that_is_silent_and_stopping_finishes_the_phrase()
    {
        var (pipe, speech) = (new Pipe(new PipeOptions(pauseWriterThreshold: 0)), Bytes(Spoken(Open, Off)));
        using var engine = SpeechGrammarTests.EngineOf(Commands());
        engine.SetInputToAudioStream(pipe.Reader.AsStream(), Pcm);
        var cancelled = RunAsync(engine, RecognizeMode.Multiple);
        Assert.Throws<InvalidOperationException>(engine.SetInputToNull);
        Assert.Throws<InvalidOperationException>(engine.RecognizeAsync);
        engine.RecognizeAsyncCancel();
        Assert.True((await cancelled).Cancelled);

        var stopped = RunAsync(engine, RecognizeMode.Multiple);
        await pipe.Writer.WriteAsync(speech.AsMemory(0, 3 * Timing.SampleRate));
        await Eventually.HoldsAsync(() => engine.AudioState == AudioState.Speech);
        engine.RecognizeAsyncStop();
        await pipe.Writer.WriteAsync(speech.AsMemory(3 * Timing.SampleRate));
        Assert.Equal((Open, true), ((await stopped).Result?.Text, (await stopped).Cancelled));
    }

    [Fact]
    public async Task An_update_comes_between_utterances_and_holds_the_recogniser()
    {
        using var engine = Listening(Spoken(Open, Open));
        var log = new List<object>();
        engine.SpeechRecognized += (_, e) =>
        {
            log.Add(e.Result.Text);
            engine.RequestRecognizerUpdate("token");
        };
        engine.RecognizerUpdateReached += (_, e) =>
        {
            Thread.Sleep(300);
            log.Add(e.UserToken);
            engine.UnloadAllGrammars();
        };
        await RunAsync(engine, RecognizeMode.Multiple);
        Assert.Equal([Open, "token"], log);
    }

    [Fact]
    public void Words_have_their_own_audio_and_a_wildcard_has_what_it_covered()
    {
        var (before, inside) = (SyntheticPilot.Say("the password for room twenty one is"), SyntheticPilot.Say("purple elephant"));
        var phrase = new GrammarBuilder("The password for room 21 is");
        phrase.AppendWildcard();
        using var engine = Listening([.. Silence(1), .. before, .. inside, .. Silence(2)], new Grammar(phrase));

        var result = engine.Recognize();
        var secret = result.GetAudioForWordRange(result.Words[^1], result.Words[^1]);
        Assert.Equal("The password for room 21 is ...", result.Text);
        Assert.Equal(1 + Timing.Duration(before.Length).TotalSeconds, secret.AudioPosition.TotalSeconds, tolerance: 0.4);
        using var wave = new MemoryStream();
        secret.WriteToWaveStream(wave);
        wave.Position = 0;
        using var other = SpeechGrammarTests.EngineOf(new Grammar(new Choices("purple elephant", "yellow submarine")));
        other.SetInputToWaveStream(wave);
        Assert.Equal("purple elephant", other.Recognize()?.Text);
        Assert.Throws<ArgumentOutOfRangeException>(() => secret.GetRange(secret.Duration, TimeSpan.FromSeconds(1)));
    }

    [Fact]
    public void Alternates_are_the_phrases_that_sound_alike()
    {
        var names = new SemanticResultKey("who", new Choices("Sean", "Shawn", "Margaret"));
        using var engine = Listening(
            Spoken("send a message to sean", "send a message to sean"),
            new Grammar("send a message to" + new GrammarBuilder(names)));
        var result = engine.Recognize();
        Assert.Same(result, result.Alternates[0]);
        Assert.Equal(["Sean", "Shawn"], result.Alternates.Select(phrase => (string)phrase.Semantics["who"].Value).Order());
        engine.MaxAlternates = 1;
        Assert.Single(engine.Recognize().Alternates);
    }

    [Theory]
    [InlineData(SrgsPhoneticAlphabet.Ipa, "ˈɛ.lə.fənt")]
    [InlineData(SrgsPhoneticAlphabet.Sapi, "eh 1 - l ax - f ax n t")]
    [InlineData(SrgsPhoneticAlphabet.Ups, "S1 EH . L AX . F AX N T")]
    public void A_token_is_heard_by_its_own_pronunciation(SrgsPhoneticAlphabet alphabet, string sounds)
    {
        var rule = new SrgsRule("main", new SrgsText("show me the"), new SrgsToken("Big Jumbo") { Pronunciation = sounds });
        using var engine = Listening(
            Spoken("show me the elephant"), new Grammar(new SrgsDocument(rule) { PhoneticAlphabet = alphabet }));
        Assert.Equal("show me the Big Jumbo", engine.Recognize()?.Text);
    }

    [Theory]
    [InlineData("-r 44100 -c 2 -e signed -b 16", EncodingFormat.Pcm, 44100, 16, 2)]
    [InlineData("-r 22050 -c 1 -e unsigned -b 8", EncodingFormat.Pcm, 22050, 8, 1)]
    [InlineData("-r 16000 -c 1 -e signed -b 24", EncodingFormat.Pcm, 16000, 24, 1)]
    [InlineData("-r 8000 -c 1 -e mu-law", EncodingFormat.ULaw, 8000, 8, 1)]
    [InlineData("-r 16000 -c 1 -e a-law", EncodingFormat.ALaw, 16000, 8, 1)]
    public void Raw_audio_is_heard_as_SoX_writes_it(string options, EncodingFormat encoding, int rate, int bits, int channels)
    {
        var raw = new MemoryStream(Encodings.Encode(Spoken(Off), $"raw {options}"));
        using var engine = SpeechGrammarTests.EngineOf(Commands());
        engine.SetInputToAudioStream(
            raw, new(encoding, rate, bits, channels, rate * channels * bits / 8, channels * bits / 8, null));
        Assert.Equal(Off, engine.Recognize()?.Text);
    }

    [Fact]
    public async Task Levels_and_problems_of_the_signal_are_reported()
    {
        using var engine = Listening([.. Tone(440, 8000, amplitude: 0.25), .. Tone(440, 8000, amplitude: 2), .. Silence(3.5)]);
        var log = new List<object>();
        engine.AudioLevelUpdated += (_, e) => log.Add(e.AudioLevel);
        engine.AudioSignalProblemOccurred += (_, e) => log.Add(e.AudioSignalProblem);
        await RunAsync(engine, RecognizeMode.Multiple);
        Assert.Equal([25, 100, AudioSignalProblem.TooLoud, 0, AudioSignalProblem.NoSignal], log);
    }

    [Fact]
    public async Task A_stream_that_fails_ends_the_operation_with_its_error()
    {
        var stream = new MemoryStream(new byte[999]);
        using var engine = SpeechGrammarTests.EngineOf(Commands());
        engine.SetInputToAudioStream(stream, Pcm);
        stream.Dispose();
        Assert.IsType<InvalidOperationException>((await RunAsync(engine, RecognizeMode.Multiple)).Error);
    }

    [Fact]
    public void Handlers_run_in_the_context_that_the_engine_was_made_in()
    {
        var (window, before) = (new Window(), SynchronizationContext.Current);
        SynchronizationContext.SetSynchronizationContext(window);
        using var engine = Listening(Spoken(Open));
        SynchronizationContext.SetSynchronizationContext(before);
        var threads = new List<int>();
        engine.SpeechRecognized += (_, _) => threads.Add(Environment.CurrentManagedThreadId);
        engine.RecognizeCompleted += (_, _) => threads.Add(Environment.CurrentManagedThreadId);
        engine.RecognizeAsync(RecognizeMode.Multiple);
        while (threads.Count < 2 && window.Messages.TryTake(out var message, Eventually.Limit))
            message();
        Assert.Equal([Environment.CurrentManagedThreadId, Environment.CurrentManagedThreadId], threads);
    }

    [Fact]
    public async Task The_shared_recogniser_listens_once_it_has_a_grammar_and_outlasts_a_stalled_microphone()
    {
        var (microphone, heard) = (new ScriptedMicrophone(), new ConcurrentQueue<object>());
        using var recognizer = new SpeechRecognizer(microphone);
        recognizer.StateChanged += (_, e) => heard.Enqueue(e.RecognizerState);
        recognizer.SpeechRecognized += (sender, e) => heard.Enqueue(sender == recognizer ? e.Result.Text : sender);
        recognizer.SpeechRecognitionRejected += (_, _) => heard.Enqueue("rejected");
        recognizer.LoadGrammar(Commands());

        // The audio breaks off in the middle of a command, and comes back only when the device is opened again.
        var first = Spoken(Open);
        microphone.Receive(first.AsSpan(0, Timing.SampleRate));
        var openings = microphone.Openings;
        await Eventually.HoldsAsync(() => microphone.Openings > openings && microphone.Receive is not null);
        microphone.Receive([.. first.AsSpan(Timing.SampleRate), .. Spoken(Off)]);
        await Eventually.HoldsAsync(() => heard.Count == 3);
        Assert.NotNull(recognizer.EmulateRecognize(Open));
        recognizer.Enabled = false;
        Assert.Null(recognizer.EmulateRecognize(Open));
        await Eventually.HoldsAsync(() => heard.Count == 5 && microphone.Receive is null);
        Assert.Equal([RecognizerState.Listening, "rejected", Off, Open, RecognizerState.Stopped], heard);
    }

    [Fact]
    public async Task Audio_that_is_only_late_loses_no_command()
    {
        var (microphone, speech) = (new ScriptedMicrophone(), Spoken(Open));
        using var engine = new SpeechRecognitionEngine(microphone);
        engine.LoadGrammar(Commands());
        engine.SetInputToDefaultAudioDevice();
        var completed = RunAsync(engine, RecognizeMode.Single);
        microphone.Receive(speech.AsSpan(0, Timing.SampleRate));
        Thread.Sleep(300);
        microphone.Receive(speech.AsSpan(Timing.SampleRate));
        Assert.Equal(Open, (await completed).Result?.Text);
    }

    [Fact]
    public async Task A_timeout_runs_out_although_the_microphone_gives_nothing()
    {
        using var engine = new SpeechRecognitionEngine(new ScriptedMicrophone());
        engine.LoadGrammar(Commands());
        engine.SetInputToDefaultAudioDevice();
        Assert.Null(await Task.Run(() => engine.Recognize(TimeSpan.FromSeconds(1))).WaitAsync(Eventually.Limit));
    }

    [Fact]
    public void No_event_that_was_waiting_comes_after_disposal()
    {
        var (window, log) = (new Window(), new List<string>());
        var before = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(window);
        var (engine, grammar) = (new SpeechRecognitionEngine(), Commands());
        SynchronizationContext.SetSynchronizationContext(before);
        grammar.SpeechRecognized += (_, e) => log.Add(e.Result.Text);
        engine.SpeechRecognized += (_, e) => log.Add(e.Result.Text);
        engine.LoadGrammar(grammar);
        foreach (var text in (string[])[Open, Off])
        {
            engine.EmulateRecognizeAsync(text);
            if (text == Off)
                engine.Dispose();
            while (window.Messages.TryTake(out var handle))
                handle();
        }

        Assert.Equal([Open, Open], log);
    }

    private static Grammar Commands() => new(new Choices(Open, Off));

    private static byte[] Bytes(float[] samples) =>
        [.. samples.SelectMany(sample => BitConverter.GetBytes((short)(Math.Clamp(sample, -1, 1) * short.MaxValue)))];

    private static void Feed(SpeechRecognitionEngine engine, float[] samples) =>
        engine.SetInputToAudioStream(new MemoryStream(Bytes(samples)), Pcm);

    private static SpeechRecognitionEngine Listening(float[] samples, params Grammar[] grammars)
    {
        var engine = SpeechGrammarTests.EngineOf(grammars is [] ? [Commands()] : grammars);
        Feed(engine, samples);
        return engine;
    }

    private static Task<RecognizeCompletedEventArgs> RunAsync(SpeechRecognitionEngine engine, RecognizeMode mode)
    {
        var completed = new TaskCompletionSource<RecognizeCompletedEventArgs>(TaskCreationOptions.RunContinuationsAsynchronously);
        engine.RecognizeCompleted += (_, e) => completed.TrySetResult(e);
        engine.RecognizeAsync(mode);
        return completed.Task.WaitAsync(Eventually.Limit);
    }

    private sealed class Window : SynchronizationContext
    {
        public BlockingCollection<Action> Messages { get; } = [];

        public override void Post(SendOrPostCallback d, object? state) => Messages.Add(() => d(state));
    }

    private sealed class ScriptedMicrophone : IAudioInput
    {
        public int SampleRate => Timing.SampleRate;

        public Action<ReadOnlySpan<float>>? Receive { get; private set; }

        public int Openings { get; private set; }

        public IDisposable Open(Action<ReadOnlySpan<float>> receive)
        {
            (Receive, Openings) = (receive, Openings + 1);
            return new DisposeAction(() => Receive = null);
        }
    }
}
