using System.Collections.Concurrent;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>A microphone and a loudspeaker on one clock, with a talker and a noise between them, and no hardware.</summary>
/// <param name="noise">Is played in a loop.</param>
/// <param name="speed">How many times faster than real time the room runs.</param>
internal sealed class VirtualRoom(float[] noise, double speed = 1) : IAudioInput, IAudioOutput
{
    private const int EchoDelay = 3 * Timing.FrameShift;

    private readonly ConcurrentQueue<(float[] Samples, TaskCompletionSource<long> Done)> speeches = [];
    private readonly float[] played = new float[EchoDelay + Timing.FrameShift];
    private readonly float[] heard = new float[Timing.FrameShift];
    private Action<Span<float>>? speaker;
    private long now;
    private int spoken;

    public int SampleRate => Timing.SampleRate;

    /// <summary>How much of the loudspeaker reaches the microphone, 30 ms later.</summary>
    public float EchoGain { get; init; }

    /// <summary>Is given each 10 ms: the time, what the microphone heard and what the loudspeaker played.</summary>
    public Action<long, ReadOnlySpan<float>, ReadOnlySpan<float>>? Observer { get; init; }

    /// <summary>
    /// Has the talker say something, after anything else. The task gives the time, in samples, at which it ended.
    /// </summary>
    public Task<long> SpeakAsync(float[] samples)
    {
        var done = new TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously);
        speeches.Enqueue((samples, done));
        return done.Task;
    }

    public IDisposable Open(Action<ReadOnlySpan<float>> receive) => new SoftwareClock(() => Tick(receive), speed);

    public IDisposable Open(Action<Span<float>> fill)
    {
        speaker = fill;
        return new DisposeAction(() => speaker = null);
    }

    private bool Tick(Action<ReadOnlySpan<float>> receive)
    {
        played.AsSpan(Timing.FrameShift).CopyTo(played);
        var latest = played.AsSpan(EchoDelay);
        latest.Clear();
        speaker?.Invoke(latest);

        for (var i = 0; i < heard.Length; i++)
            heard[i] = (noise.Length > 0 ? noise[(now + i) % noise.Length] : 0) + EchoGain * played[i];
        AddSpeech();
        Observer?.Invoke(now, heard, latest);
        now += heard.Length;
        receive(heard);
        return true;
    }

    private void AddSpeech()
    {
        if (!speeches.TryPeek(out var speech))
            return;
        var count = Math.Min(heard.Length, speech.Samples.Length - spoken);
        for (var i = 0; i < count; i++)
            heard[i] += speech.Samples[spoken++];
        if (spoken < speech.Samples.Length)
            return;
        spoken = 0;
        speeches.TryDequeue(out _);
        speech.Done.SetResult(now + count);
    }
}
