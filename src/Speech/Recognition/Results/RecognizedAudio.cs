using Readback.Decoding;
using Readback.Speech.AudioFormat;

namespace Readback.Speech.Recognition;

/// <summary>What was heard, as 16-bit mono at 16 kHz.</summary>
public class RecognizedAudio
{
    private readonly AudioClip clip;
    private readonly StreamOrigin origin;

    internal RecognizedAudio(AudioClip clip, StreamOrigin origin) => (this.clip, this.origin) = (clip, origin);

    public SpeechAudioFormatInfo Format => SpeechAudioFormatInfo.Native;

    /// <summary>Where it begins in the input.</summary>
    public TimeSpan AudioPosition => origin.Position + clip.Start;

    public DateTime StartTime => origin.Time + clip.Start;

    public TimeSpan Duration => clip.End - clip.Start;

    /// <param name="audioPosition">From the start of this audio.</param>
    public RecognizedAudio GetRange(TimeSpan audioPosition, TimeSpan duration)
    {
        Require.Within(audioPosition, TimeSpan.Zero, Duration);
        Require.Within(duration, TimeSpan.Zero, Duration - audioPosition);
        return Slice(audioPosition, audioPosition + duration);
    }

    public void WriteToWaveStream(Stream outputStream) => Write(outputStream, isWave: true);

    public void WriteToAudioStream(Stream outputStream) => Write(outputStream, isWave: false);

    internal RecognizedAudio Slice(TimeSpan start, TimeSpan end) => new(clip.Slice(clip.Start + start, clip.Start + end), origin);

    private void Write(Stream outputStream, bool isWave)
    {
        var writer = new AudioWriter(Require.NotNull(outputStream), new SampleCodec(Format), isWave);
        writer.Begin(clip.Samples.Length);
        writer.Write(clip.Samples.Span);
        outputStream.Flush();
    }
}

/// <summary>Where in the input, and when by the clock, the library's times count from.</summary>
internal readonly record struct StreamOrigin(TimeSpan Position, DateTime Time);
