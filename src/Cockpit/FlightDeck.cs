using System.Diagnostics;
using Readback.Decoding;
using Readback.Realtime;
using Readback.Synthesis;

namespace Readback.Cockpit;

/// <summary>Ties the voice loop to the aircraft. This is the part to copy for a voice interface of your own.</summary>
internal sealed class FlightDeck : IAsyncDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan WarningInterval = TimeSpan.FromSeconds(6);

    private readonly Copilot copilot;
    private readonly SemaphoreSlim copilotsTurn = new(1);
    private readonly Lock compiling = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly Task running;
    private volatile Phrasebook phrases;

    public FlightDeck(CockpitOptions options)
    {
        Aircraft = options.FlightGear is { } server
            ? new FlightGearAircraft(server, options.AircraftType, options.Logger)
            : new BuiltInJet { TimeScale = options.TimeScale };
        copilot = new Copilot(Aircraft, TimeProvider.System);
        phrases = new Phrasebook(options.CallSign, Aircraft.Fixes);
        Voices = new VoiceCatalog(options.VoiceFiles);
        Audio = new AudioRouter(options.InputFile is { } file ? new RecordedInput(file, inRealTime: true) : null, options.Logger);
        Loop = VoiceLoop.Start(phrases.Grammar, new VoiceLoopOptions
        {
            Input = Audio,
            Output = Audio,
            InputFilter = Mixer.Mix,
            Recognition = Phrasebook.Recognition,
            IncludeRejected = true,
            Logger = options.Logger,
        });

        var cancellation = stopping.Token;
        running = Task.WhenAll(
            HandleCommandsAsync(),
            Aircraft.RunAsync(cancellation),
            WatchAsync(cancellation),
            FollowFixesAsync(cancellation),
            Task.Run(RehearseAsync, cancellation));
    }

    public VoiceLoop Loop { get; }

    public AudioRouter Audio { get; }

    public VoiceCatalog Voices { get; }

    public InputMixer Mixer { get; } = new();

    public Aircraft Aircraft { get; }

    public Transcript Transcript { get; } = new();

    public SpeakingStyle Style { get; set; }

    public CallSign CallSign { get => phrases.CallSign; set => ListenFor(value); }

    /// <summary>Differs each time that the cockpit is started.</summary>
    public Guid Id { get; } = Guid.NewGuid();

    /// <summary>The synthetic pilot is cut off too, and the transcript shows what was lost.</summary>
    public void Mute(bool isMuted)
    {
        Loop.IsMuted = isMuted;
        foreach (var phrase in isMuted ? Mixer.Hush() : [])
            Transcript.Add("ignored", phrase, "the microphone was muted");
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Loop.DisposeAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
        copilotsTurn.Dispose();
    }

    private async Task HandleCommandsAsync()
    {
        IReadOnlyList<VoiceCommand> breath = [];
        await foreach (var command in Loop.Commands)
        {
            // The commands of one breath are taken together, when the first of them comes.
            if (breath.Contains(command))
                continue;
            await copilotsTurn.WaitAsync();
            var reply = await copilot.AnswerAsync(Transmission.Of(breath = command.Breath), phrases);
            Transcript.Add(breath, reply);
            if (reply.Text is { } text)
                Speak(text, Style, urgent: false);
            copilotsTurn.Release();
        }
    }

    /// <summary>The first order would otherwise wait while all the code on its way is compiled.</summary>
    private async Task RehearseAsync()
    {
        var (recognizer, understudy) = (new Recognizer(phrases.Grammar), new Copilot(new BuiltInJet(), TimeProvider.System));
        foreach (var command in (VoiceCommand[])[.. recognizer.Process(Voices.AsPilot("heading 270")), .. recognizer.Flush()])
        {
            var reply = await understudy.AnswerAsync(Transmission.Of(command.Breath), phrases);
            Voices.AsPilot(CallSign.SpokenIn(reply.Text ?? ""));
        }
    }

    private async Task WatchAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Tick);
        var (before, warnedAt) = (default(FlightState), 0L);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            var now = Aircraft.HasData ? Aircraft.Flight : null;
            if (before is not null && now is not null && Warnings.Callout(before, now, Aircraft.IsBuiltIn) is { } callout)
                Announce("copilot", callout, Style, urgent: false);
            before = now;
            if (Warnings.For(Aircraft) is { } warning && Stopwatch.GetElapsedTime(warnedAt) > WarningInterval)
            {
                Announce("warning", warning, SpeakingStyle.Angry, urgent: true);
                warnedAt = Stopwatch.GetTimestamp();
            }

            // A warning must not wait while the copilot waits for the simulator.
            if (!await copilotsTurn.WaitAsync(0, cancellation))
                continue;
            if (copilot.Lapse() is { } notice)
                Announce("copilot", notice, Style, urgent: false);
            copilotsTurn.Release();
        }
    }

    /// <summary>Compiling takes a while, so it is not done where it would hold up a warning.</summary>
    private async Task FollowFixesAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Tick);
        while (await timer.WaitForNextTickAsync(cancellation))
            ListenFor(callSign: null);
    }

    /// <param name="callSign">Null to keep it.</param>
    private void ListenFor(CallSign? callSign)
    {
        lock (compiling)
        {
            callSign ??= CallSign;
            if (callSign == CallSign && phrases.Fixes.SequenceEqual(Aircraft.Fixes))
                return;
            var next = new Phrasebook(callSign, Aircraft.Fixes);
            Loop.Grammar = next.Grammar;
            phrases = next;
        }
    }

    private void Announce(string who, string text, SpeakingStyle style, bool urgent)
    {
        Transcript.Add(who, text);
        Speak(text, style, urgent);
    }

    /// <summary>The reply is not waited for: the next command may come while it is being spoken.</summary>
    private void Speak(string text, SpeakingStyle style, bool urgent)
    {
        Loop.Synthesizer = Voices.Chosen.Synthesizer;
        var speech = new SpeechOptions { Style = style, IsRadio = true };
        _ = Loop.SayAsync(CallSign.SpokenIn(text), speech, urgent);
    }
}
