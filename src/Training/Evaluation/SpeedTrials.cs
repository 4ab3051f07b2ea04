using System.Diagnostics;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Times the stages of the live loop, and the loop as a whole.</summary>
internal static class SpeedTrials
{
    /// <summary>The work for each 10 ms frame: by stage, and for the whole recogniser.</summary>
    public static IEnumerable<Sample> Stages(Grammar grammar, float[] audio)
    {
        var model = AcousticModel.English;
        var (analyzer, frontEnd) = (new MelAnalyzer(MelFilterBank.Standard), new FrontEnd(model.FrontEnd));
        var (decoder, results) = (new Decoder(grammar, new RecognizerOptions()), new List<VoiceCommand>());
        var recognizer = new Recognizer(grammar);
        Sample spectrum = new("Spectrum, a frame"), network = new("Quantiser and network, a frame");
        Sample search = new("Gaussians, search and verification, three frames"), whole = new("Whole recogniser, a frame");
        var energies = new float[MelFilterBank.Bands];
        for (var at = 0; at + Timing.FrameShift <= audio.Length; at += Timing.FrameShift)
        {
            ReadOnlySpan<float> block = audio.AsSpan(at, Timing.FrameShift);
            var start = Stopwatch.GetTimestamp();
            recognizer.Process(block);
            whole.AddSince(start);

            start = Stopwatch.GetTimestamp();
            var isWhole = analyzer.TryRead(ref block, energies);
            analyzer.TryRead(ref block, energies);
            spectrum.AddSince(start);

            start = Stopwatch.GetTimestamp();
            var endsStep = isWhole && frontEnd.Push(energies);
            network.AddSince(start);
            if (!endsStep)
                continue;

            start = Stopwatch.GetTimestamp();
            decoder.Step(frontEnd.Features, DecoderControl.Decode, at, results);
            search.AddSince(start);
        }

        return [spectrum, network, search, whole];
    }

    /// <summary>From asking a warm synthesiser for speech to having its first 20 ms.</summary>
    public static Sample FirstAudio(string name, Synthesizer synthesizer, IReadOnlyList<string> texts)
    {
        var sample = new Sample(name);
        var block = new float[2 * Timing.FrameShift];
        foreach (var text in texts)
            synthesizer.Open(text).Read(block);
        foreach (var text in texts)
        {
            var start = Stopwatch.GetTimestamp();
            synthesizer.Open(text).Read(block);
            sample.AddSince(start);
        }

        return sample;
    }

    /// <summary>Where speech is loud enough to be heard: within 35 dB of its loudest 10 ms.</summary>
    public static Range Audible(float[] speech)
    {
        var levels = speech.Chunk(Timing.FrameShift).Select(frame => Decibels.Level(frame)).ToList();
        var least = levels.Max() - 35;
        return (levels.FindIndex(level => level > least) * Timing.FrameShift)..Math.Min(
            speech.Length, (levels.FindLastIndex(level => level > least) + 1) * Timing.FrameShift);
    }

    /// <summary>
    /// Holds a conversation in real time in a virtual room. The delays count from the last audible sound of each command.
    /// </summary>
    public static async Task<Sample[]> ConverseAsync(
        Grammar grammar, IEnumerable<float[]> commands, CancellationToken cancellation)
    {
        const float AudibleLevel = -55;
        Sample decision = new("Last word to result"), mouthToEar = new("Last word to first sound of the reply, virtual room");
        var replyStart = 0L;
        var room = new VirtualRoom(SyntheticPilot.EngineNoise())
        {
            Observer = (now, _, played) =>
            {
                if (Decibels.Level(played) > AudibleLevel)
                    Interlocked.CompareExchange(ref replyStart, now, 0);
            },
        };

        await using var loop = VoiceLoop.Start(grammar, new VoiceLoopOptions { Input = room, Output = room });
        await using var pilot = new SyntheticPilot(room, loop);
        foreach (var speech in commands)
        {
            var (result, end) = await pilot.CommandAsync(speech).WaitAsync(cancellation).ConfigureAwait(false);
            if (result is null)
                continue;
            var lastSound = end - (speech.Length - Audible(speech).End.Value);
            Interlocked.Exchange(ref replyStart, 0);
            await loop.SayAsync(result.Text, new SpeechOptions(), urgent: true, cancellation).ConfigureAwait(false);
            decision.Values.Add((result.DecidedAt - Timing.Duration(lastSound)).TotalMilliseconds);
            mouthToEar.Values.Add(Timing.Duration(Interlocked.Read(ref replyStart) - lastSound).TotalMilliseconds);
        }

        return [decision, mouthToEar];
    }
}
