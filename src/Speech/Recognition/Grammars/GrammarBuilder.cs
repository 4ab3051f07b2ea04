using System.Globalization;
using System.Runtime.CompilerServices;
using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>Builds a phrase from left to right.</summary>
public class GrammarBuilder
{
    private readonly List<SrgsElement> elements = [];

    public GrammarBuilder()
    {
    }

    public GrammarBuilder(string phrase) => Append(phrase);

    public GrammarBuilder(string phrase, SubsetMatchingMode subsetMatchingCriteria) => Append(phrase, subsetMatchingCriteria);

    public GrammarBuilder(string phrase, int minRepeat, int maxRepeat) => Append(phrase, minRepeat, maxRepeat);

    public GrammarBuilder(GrammarBuilder builder, int minRepeat, int maxRepeat) => Append(builder, minRepeat, maxRepeat);

    public GrammarBuilder(Choices alternateChoices) => Append(alternateChoices);

    public GrammarBuilder(SemanticResultKey key) => Append(key);

    public GrammarBuilder(SemanticResultValue value) => Append(value);

    /// <summary>It is American English unless it is set, whatever the system's language.</summary>
    /// <exception cref="NotSupportedException">It is not English.</exception>
    public CultureInfo Culture { get; set => field = English.Require(value); } = English.Culture;

    public string DebugShowPhrases => Show(elements);

    internal IReadOnlyList<SrgsElement> Elements => elements;

    public static implicit operator GrammarBuilder(string phrase) => new(phrase);

    public static implicit operator GrammarBuilder(Choices choices) => new(choices);

    public static implicit operator GrammarBuilder(SemanticResultKey semanticKey) => new(semanticKey);

    public static implicit operator GrammarBuilder(SemanticResultValue semanticValue) => new(semanticValue);

    public static GrammarBuilder operator +(string phrase, GrammarBuilder builder) => Add(phrase, builder);

    public static GrammarBuilder operator +(GrammarBuilder builder, string phrase) => Add(builder, phrase);

    public static GrammarBuilder operator +(Choices choices, GrammarBuilder builder) => Add(choices, builder);

    public static GrammarBuilder operator +(GrammarBuilder builder, Choices choices) => Add(builder, choices);

    public static GrammarBuilder operator +(GrammarBuilder builder1, GrammarBuilder builder2) => Add(builder1, builder2);

    public static GrammarBuilder Add(string phrase, GrammarBuilder builder) => Add(new GrammarBuilder(phrase), builder);

    public static GrammarBuilder Add(GrammarBuilder builder, string phrase) => Add(builder, new GrammarBuilder(phrase));

    public static GrammarBuilder Add(Choices choices, GrammarBuilder builder) => Add(new GrammarBuilder(choices), builder);

    public static GrammarBuilder Add(GrammarBuilder builder, Choices choices) => Add(builder, new GrammarBuilder(choices));

    public static GrammarBuilder Add(GrammarBuilder builder1, GrammarBuilder builder2)
    {
        var sum = new GrammarBuilder { Culture = Require.NotNull(builder1).Culture };
        sum.Append(builder1);
        sum.Append(Require.NotNull(builder2));
        return sum;
    }

    public void Append(string phrase) => elements.Add(new SrgsText(Require.NotEmpty(phrase)));

    public void Append(string phrase, SubsetMatchingMode subsetMatchingCriteria) =>
        elements.Add(new SrgsSubset(phrase, subsetMatchingCriteria));

    public void Append(string phrase, int minRepeat, int maxRepeat) => Append(new GrammarBuilder(phrase), minRepeat, maxRepeat);

    /// <summary>Appends what the builder holds now.</summary>
    public void Append(GrammarBuilder builder) => elements.AddRange(Require.NotNull(builder).elements);

    public void Append(GrammarBuilder builder, int minRepeat, int maxRepeat)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentOutOfRangeException.ThrowIfNegative(minRepeat);
        if (minRepeat > maxRepeat)
            throw new ArgumentException("The least count is above the greatest.", nameof(minRepeat));
        elements.Add(new SrgsItem([.. builder.elements]) { MinRepeat = minRepeat, MaxRepeat = maxRepeat });
    }

    /// <summary>Choices that are added to them later count too, until a grammar is made.</summary>
    public void Append(Choices alternateChoices) => elements.Add(Require.NotNull(alternateChoices).OneOf);

    public void Append(SemanticResultKey key) => elements.Add(Require.NotNull(key).Reference);

    public void Append(SemanticResultValue value) => elements.AddRange(Require.NotNull(value).Elements);

    /// <summary>Any speech, or none. A result has "..." in its place.</summary>
    public void AppendWildcard() => elements.Add(SrgsRuleRef.Garbage);

    public void AppendRuleReference(string path) => elements.Add(new SrgsRuleRef(UriOf(path)));

    public void AppendRuleReference(string path, string rule) => elements.Add(new SrgsRuleRef(UriOf(path), rule));

    /// <exception cref="NotSupportedException">There is no <see cref="SpeechDefaults.Rescorer"/>.</exception>
    public void AppendDictation()
    {
        Unsupported.RequireRescorer();
        elements.Add(SrgsRuleRef.Dictation);
    }

    /// <param name="category">If it is "spelling", letters are heard by their names. Any other is plain dictation.</param>
    /// <inheritdoc cref="AppendDictation()"/>
    public void AppendDictation(string category)
    {
        if (Require.NotEmpty(category).Equals("spelling", StringComparison.OrdinalIgnoreCase))
            elements.Add(SrgsRuleRef.MnemonicSpelling);
        else
            AppendDictation();
    }

    private static Uri UriOf(string path) => new(Require.NotEmpty(path), UriKind.RelativeOrAbsolute);

    private static string Show(IEnumerable<SrgsElement> sequence)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return string.Join(' ', sequence.Select(Show).OfType<string>());
    }

    private static string? Show(SrgsElement element) => element switch
    {
        SrgsText text => $"‘{text.Text}’",
        SrgsSubset subset => $"‘{subset.Text}’",
        SrgsItem item => Show(item.Elements),
        SrgsOneOf choice => $"[{string.Join(',', choice.Items.Select(Show))}]",
        SrgsRuleRef reference => reference.Rule is { } rule ? Show(rule.Elements) : reference.Target ?? "*",
        _ => null,
    };
}
