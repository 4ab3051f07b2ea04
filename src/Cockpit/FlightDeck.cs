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
    private readonly CancellationTokenSource stopping = new();
    private readonly Task running;
    private volatile Phrasebook phrases;

    public FlightDeck(CockpitOptions options)
    {
        Aircraft = options.FlightGear is { } server
            ? new FlightGearAircraft(server, options.AircraftType, options.Logger)
            : new BuiltInJet { TimeScale = options.TimeScale };
        copilot = new Copilot(Aircraft, TimeProvider.System);
        CallSign = options.CallSign;
        phrases = new Phrasebook(CallSign, Aircraft.Fixes);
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
            HandleCommandsAsync(), Aircraft.RunAsync(cancellation), WatchAsync(cancellation), UpdatePhrasesAsync(cancellation));
    }

    public VoiceLoop Loop { get; }

    public AudioRouter Audio { get; }

    public VoiceCatalog Voices { get; }

    public InputMixer Mixer { get; } = new();

    public Aircraft Aircraft { get; }

    public Transcript Transcript { get; } = new();

    public SpeakingStyle Style { get; set; }

    /// <summary>A new one is listened for within a moment.</summary>
    public CallSign CallSign { get; set; }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Loop.DisposeAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private async Task HandleCommandsAsync()
    {
        IReadOnlyList<VoiceCommand> breath = [];
        await foreach (var command in Loop.Commands)
        {
            // The commands of one breath are a transmission, and are taken together when the first of them comes.
            if (breath.Contains(command))
                continue;
            var heard = Transmission.Of(breath = command.Breath);
            var reply = await copilot.AnswerAsync(heard, phrases);
            Transcript.Add(heard, reply, command.DecidedAt - heard.End);
            if (reply.Text is { } text)
                Speak(text, Style, urgent: false);
        }
    }

    private async Task WatchAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Tick);
        var (wasFlying, warnedAt) = (false, 0L);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            var (hasData, phase) = (Aircraft.HasData, Aircraft.Flight.Phase);
            if (wasFlying && hasData && phase != Phase.Flying)
            {
                var crash = Aircraft.IsBuiltIn ? "We have crashed. Say restart flight." : "We have crashed.";
                Announce("copilot", phase == Phase.Landed ? "Touchdown. Welcome home." : crash, Style, urgent: false);
            }

            wasFlying = hasData && phase == Phase.Flying;
            if (Warnings.For(Aircraft) is { } warning && Stopwatch.GetElapsedTime(warnedAt) > WarningInterval)
            {
                Announce("warning", warning, SpeakingStyle.Angry, urgent: true);
                warnedAt = Stopwatch.GetTimestamp();
            }
        }
    }

    /// <summary>Compiling takes a while, so it is not done where it would hold up a warning.</summary>
    private async Task UpdatePhrasesAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Tick);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            if (phrases.CallSign == CallSign && phrases.Fixes.SequenceEqual(Aircraft.Fixes))
                continue;
            var next = new Phrasebook(CallSign, Aircraft.Fixes);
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
        _ = Loop.SayAsync(text, new SpeechOptions { Style = style, IsRadio = true, Pitch = Voices.Chosen.Pitch }, urgent);
    }
}
