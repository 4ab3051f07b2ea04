using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>
/// Names a sequence in a result's semantics. It has the value and the keys that are set within it, or if none is, its words.
/// </summary>
public class SemanticResultKey
{
    private static int count;

    public SemanticResultKey(string semanticResultKey, params string[] phrases)
        : this(semanticResultKey, Array.ConvertAll(Require.NotNull(phrases), phrase => new GrammarBuilder(phrase)))
    {
    }

    public SemanticResultKey(string semanticResultKey, params GrammarBuilder[] builders)
    {
        var elements = Require.NotNull(builders).SelectMany(builder => Require.NotNull(builder, nameof(builders)).Elements);
        var rule = new SrgsRule($"key{Interlocked.Increment(ref count)}", [.. elements]);
        Reference = new SrgsRuleRef(rule) { SemanticKey = Require.NotEmpty(semanticResultKey) };
    }

    internal SrgsRuleRef Reference { get; }

    public GrammarBuilder ToGrammarBuilder() => new(this);
}

/// <summary>Gives the key around it, or the whole result, a value: a string, bool, int, float or double.</summary>
public class SemanticResultValue
{
    public SemanticResultValue(object value)
        : this(new GrammarBuilder(), value)
    {
    }

    public SemanticResultValue(string phrase, object value)
        : this(new GrammarBuilder(phrase), value)
    {
    }

    public SemanticResultValue(GrammarBuilder builder, object value) =>
        Elements = [.. Require.NotNull(builder).Elements, new SrgsNameValueTag(value)];

    internal SrgsElement[] Elements { get; }

    public GrammarBuilder ToGrammarBuilder() => new(this);
}
