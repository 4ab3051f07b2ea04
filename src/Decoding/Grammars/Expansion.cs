using System.Globalization;
using System.Runtime.CompilerServices;

namespace Readback.Decoding;

/// <summary>A named expansion. A public one is an intent.</summary>
internal sealed record Rule(string Name, bool IsPublic, Expansion Body, Place Place);

/// <summary>What a rule, or a part of one, matches.</summary>
internal abstract record Expansion
{
    /// <summary>How deep groups and rule references may nest.</summary>
    public const int MaxDepth = 200;

    /// <summary>Matches without a word being said.</summary>
    public static Expansion Null { get; } = new Sequence([]);

    /// <summary>Never matches.</summary>
    public static Expansion Void { get; } = new Choice([]);

    public static Expansion AllOf(IReadOnlyList<Expansion> items) => items is [var only] ? only : new Sequence(items);

    /// <summary>The words of some plain text, one after another.</summary>
    public static Expansion Phrase(string text, Place place) => AllOf(
    [
        .. from word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
           select new Word(word.ToLowerInvariant().Replace('’', '\'').Replace('‘', '\''), place),
    ]);

    public static GrammarException TooDeep(Place place) => new(place, $"this is nested deeper than the limit of {MaxDepth}");

    /// <summary>The same expansion, with something else in place of each reference.</summary>
    public Expansion Replace(Func<Reference, Expansion> replace)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return this switch
        {
            Reference reference => replace(reference),
            Sequence sequence => new Sequence([.. sequence.Items.Select(item => item.Replace(replace))]),
            Choice choice => new Choice([.. choice.Alternatives.Select(one => one with { Item = one.Item.Replace(replace) })]),
            Repeat repeat => repeat with { Item = repeat.Item.Replace(replace) },
            Marked marked => marked with { Item = marked.Item.Replace(replace) },
            _ => this,
        };
    }

    public List<Reference> References()
    {
        var found = new List<Reference>();
        Replace(reference =>
        {
            found.Add(reference);
            return reference;
        });
        return found;
    }

    /// <summary>One word, in lower case.</summary>
    public sealed record Word(string Text, Place Place) : Expansion;

    /// <param name="File">The file that holds the rule, if the reference itself says; an empty name is then its root.</param>
    public sealed record Reference(string Name, Place Place, string? File = null) : Expansion;

    public sealed record Sequence(IReadOnlyList<Expansion> Items) : Expansion;

    public sealed record Choice(IReadOnlyList<Alternative> Alternatives) : Expansion;

    /// <param name="Max">Null for no limit.</param>
    public sealed record Repeat(Expansion Item, int Min, int? Max) : Expansion;

    /// <summary>An item whose words mean something more.</summary>
    public sealed record Marked(Expansion Item, Mark Mark) : Expansion;
}

/// <summary>One of a choice, and how likely it is beside the others.</summary>
internal sealed record Alternative(Expansion Item, float Weight = 1)
{
    public static float WeightOf(string text, Place place) =>
        float.TryParse(text.Trim().TrimEnd('f', 'F'), NumberStyles.Float, CultureInfo.InvariantCulture, out var weight)
        && float.IsFinite(weight) && weight >= 0
            ? weight
            : throw new GrammarException(place, "a weight must be a number that is not negative, such as 2.5");
}

/// <summary>What is made of the words of a marked item.</summary>
internal abstract record Mark
{
    /// <summary>Reads "name", "name=value", "=value" or "="; null for anything else.</summary>
    public static Mark? Parse(string tag) => tag.Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        ["", var value] => new Value(value.Length > 0 ? Unquoted(value) : null),
        [not "" and var name, .. var value] => new Slot(name, value.Select(Unquoted).FirstOrDefault()),
        _ => null,
    };

    private static string Unquoted(string value) =>
        value is ['"', .., '"'] or ['\'', .., '\''] or ['“', .., '”'] ? value[1..^1] : value;

    /// <summary>So that it is read back as it is, whatever its ends.</summary>
    private static string Quoted(string value) =>
        value.Length > 0 && value == Unquoted(value.Trim()) ? value : $"\"{value}\"";

    /// <summary>They fill a slot, unless it has a fixed value.</summary>
    public sealed record Slot(string Name, string? Fixed) : Mark
    {
        public override string ToString() => Fixed is null ? Name : $"{Name}={Quoted(Fixed)}";
    }

    /// <summary>The slot around them takes this value, or else just their own, and none of its other words.</summary>
    public sealed record Value(string? Fixed) : Mark
    {
        public override string ToString() => Fixed is null ? "=" : $"={Quoted(Fixed)}";
    }

    /// <summary>In a slot they become the value that a built-in rule reads from them. Digits in a row join up.</summary>
    public sealed record Reading(Func<string[], string> Read, bool IsDigit) : Mark;
}
