using System.Text.RegularExpressions;
using Readback.Modeling;

namespace Readback.Decoding;

/// <summary>Builds a grammar in code, from nothing or from a file. A rule replaces any earlier one of the same name.</summary>
public sealed partial class GrammarBuilder
{
    private RuleFile file;

    /// <summary>Begins with no rules.</summary>
    public GrammarBuilder()
        : this(new RuleFile([]))
    {
    }

    private GrammarBuilder(RuleFile file) => this.file = file;

    /// <summary>Begins with the rules of a text in JSGF or SRGS XML. They may use rules that are yet to be added.</summary>
    /// <exception cref="GrammarException">The text has a fault.</exception>
    public static GrammarBuilder Parse(string text) =>
        new(RuleFile.Parse(text ?? throw new ArgumentNullException(nameof(text)), Grammar.Unnamed));

    /// <summary>Begins with the rules of a file. They may use rules that are yet to be added.</summary>
    /// <exception cref="ReadbackException">The file cannot be read, or has a fault.</exception>
    public static GrammarBuilder Load(string path) => new(RuleFile.Load(path));

    /// <summary>Adds a public rule.</summary>
    /// <param name="name">The intent.</param>
    /// <param name="pattern">What it matches, in JSGF, such as <c>gear (up | down) {position}</c>.</param>
    /// <exception cref="GrammarException">The pattern has a fault.</exception>
    public GrammarBuilder AddIntent(string name, string pattern) => Add(name, isPublic: true, Pattern(name, pattern));

    /// <summary>Adds a rule for other rules to use.</summary>
    /// <param name="name">What they call it, without the angle brackets.</param>
    /// <param name="pattern">What it matches, in JSGF.</param>
    /// <exception cref="GrammarException">The pattern has a fault.</exception>
    public GrammarBuilder AddRule(string name, string pattern) => Add(name, isPublic: false, Pattern(name, pattern));

    /// <summary>Adds a rule that matches any one of a list. A slot around it gets that entry, spelled as it is here.</summary>
    /// <param name="name">What other rules call it, without the angle brackets.</param>
    /// <param name="entries">Plain text, such as people's names. Nothing in it is read as JSGF.</param>
    public GrammarBuilder AddList(string name, IEnumerable<string> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        var alternatives =
            from entry in entries.Index()
            where !string.IsNullOrWhiteSpace(entry.Item)
            let words = string.Join(' ', Word().Matches(entry.Item.Replace("&", " and ", StringComparison.Ordinal)))
            let phrase = Expansion.Phrase(words.Length > 0 ? words : entry.Item, new Place($"<{name}>", entry.Index + 1, 1))
            select new Alternative(new Expansion.Marked(phrase, new Mark.Value(entry.Item.Trim())));
        var wasPublic = file.Rules.Any(rule => rule.Name == name && rule.IsPublic);
        return Add(name, wasPublic, new Expansion.Choice([.. alternatives]));
    }

    /// <summary>Compiles the rules so far. The builder can go on to make others.</summary>
    /// <param name="lexicon">Your own pronunciations, if any.</param>
    /// <exception cref="ReadbackException">The rules have a fault, or are too large.</exception>
    public Grammar Build(Lexicon? lexicon = null) => new(() => file, file.Path ?? Grammar.Unnamed, lexicon, GraphLimit.Full);

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}]+(['’-][\p{L}\p{M}\p{N}]+)*")]
    private static partial Regex Word();

    private static Expansion Pattern(string name, string pattern) =>
        JsgfParser.ParseExpansion(pattern ?? throw new ArgumentNullException(nameof(pattern)), $"<{name}>");

    private GrammarBuilder Add(string name, bool isPublic, Expansion body)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        var added = new Rule(name.Trim(), isPublic, body, new Place($"<{name}>", 1, 1));
        file = file with { Rules = [.. file.Rules.Where(rule => rule.Name != added.Name), added] };
        return this;
    }
}
