namespace Readback.Realtime;

/// <summary>What one of the system's loudspeakers plays. Like any input it is mono, but it can also be had in stereo.</summary>
/// <param name="Channels">They come interleaved.</param>
internal sealed record LoopbackInput(string? Speaker, int Channels = 1) : IAudioInput
{
    public int SampleRate => AudioDevices.SampleRate;

    public bool IsSilenceExpected => true;

    public IDisposable Open(Action<ReadOnlySpan<float>> receive) => Open(receive, isIdle: () => false);

    public IDisposable Open(Action<ReadOnlySpan<float>> receive, Func<bool> isIdle) =>
        DeviceStream.Loopback(AudioDevices.Connect, Speaker, Channels, receive, isIdle);
}
