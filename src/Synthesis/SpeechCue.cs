namespace Readback.Synthesis;

/// <summary>A word or an SSML mark, with its place in the audio and in the text.</summary>
public sealed class SpeechCue
{
    internal SpeechCue(string text, bool isMark, TextSpan source, long firstSample, long endSample)
    {
        (Text, IsMark, TextStart, TextLength) = (text, isMark, source.Start, source.Length);
        (FirstSample, EndSample) = (firstSample, endSample);
    }

    /// <summary>The word as it is spoken, in lower case, or the mark's name.</summary>
    public string Text { get; }

    /// <summary>Whether it is a mark, and no word.</summary>
    public bool IsMark { get; }

    /// <summary>When it begins, from the start of the audio.</summary>
    public TimeSpan Start => TimeOf(FirstSample);

    /// <summary>How long the word lasts. A mark takes no time.</summary>
    public TimeSpan Duration => TimeOf(EndSample - FirstSample);

    /// <summary>
    /// The index of what was written for it, in the text or the SSML as it was given. The words of "$3.50" share one place.
    /// </summary>
    public int TextStart { get; }

    /// <summary>How many characters were written for it.</summary>
    public int TextLength { get; }

    internal long FirstSample { get; }

    private long EndSample { get; }

    private static TimeSpan TimeOf(long samples) => new(samples * TimeSpan.TicksPerSecond / Synthesizer.SampleRate);
}
