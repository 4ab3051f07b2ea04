using System.Numerics.Tensors;
using Readback.Decoding;
using Readback.Dsp;
using Readback.Realtime;
using Readback.Synthesis;

namespace Readback.Training;

/// <summary>Speaks commands into a virtual room, one at a time, and sees what a loop makes of each.</summary>
internal sealed class SyntheticPilot(VirtualRoom room, VoiceLoop loop) : IAsyncDisposable
{
    private const float NoiseLevel = -36;
    private const double TimeoutSeconds = 4;

    private readonly IAsyncEnumerator<VoiceCommand> commands = loop.Commands.GetAsyncEnumerator();
    private Task<bool>? next;

    /// <summary>The built-in voice, lowered so that it is not taken for the replies.</summary>
    public static float[] Say(string text) => new Synthesizer().Speak(text, new SpeechOptions { Pitch = 0.8f });

    /// <summary>About 15 dB under <see cref="Say"/>.</summary>
    public static float[] EngineNoise()
    {
        var noise = SyntheticNoise.Jet(new Random(1), 10 * Timing.SampleRate);
        TensorPrimitives.Multiply<float>(noise, Decibels.ToAmplitude(NoiseLevel), noise);
        return noise;
    }

    /// <summary>After a pause, speaks. Returns the result, if one comes, and the room's time at the end of the speech.</summary>
    public async Task<(VoiceCommand? Result, long SpeechEnd)> CommandAsync(float[] speech)
    {
        var end = await room.SpeakAsync([.. new float[Timing.Samples(0.7)], .. speech]).ConfigureAwait(false);
        next ??= commands.MoveNextAsync().AsTask();
        if (await Task.WhenAny(next, Task.Delay(TimeSpan.FromSeconds(TimeoutSeconds))).ConfigureAwait(false) != next)
            return (null, end);
        var arrived = await next.ConfigureAwait(false);
        next = null;
        return (arrived ? commands.Current : null, end);
    }

    /// <summary>An enumeration that is still waiting cannot be disposed; it ends with its loop.</summary>
    public ValueTask DisposeAsync() => next is null ? commands.DisposeAsync() : ValueTask.CompletedTask;
}
