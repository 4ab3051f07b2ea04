using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>Takes replies as a loudspeaker would, and plays nothing.</summary>
/// <param name="speed">How many times faster than real time to take them.</param>
internal sealed class SilentOutput(int speed) : IAudioOutput
{
    public int SampleRate => Timing.SampleRate;

    public IDisposable Open(Action<Span<float>> fill)
    {
        var block = new float[speed * Timing.FrameShift];
        return new SoftwareClock(() =>
        {
            fill(block);
            return true;
        });
    }
}
