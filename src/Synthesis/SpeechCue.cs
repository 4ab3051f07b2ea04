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

    /// <summary>The sounds of the word, one straight after another, as for moving a mouth. A mark has none.</summary>
    public IReadOnlyList<SpokenPhoneme> Phonemes { get; internal init; } = [];

    internal long FirstSample { get; }

    private long EndSample { get; }

    internal static TimeSpan TimeOf(long samples) => new(samples * TimeSpan.TicksPerSecond / Synthesizer.SampleRate);
}

/// <summary>One sound of a word, with its place in the audio.</summary>
public sealed class SpokenPhoneme
{
    internal SpokenPhoneme(string symbol, long firstSample, long endSample) =>
        (Symbol, Start, Duration) = (symbol, SpeechCue.TimeOf(firstSample), SpeechCue.TimeOf(endSample - firstSample));

    /// <summary>In ARPAbet, with the stress of a vowel, as in a lexicon: <c>IY1</c>.</summary>
    public string Symbol { get; }

    /// <summary>When it begins, from the start of the audio.</summary>
    public TimeSpan Start { get; }

    /// <summary>How long it lasts.</summary>
    public TimeSpan Duration { get; }
}
