namespace Readback.Decoding;

/// <summary>A named expansion. A public one is an intent.</summary>
internal sealed record Rule(string Name, bool IsPublic, Expansion Body, Place Place);

/// <summary>What a rule, or a part of one, matches.</summary>
internal abstract record Expansion
{
    /// <summary>How deep groups and rule references may nest.</summary>
    public const int MostDepth = 200;

    /// <summary>One word, in lower case.</summary>
    public sealed record Word(string Text, Place Place) : Expansion;

    public sealed record Reference(string Name, Place Place) : Expansion;

    /// <summary>With no items, it matches without a word being said.</summary>
    public sealed record Sequence(IReadOnlyList<Expansion> Items) : Expansion;

    /// <summary>With no alternatives, it never matches.</summary>
    public sealed record Choice(IReadOnlyList<Alternative> Alternatives) : Expansion;

    public sealed record Optional(Expansion Item) : Expansion;

    public sealed record OneOrMore(Expansion Item) : Expansion;

    /// <summary>An item whose words mean something more.</summary>
    public sealed record Marked(Expansion Item, Mark Mark) : Expansion;
}

/// <summary>One of a choice, and how likely it is beside the others.</summary>
internal sealed record Alternative(Expansion Item, float Weight = 1);

/// <summary>What is made of the words of a marked item.</summary>
internal abstract record Mark
{
    /// <summary>They fill a slot, unless it has a fixed value.</summary>
    public sealed record Slot(string Name, string? Value) : Mark;

    /// <summary>In a slot they become a numeral. Digits that follow one another join up.</summary>
    public sealed record Numeral(bool IsDigit) : Mark;
}
