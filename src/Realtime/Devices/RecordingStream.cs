using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>One playing of a recording. Its own thread closes the reader, so that a decoder is never freed in mid-read.</summary>
internal sealed class RecordingStream : IDisposable
{
    private readonly AudioReader reader;
    private readonly Action<ReadOnlySpan<float>> receive;
    private readonly SoftwareClock clock;
    private long dueSamples;
    private long sentSamples;

    public RecordingStream(AudioReader reader, bool inRealTime, Action<ReadOnlySpan<float>> receive)
    {
        (this.reader, this.receive) = (reader, receive);
        clock = new SoftwareClock(SendFrame, inRealTime ? 1 : double.PositiveInfinity, onStopped: reader.Dispose);
    }

    /// <summary>Completes after the last block, or fails if the recording turns out to be damaged.</summary>
    public Task Completion => clock.Completion;

    public void Dispose() => clock.Dispose();

    private bool SendFrame()
    {
        for (dueSamples += Timing.FrameShift; sentSamples < dueSamples;)
        {
            var block = reader.Read();
            if (block.IsEmpty)
                return false;
            sentSamples += block.Length;
            receive(block);
        }

        return true;
    }
}
