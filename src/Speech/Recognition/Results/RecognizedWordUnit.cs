namespace Readback.Speech.Recognition;

/// <summary>One word of a phrase.</summary>
public class RecognizedWordUnit
{
    public RecognizedWordUnit(
        string? text,
        float confidence,
        string? pronunciation,
        string lexicalForm,
        DisplayAttributes displayAttributes,
        TimeSpan audioPosition,
        TimeSpan audioDuration)
    {
        (LexicalForm, Confidence) = (Require.NotNull(lexicalForm), Require.Within(confidence, 0, 1));
        (Text, Pronunciation, DisplayAttributes) = (text ?? lexicalForm, pronunciation ?? "", displayAttributes);
        (Start, End) = (audioPosition, audioPosition + audioDuration);
    }

    /// <summary>As the grammar writes it.</summary>
    public string Text { get; }

    /// <summary>The same as the text, but for a token that has a display form.</summary>
    public string LexicalForm { get; }

    /// <summary>Empty, unless the grammar gave the word one.</summary>
    public string Pronunciation { get; }

    public float Confidence { get; }

    public DisplayAttributes DisplayAttributes { get; }

    /// <summary>From the start of the phrase's audio.</summary>
    internal TimeSpan Start { get; }

    /// <inheritdoc cref="Start"/>
    internal TimeSpan End { get; }
}

/// <summary>There never is one: a result's text is written as its grammar is.</summary>
public class ReplacementText
{
    private ReplacementText()
    {
    }

    public string Text => "";

    public int FirstWordIndex => 0;

    public int CountOfWords => 0;

    public DisplayAttributes DisplayAttributes => DisplayAttributes.None;
}
