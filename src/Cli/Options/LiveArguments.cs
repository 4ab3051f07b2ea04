using System.CommandLine;
using Readback.Decoding;
using Readback.Modeling;
using Readback.Realtime;
using Readback.Synthesis;

namespace Readback.Cli;

/// <summary>The options of the commands that run a live loop, and the running of it.</summary>
internal sealed class LiveArguments
{
    /// <summary>How many times faster than real time replies are taken when no one hears them.</summary>
    private const int UnheardSpeed = 50;

    private readonly Option<string> input = Arguments.Path(
        "--input", "A recording to hear instead of the microphone, or - for standard input.");
    private readonly Option<string> output = Arguments.Path(
        "--output", "A WAV file to take the replies instead of the speaker, or - for standard output.");
    private readonly Option<string> device = Arguments.Microphone();
    private readonly Option<StereoChannel> channel = Arguments.Choice(
        "--channel", "Which channel of a stereo microphone to hear.", Enum.GetValues<StereoChannel>());
    private readonly Option<string> speaker = Arguments.Speaker();
    private readonly Option<string> voice = Arguments.Voice();
    private readonly Option<bool> json = Arguments.Json();
    private readonly Option<bool> noReply = new("--no-reply") { Description = "Do not answer aloud." };
    private readonly Option<bool> noLoopback = new("--no-loopback")
    {
        Description = "Cancel only the echo of the replies, and not that of all that the machine plays.",
    };
    private readonly Option<double?> complete = Wait("--wait-complete", "after a command that cannot go on");
    private readonly Option<double?> extendable = Wait("--wait-extendable", "after a command that could go on");
    private readonly Option<double?> unfinished = Wait("--wait-unfinished", "in the middle of a command");
    private readonly Option<double?> afterWake = Wait("--wait-after-wake", "after the wake phrase");
    private readonly Option<double?> dictation = Wait("--wait-dictation", "in what is dictated to the rescorer");
    private readonly RecognitionArguments recognition;
    private readonly ServerArguments remote;
    private readonly AudioArguments recordings;

    public LiveArguments(Command command, RecognitionArguments recognition)
    {
        Option[] options =
        [
            input, output, device, channel, speaker, voice, json, noReply, noLoopback,
            complete, extendable, unfinished, afterWake, dictation,
        ];
        Array.ForEach(options, command.Add);
        (this.recognition, remote, recordings) = (recognition, new(command, recognition), new(command));
        command.Validators.Add(result =>
        {
            if (result.GetResult(channel) is not null && result.GetResult(input) is not null)
                result.AddError($"Option '{channel.Name}' is for a microphone, and cannot go with '{input.Name}'.");
        });
    }

    /// <summary>Null for a microphone.</summary>
    public string? Recording(ParseResult parsed) => parsed.GetValue(input);

    public bool IsJson(ParseResult parsed) => parsed.GetValue(json);

    public bool IsSilent(ParseResult parsed) => parsed.GetValue(noReply);

    /// <summary>Null for the loop's own, which has the built-in voice and the grammar's lexicon.</summary>
    public Synthesizer? Synthesizer(ParseResult parsed, Lexicon? lexicon) =>
        SayCommand.LoadVoice(parsed.GetValue(voice)) is { } own ? new Synthesizer(own, lexicon, Messages.Logger) : null;

    /// <summary>Opens the devices, has a loop started and used, and finishes the files. A signal ends the loop.</summary>
    /// <param name="speaks">Whether the loop will need a speaker.</param>
    public async Task<int> RunAsync(
        ParseResult parsed,
        bool speaks,
        Func<VoiceLoopOptions, VoiceLoop> start,
        Func<VoiceLoop, CancellationToken, Task> use,
        CancellationToken cancellation)
    {
        var (file, microphone, speakerName) = (Recording(parsed), parsed.GetValue(device), parsed.GetValue(speaker));
        var recording = file is null ? null : recordings.Open(parsed, file);
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await using var recorder = parsed.GetValue(output) is { } path ? new ReplyRecorder(path, stopping.Cancel) : null;
        var hasLoopback = file is null && !parsed.GetValue(noLoopback) && AudioDevices.OffersLoopback(microphone, speakerName);
        var options = new VoiceLoopOptions
        {
            Input = recording is null
                ? AudioDevices.MicrophoneChannel(parsed.GetValue(channel), microphone)
                : new RecordedInput(recording, inRealTime: false),
            Output = recorder is null && speaks
                ? ChooseSpeaker(speakerName, isOptional: file is not null)
                : new SilentOutput(UnheardSpeed),
            EchoReference = hasLoopback ? AudioDevices.Loopback(speakerName) : null,
            ReplyTap = recorder is null ? null : recorder.Add,
            AllowInterruption = recorder is null,
            Recognition = recognition.Options(parsed) with { Waits = WaitsIn(parsed) },
            Server = remote.Server(parsed),
            IncludeRejected = true,
            Logger = Messages.Logger,
        };

        await using (var loop = start(options))
        {
            Messages.Note(file is null ? "listening; press Ctrl+C to stop" : $"listening to {file}");
            await using var stop = stopping.Token.Register(() => _ = loop.DisposeAsync().AsTask());
            await use(loop, stopping.Token);
        }

        if (file is not null && recording is not null && !stopping.IsCancellationRequested)
            AudioArguments.WarnIfTruncated(file, recording);
        if (recorder is not null)
            await recorder.CommitAsync();
        return ExitCode.Done;
    }

    private static Option<double?> Wait(string name, string when) => new(name)
    {
        Description = $"The pause that ends an utterance {when}. From 0 to {Waits.Max.TotalSeconds}.",
        HelpName = "seconds",
        CustomParser = result =>
        {
            if (!double.TryParse(result.Tokens[0].Value, out var seconds) || !(seconds >= 0 && seconds <= Waits.Max.TotalSeconds))
                result.AddError($"Option '{name}' must be a number of seconds from 0 to {Waits.Max.TotalSeconds}.");
            return seconds;
        },
    };

    private static IAudioOutput ChooseSpeaker(string? name, bool isOptional)
    {
        if (name is not null || !isOptional || WhyNoSpeaker() is not { } cause)
            return AudioDevices.Speaker(name);
        Messages.Warning($"{cause}, so the replies are not played; --output saves them");
        return new SilentOutput(UnheardSpeed);
    }

    private static string? WhyNoSpeaker()
    {
        try
        {
            return AudioDevices.List().Any(device => !device.IsInput) ? null : "no speaker was found";
        }
        catch (ReadbackException error)
        {
            return error.Message;
        }
    }

    private Waits WaitsIn(ParseResult parsed)
    {
        return new Waits
        {
            Complete = Given(complete),
            Extendable = Given(extendable),
            Unfinished = Given(unfinished),
            AfterWakePhrase = Given(afterWake),
            Dictation = Given(dictation),
        };

        TimeSpan? Given(Option<double?> wait) => parsed.GetValue(wait) is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
    }
}
