using System.Diagnostics;
using Readback.Decoding;
using Readback.Realtime;
using Readback.Synthesis;

namespace Readback.Cockpit;

/// <summary>Ties the voice loop to the aircraft. This is the part to copy for a voice interface of your own.</summary>
internal sealed class FlightDeck : IAsyncDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan WarningInterval = TimeSpan.FromSeconds(6);

    private readonly CockpitOptions options;
    private readonly Copilot copilot;
    private readonly CancellationTokenSource stopping = new();
    private readonly Task running;

    public FlightDeck(CockpitOptions options)
    {
        this.options = options;
        copilot = new Copilot(Aircraft, TimeProvider.System);
        Aircraft.HasData = options.FlightGear is null;
        Voices = new VoiceCatalog(options.VoiceFiles);
        Audio = new AudioRouter(options.InputFile is { } file ? new RecordedInput(file, inRealTime: true) : null, options.Logger);
        Loop = VoiceLoop.Start(Grammar.Parse(Resources.ReadText("cockpit.gram")), new VoiceLoopOptions
        {
            Input = Audio,
            Output = Audio,
            InputFilter = Mixer.Mix,
            IncludeRejected = true,
            Logger = options.Logger,
        });

        var link = options.FlightGear is { } server
            ? new FlightGearLink(server, Aircraft, options.Logger).RunAsync(stopping.Token)
            : Task.CompletedTask;
        running = Task.WhenAll(HandleCommandsAsync(), FlyAsync(stopping.Token), link);
    }

    public VoiceLoop Loop { get; }

    public AudioRouter Audio { get; }

    public VoiceCatalog Voices { get; }

    public InputMixer Mixer { get; } = new();

    public Aircraft Aircraft { get; } = new();

    public Transcript Transcript { get; } = new();

    public SpeakingStyle Style { get; set; }

    public bool IsLinked => options.FlightGear is not null;

    public string? Warning => Aircraft.HasData ? Warnings.For(Aircraft.Flight, Aircraft.Controls, knowsTerrain: !IsLinked) : null;

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Loop.DisposeAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private async Task HandleCommandsAsync()
    {
        await foreach (var command in Loop.Commands)
        {
            if (!command.IsAccepted)
            {
                Transcript.Add("ignored", "not a command");
                continue;
            }

            Transcript.Add("pilot", command.Text, command.Confidence, (int)(command.DecidedAt - command.End).TotalMilliseconds);
            string reply;
            lock (copilot)
                reply = copilot.Answer(Order.Of(command));
            Say("copilot", reply, Style, urgent: false);
        }
    }

    private async Task FlyAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Tick);
        var (last, warnedAt) = (Stopwatch.GetTimestamp(), 0L);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            var (before, now) = (Aircraft.Flight.Phase, Stopwatch.GetTimestamp());
            lock (copilot)
                Aircraft.Fly(IsLinked ? 0 : options.TimeScale * Math.Min(1, Stopwatch.GetElapsedTime(last, now).TotalSeconds));
            last = now;

            if (before == Phase.Flying && Aircraft.Flight.Phase is var phase and not Phase.Flying)
                Say(
                    "copilot",
                    phase == Phase.Landed ? "Touchdown. Welcome home." : "We have crashed. Say restart flight.",
                    Style,
                    urgent: false);
            if (Warning is { } warning && Stopwatch.GetElapsedTime(warnedAt) > WarningInterval)
            {
                Say("warning", warning, SpeakingStyle.Angry, urgent: true);
                warnedAt = now;
            }
        }
    }

    /// <summary>The reply is not waited for: the next command may come while it is being spoken.</summary>
    private void Say(string who, string text, SpeakingStyle style, bool urgent)
    {
        Transcript.Add(who, text);
        Loop.Synthesizer = Voices.Chosen.Synthesizer;
        _ = Loop.SayAsync(text, new SpeechOptions { Style = style, IsRadio = true, Pitch = Voices.Chosen.Pitch }, urgent);
    }
}
