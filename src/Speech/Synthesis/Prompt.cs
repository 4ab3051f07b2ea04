namespace Readback.Speech.Synthesis;

/// <summary>Something to say.</summary>
public class Prompt
{
    private volatile bool isCompleted;

    public Prompt(string textToSpeak)
        : this(textToSpeak, SynthesisTextFormat.Text)
    {
    }

    public Prompt(PromptBuilder promptBuilder)
        : this(Require.NotNull(promptBuilder).ToXml(), SynthesisTextFormat.Ssml)
    {
    }

    public Prompt(string textToSpeak, SynthesisTextFormat media) =>
        (Text, IsSsml) = (Require.NotNull(textToSpeak), Require.Defined(media) == SynthesisTextFormat.Ssml);

    public bool IsCompleted { get => isCompleted; internal set => isCompleted = value; }

    internal string Text { get; }

    internal bool IsSsml { get; }

    /// <summary>The file that it came from, which relative names in it start from.</summary>
    internal string? Path { get; private protected init; }
}

/// <summary>A file of text, SSML or audio. Text is read at once, and audio as it is played.</summary>
public class FilePrompt : Prompt
{
    public FilePrompt(string path, SynthesisMediaType media)
        : base(
            ContentOf(Documents.PathOf(Require.NotEmpty(path)), Require.Defined(media)),
            media == SynthesisMediaType.Text ? SynthesisTextFormat.Text : SynthesisTextFormat.Ssml) =>
        Path = Documents.PathOf(path);

    public FilePrompt(Uri promptFile, SynthesisMediaType media)
        : this(Require.NotNull(promptFile).OriginalString, media)
    {
    }

    private static string ContentOf(string path, SynthesisMediaType media)
    {
        if (media != SynthesisMediaType.WaveAudio)
            return Documents.ReadText(path);
        var builder = new PromptBuilder();
        builder.AppendAudio(path);
        return builder.ToXml();
    }
}
