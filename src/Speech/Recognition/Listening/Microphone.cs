using System.Diagnostics;
using System.Runtime.InteropServices;
using NAudio.Utils;
using NAudio.Wave;
using Readback.Realtime;

namespace Readback.Speech.Recognition;

/// <summary>A live input as something to read, which waits for its samples. A device that stalls is opened again.</summary>
/// <param name="stopping">Makes it end.</param>
internal sealed class Microphone(IAudioInput input, CancellationToken stopping) : ISampleProvider, IDisposable
{
    private const int BufferSeconds = 10;

    /// <summary>Audio that falls further behind the clock than this, all at once, has a hole in it.</summary>
    private static readonly TimeSpan DropoutLength = TimeSpan.FromSeconds(0.2);

    private static readonly TimeSpan StallLength = TimeSpan.FromSeconds(1.5);

    private readonly CircularBuffer buffer = new(input.SampleRate * BufferSeconds * sizeof(float));
    private readonly ManualResetEventSlim arrived = new(false, spinCount: 0);
    private IDisposable? device;
    private long lastCallback;
    private long receivedSamples;
    private long lastGapSample = -1;
    private int stalls;
    private Delay? delay;

    public WaveFormat WaveFormat { get; } = WaveFormat.CreateIeeeFloatWaveFormat(input.SampleRate, channels: 1);

    /// <summary>How far into the audio some of it was last lost.</summary>
    public TimeSpan? LastGap => Volatile.Read(ref lastGapSample) is >= 0 and var sample ? DurationOf(sample) : null;

    /// <exception cref="ReadbackException">It cannot be opened.</exception>
    public void Open() => device = input.Open(Receive);

    public int Read(Span<float> samples)
    {
        var bytes = MemoryMarshal.AsBytes(samples);
        using var waking = stopping.Register(arrived.Set);
        for (arrived.Reset(); !stopping.IsCancellationRequested; arrived.Reset())
        {
            if (buffer.Read(bytes) is > 0 and var count)
                return count / sizeof(float);
            if (!arrived.Wait(StallLength, CancellationToken.None))
                Reopen();
        }

        return 0;
    }

    public void Dispose() => Interlocked.Exchange(ref device, null)?.Dispose();

    private void Reopen()
    {
        try
        {
            Dispose();
            (lastCallback, delay) = (0, null);
            if (++stalls > 1)
                AddSilence(StallLength * (stalls == 2 ? 2 : 1));
            Volatile.Write(ref lastGapSample, receivedSamples);
            Open();
        }
        catch (ReadbackException)
        {
            // It is unplugged, or its sound server is restarting. The next stall tries again.
        }
    }

    /// <summary>If the device stays away, the time that passes must still count toward a timeout.</summary>
    private void AddSilence(TimeSpan length) =>
        receivedSamples += buffer.Write(new byte[(int)(length.TotalSeconds * input.SampleRate) * sizeof(float)]) / sizeof(float);

    private TimeSpan DurationOf(long samples) => TimeSpan.FromSeconds((double)samples / input.SampleRate);

    /// <summary>A late callback counts as a gap, until a burst makes up the time and so shows that it was only delayed.</summary>
    private void Receive(ReadOnlySpan<float> samples)
    {
        if (lastCallback != 0 && Stopwatch.GetElapsedTime(lastCallback) > DropoutLength)
            delay = new Delay(lastCallback, receivedSamples, GapBefore: Interlocked.Exchange(ref lastGapSample, receivedSamples));
        (lastCallback, stalls) = (Stopwatch.GetTimestamp(), 0);

        var taken = buffer.Write(MemoryMarshal.AsBytes(samples)) / sizeof(float);
        receivedSamples += taken;
        if (taken > 0)
            arrived.Set();
        if (taken < samples.Length)
            Settle(receivedSamples);
        else if (delay is var (since, sample, gapBefore) && Behind(since, sample) <= DropoutLength)
            Settle(gapBefore);

        TimeSpan Behind(long since, long sample) => Stopwatch.GetElapsedTime(since) - DurationOf(receivedSamples - sample);

        void Settle(long gapSample)
        {
            Volatile.Write(ref lastGapSample, gapSample);
            delay = null;
        }
    }

    private readonly record struct Delay(long Since, long Sample, long GapBefore);
}
