using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>Takes any speech that the other grammars do not, as <see cref="SpeechDefaults.Rescorer"/> writes it down.</summary>
public class DictationGrammar : Grammar
{
    /// <exception cref="NotSupportedException">There is no rescorer.</exception>
    public DictationGrammar()
        : this(SrgsRuleRef.Dictation.Target!)
    {
    }

    /// <param name="topic">"grammar:dictation#spelling" for letters, which needs no rescorer.</param>
    /// <inheritdoc cref="DictationGrammar()"/>
    public DictationGrammar(string topic)
        : base(new SrgsDocument(new SrgsRule("dictation", ReferenceTo(topic))))
    {
        TakesAnySpeech = !ReferenceTo(topic).IsSpelling;
    }

    /// <summary>The rescorer takes no context, so this has no effect.</summary>
    public void SetDictationContext(string precedingText, string subsequentText)
    {
        if (!Loaded)
            throw new InvalidOperationException("The grammar is not loaded in a recogniser.");
    }

    private static SrgsRuleRef ReferenceTo(string topic) =>
        Uri.TryCreate(Require.NotEmpty(topic), UriKind.Absolute, out var uri)
            && new SrgsRuleRef(uri) is { IsDictation: true } given
            ? given
            : throw new ArgumentException("The topic must be grammar:dictation or grammar:dictation#spelling.", nameof(topic));
}
