using NAudio.Wave;
using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>A recording in place of a microphone. The loop never drops any of it, and its commands end when it does.</summary>
public sealed class RecordedInput : IAudioInput
{
    private readonly AudioReader reader;
    private readonly bool inRealTime;
    private readonly TaskCompletionSource ending = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Opens an audio file in any format that Readback reads.</summary>
    /// <param name="inRealTime">Whether to play it at its own pace, rather than as fast as it can be recognised.</param>
    /// <exception cref="ReadbackException">The file cannot be read.</exception>
    public RecordedInput(string path, bool inRealTime = false)
        : this(AudioReader.Open(path), inRealTime)
    {
    }

    /// <summary>Takes NAudio's samples, at 8 to 192 kHz and in up to 32 channels, until they end.</summary>
    /// <param name="inRealTime">Whether to take them at their own pace, as a provider that never ends needs.</param>
    /// <exception cref="ReadbackException">Their format is outside those limits.</exception>
    public RecordedInput(ISampleProvider samples, bool inRealTime = false)
        : this(AudioReader.From(samples), inRealTime)
    {
    }

    internal RecordedInput(AudioReader reader, bool inRealTime) => (this.reader, this.inRealTime) = (reader, inRealTime);

    /// <inheritdoc/>
    public int SampleRate => Timing.SampleRate;

    /// <summary>Completes after the last block, or fails if the recording turns out to be damaged.</summary>
    internal Task Ending => ending.Task;

    /// <summary>Plays the recording. It can be played only once.</summary>
    public IDisposable Open(Action<ReadOnlySpan<float>> receive)
    {
        var (due, sent) = (0L, 0L);
        var clock = new SoftwareClock(Tick, inRealTime ? 1 : double.PositiveInfinity);
        return new DisposeAction(() =>
        {
            clock.Dispose();
            reader.Dispose();
        });

        bool Tick()
        {
            try
            {
                for (due += Timing.FrameShift; sent < due;)
                {
                    var block = reader.Read();
                    if (block.IsEmpty)
                        return !ending.TrySetResult();
                    sent += block.Length;
                    receive(block);
                }

                return true;
            }
            catch (ReadbackException error)
            {
                ending.TrySetException(error);
                return false;
            }
        }
    }
}
