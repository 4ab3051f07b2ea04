using System.Collections.ObjectModel;

namespace Readback.Speech.Recognition.SrgsGrammar;

/// <summary>A part of a rule.</summary>
public abstract class SrgsElement : MarshalByRefObject
{
    protected SrgsElement()
    {
    }
}

/// <summary>A sequence, which may be repeated, or be one of a choice.</summary>
public class SrgsItem : SrgsElement
{
    /// <summary>The greatest count of a repeat that has no limit.</summary>
    internal const int Unbounded = int.MaxValue;

    internal const float EvenChance = 0.5f;

    private const int MaxCount = 255;

    public SrgsItem()
    {
    }

    public SrgsItem(string text) => Add(new SrgsText(Require.NotEmpty(text)));

    public SrgsItem(params SrgsElement[] elements) => Array.ForEach(Require.NoNulls(elements), Add);

    public SrgsItem(int repeatCount) => SetRepeat(repeatCount);

    public SrgsItem(int min, int max) => SetRepeat(min, max);

    public SrgsItem(int min, int max, string text)
        : this(text) => SetRepeat(min, max);

    public SrgsItem(int min, int max, params SrgsElement[] elements)
        : this(elements) => SetRepeat(min, max);

    public Collection<SrgsElement> Elements { get; } = [];

    public int MinRepeat { get; internal set; } = 1;

    public int MaxRepeat { get; internal set; } = 1;

    /// <summary>It weighs only whether an optional item is said at all.</summary>
    public float RepeatProbability { get; set => field = Require.Within(value, 0, 1); } = EvenChance;

    public float Weight { get; set => field = Require.Within(value, 0, float.MaxValue); } = 1;

    public void Add(SrgsElement element) => Elements.Add(Require.NotNull(element));

    public void SetRepeat(int count) => SetRepeat(count, count);

    public void SetRepeat(int minRepeat, int maxRepeat)
    {
        Require.Within(minRepeat, 0, MaxCount);
        if (maxRepeat != Unbounded)
            Require.Within(maxRepeat, 0, MaxCount);
        if (minRepeat > maxRepeat)
            throw new ArgumentException("The least count is above the greatest.", nameof(minRepeat));
        (MinRepeat, MaxRepeat) = (minRepeat, maxRepeat);
    }
}

/// <summary>A choice.</summary>
public class SrgsOneOf : SrgsElement
{
    public SrgsOneOf()
    {
    }

    public SrgsOneOf(params string[] items) =>
        Array.ForEach(Require.NotNull(items), item => Add(new SrgsItem(Require.NotNull(item, nameof(items)))));

    public SrgsOneOf(params SrgsItem[] items) => Array.ForEach(Require.NotNull(items), Add);

    public Collection<SrgsItem> Items { get; } = [];

    public void Add(SrgsItem item) => Items.Add(Require.NotNull(item));
}

/// <summary>Words.</summary>
public class SrgsText : SrgsElement
{
    public SrgsText()
        : this("")
    {
    }

    public SrgsText(string text) => Text = text;

    public string Text { get; set => field = Require.NotNull(value); }
}

/// <summary>One word of a result, which may have sounds and a spelling of its own.</summary>
public class SrgsToken : SrgsElement
{
    public SrgsToken(string text) => Text = text;

    public string Text
    {
        get;
        set => field = Require.SomeText(value) is var text && !text.Contains('"')
            ? text
            : throw new ArgumentException("A token may not hold a quotation mark.", nameof(value));
    }

    /// <summary>In the document's alphabet. Semicolons separate several.</summary>
    public string? Pronunciation { get; set => field = Require.SomeText(value); }

    public string? Display { get; set => field = Require.SomeText(value); }
}

/// <summary>A phrase of which a part is enough.</summary>
public class SrgsSubset : SrgsElement
{
    public SrgsSubset(string text)
        : this(text, SubsetMatchingMode.Subsequence)
    {
    }

    public SrgsSubset(string text, SubsetMatchingMode matchingMode) => (Text, MatchingMode) = (text, matchingMode);

    public string Text
    {
        get;
        set
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(value);
            field = value.Trim();
        }
    }

    public SubsetMatchingMode MatchingMode { get; set => field = Require.Defined(value); }
}

/// <summary>A script of the W3C's Semantic Interpretation for Speech Recognition.</summary>
public class SrgsSemanticInterpretationTag : SrgsElement
{
    public SrgsSemanticInterpretationTag()
        : this("")
    {
    }

    public SrgsSemanticInterpretationTag(string script) => Script = script;

    public string Script { get; set => field = Require.NotNull(value); }
}

/// <summary>A constant: the value of the key around it or, with a name, a key of its own.</summary>
public class SrgsNameValueTag : SrgsElement
{
    public SrgsNameValueTag()
    {
    }

    public SrgsNameValueTag(object value) => Value = value;

    public SrgsNameValueTag(string name, object value) => (Name, Value) = (name, value);

    public string? Name { get; set => field = Require.NotEmpty(value); }

    public object? Value
    {
        get;
        set => field = Require.NotNull(value) is string or bool or int or float or double
            ? value
            : throw new ArgumentException("A value must be a string, bool, int, float or double.", nameof(value));
    }
}
