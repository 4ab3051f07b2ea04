using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>Something to listen for. Later changes to the builder or the document that it was made of do not change it.</summary>
public class Grammar
{
    public Grammar(GrammarBuilder builder)
        : this(new SrgsDocument(builder))
    {
    }

    public Grammar(string path)
        : this(path, ruleName: null)
    {
    }

    public Grammar(string path, string? ruleName)
        : this(path, ruleName, parameters: null)
    {
    }

    public Grammar(string path, string? ruleName, object[]? parameters)
        : this(new SrgsDocument(path), ruleName, parameters)
    {
    }

    public Grammar(Stream stream)
        : this(stream, ruleName: null)
    {
    }

    public Grammar(Stream stream, string? ruleName)
        : this(stream, ruleName, baseUri: null)
    {
    }

    public Grammar(Stream stream, string? ruleName, object[]? parameters)
        : this(stream, ruleName, baseUri: null, parameters)
    {
    }

    public Grammar(Stream stream, string? ruleName, Uri? baseUri)
        : this(stream, ruleName, baseUri, parameters: null)
    {
    }

    public Grammar(Stream stream, string? ruleName, Uri? baseUri, object[]? parameters)
        : this(new SrgsDocument(Require.NotNull(stream)), ruleName, baseUri, parameters)
    {
    }

    public Grammar(SrgsDocument srgsDocument)
        : this(srgsDocument, ruleName: null)
    {
    }

    public Grammar(SrgsDocument srgsDocument, string? ruleName)
        : this(srgsDocument, ruleName, baseUri: null)
    {
    }

    public Grammar(SrgsDocument srgsDocument, string? ruleName, object[]? parameters)
        : this(srgsDocument, ruleName, baseUri: null, parameters)
    {
    }

    public Grammar(SrgsDocument srgsDocument, string? ruleName, Uri? baseUri)
        : this(srgsDocument, ruleName, baseUri, parameters: null)
    {
    }

    /// <exception cref="ArgumentException">The rule is missing or private, or none is named and there is no root.</exception>
    /// <exception cref="FormatException">The grammar has a fault.</exception>
    /// <exception cref="NotSupportedException">It needs a rescorer, DTMF, .NET code or a download.</exception>
    public Grammar(SrgsDocument srgsDocument, string? ruleName, Uri? baseUri, object[]? parameters)
    {
        ArgumentNullException.ThrowIfNull(srgsDocument);
        if (parameters is [_, ..])
            throw Unsupported.Code();
        var source = new SourceDocument(srgsDocument, baseUri);
        var rule = source.FindEntry(ruleName) ?? throw new ArgumentException(source.MissingEntry(ruleName), nameof(ruleName));
        (RuleName, Translation) = (rule.Id, Translator.Translate(source, rule));
    }

    /// <exception cref="NotSupportedException">Always: it is for the classes that .NET code in a grammar compiles to.</exception>
    protected Grammar() => throw Unsupported.Code();

    /// <summary>It comes before the recogniser's own event.</summary>
    public event EventHandler<SpeechRecognizedEventArgs>? SpeechRecognized;

    public string Name { get; set => field = value ?? ""; } = "";

    public string RuleName { get; }

    public bool Loaded => Owner?.HasCompiled(this) ?? false;

    public bool Enabled { get; set => Change(ref field, value); } = true;

    /// <summary>From -128 to 127. A phrase that several grammars hold goes to the highest.</summary>
    public int Priority { get; set => Change(ref field, Require.Within<int>(value, sbyte.MinValue, sbyte.MaxValue)); }

    /// <summary>From 0 to 1: how likely its phrases are beside those of other grammars.</summary>
    public float Weight { get; set => Change(ref field, Require.Within(value, 0, 1)); } = 1;

    internal Translation Translation { get; }

    /// <summary>If so, it is left out of the search, and is given what that rejects.</summary>
    internal bool TakesAnySpeech { get; private protected init; }

    internal LoadedGrammars? Owner { get; set; }

    protected virtual bool IsStg => false;

    protected string? ResourceName { get; set; }

    /// <exception cref="NotSupportedException">Always.</exception>
    public static Grammar LoadLocalizedGrammarFromType(Type type, params object[] onInitParameters) => throw Unsupported.Code();

    internal void RaiseRecognized(SpeechRecognizedEventArgs recognized) => SpeechRecognized?.Invoke(this, recognized);

    /// <exception cref="NotSupportedException">Always.</exception>
    protected void StgInit(object[] parameters) => throw Unsupported.Code();

    private void Change<T>(ref T setting, T value)
    {
        setting = value;
        Owner?.NoteChange();
    }
}
