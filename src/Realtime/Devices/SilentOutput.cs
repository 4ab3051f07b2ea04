using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>Takes replies as a loudspeaker would, and plays nothing: for tests, and for machines without one.</summary>
/// <param name="speed">How many times faster than real time to take them, up to 100.</param>
public sealed class SilentOutput(double speed = 1) : IAudioOutput
{
    private readonly int blockLength = (int)Math.Ceiling(SoftwareClock.Checked(speed) * Timing.FrameShift);

    /// <inheritdoc/>
    public int SampleRate => Timing.SampleRate;

    /// <inheritdoc/>
    public IDisposable Open(Action<Span<float>> fill)
    {
        var block = new float[blockLength];
        return new SoftwareClock(() =>
        {
            fill(block);
            return true;
        });
    }
}
