using Readback.Speech.AudioFormat;

namespace Readback.Speech.Synthesis;

/// <summary>Where a synthesiser's sound goes. One thread at a time uses it.</summary>
internal abstract class SpeechOutput : IDisposable
{
    public abstract int SampleRate { get; }

    /// <summary>How many of the samples that were written are still to be heard.</summary>
    public virtual int BufferedSamples => 0;

    /// <summary>How much silence it takes to push the last of a prompt into the air.</summary>
    public virtual int DrainSamples => 0;

    /// <summary>Whether to hold back what is buffered.</summary>
    public virtual bool IsPaused { set { } }

    /// <summary>Waits for room, if need be.</summary>
    public abstract void Write(ReadOnlySpan<float> samples, CancellationToken cancellation);

    /// <summary>Ends a prompt, whether or not all of it was heard.</summary>
    /// <param name="isLast">Whether no other is waiting.</param>
    public abstract void EndPrompt(bool isLast);

    public abstract void Dispose();
}

/// <summary>A file or a stream, which is whole after each prompt.</summary>
internal sealed class StreamOutput : SpeechOutput
{
    private readonly AudioWriter writer;
    private readonly FileStream? ownFile;

    public StreamOutput(Stream stream, SampleCodec codec, bool isWave) =>
        (writer, SampleRate) = (new AudioWriter(stream, codec, isWave), codec.Format.SamplesPerSecond);

    public StreamOutput(string path, SampleCodec codec)
    {
        ownFile = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        (writer, SampleRate) = (new AudioWriter(ownFile, codec, isWave: true), codec.Format.SamplesPerSecond);
        writer.Flush();
    }

    public static StreamOutput Nowhere => new(Stream.Null, new SampleCodec(SpeechAudioFormatInfo.Native), isWave: false);

    public override int SampleRate { get; }

    public override void Write(ReadOnlySpan<float> samples, CancellationToken cancellation) => writer.Write(samples);

    public override void EndPrompt(bool isLast) => writer.Flush();

    public override void Dispose() => ownFile?.Dispose();
}
