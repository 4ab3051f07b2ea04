using System.Diagnostics;
using System.Text;
using System.Xml.Linq;
using Readback.Speech.Recognition.SrgsGrammar;

namespace Readback.Speech.Recognition;

/// <summary>Makes the <see cref="Translation"/> of one rule, and of all that it uses, in whatever file.</summary>
internal sealed class Translator
{
    private const int MaxFiles = 100;

    /// <summary>Each optional repeat is a copy in the search graph, so more than this become a loop without a limit.</summary>
    private const int MaxOptionalRepeats = 100;

    private static int count;

    private readonly int id = Interlocked.Increment(ref count);
    private readonly XElement rules = new("grammar");
    private readonly StringBuilder lexicon = new();
    private readonly List<Step> steps = [];
    private readonly Dictionary<string, SourceDocument> files = [];
    private readonly Dictionary<Use, string> names = [];
    private readonly Queue<Use> unwritten = [];
    private readonly Dictionary<SrgsRule, SemanticScripts> scripts = [];
    private readonly HashSet<string> literals = [];

    /// <exception cref="FormatException">The grammar has a fault.</exception>
    public static Translation Translate(SourceDocument source, SrgsRule rule) => new Translator().Run(source, rule);

    private static XElement Said(string text) => new("token", string.Join(' ', Tokens.Sayable(text)));

    private static XElement Dictation()
    {
        Unsupported.RequireRescorer();
        return new XElement("item", new XAttribute("tag", Translation.StepSlot), Translation.Special("GARBAGE"));
    }

    /// <summary>
    /// One name of a list that is an emoji, or in another script, must neither spoil the list nor match where nothing is said.
    /// </summary>
    private static bool CanBeSaid(SrgsItem? choice)
    {
        var text = string.Join(' ', choice?.Elements.OfType<SrgsText>().Select(words => words.Text) ?? []);
        var isOnlyText = choice?.Elements.All(part => part is SrgsText or SrgsNameValueTag or SrgsSemanticInterpretationTag);
        if (!Tokens.Split(text).Any(Tokens.IsForeign) && (isOnlyText != true || text.Trim() is "" || Tokens.Sayable(text).Any()))
            return true;
        Trace.TraceWarning("The choice '{0}' cannot be pronounced, and is left out.", text);
        return false;
    }

    private Translation Run(SourceDocument source, SrgsRule rule)
    {
        Admit(source.Document.Path ?? "", source);
        var root = Reference(source, rule, key: null, isInScripts: false);
        while (unwritten.TryDequeue(out var use))
            rules.Add(new XElement("rule", new XAttribute("id", names[use]), Sequence(use.Rule.Elements, use, depth: 0)));
        return new Translation(id, root, rules, lexicon.ToString(), steps);
    }

    private SourceDocument Admit(string path, SourceDocument source)
    {
        foreach (var name in source.Document.Lexicons)
            lexicon.Append(PronunciationLexicon.Read(Documents.PathOf(name, source.BasePath)));
        literals.UnionWith(source.Scripts.Concat(source.Document.HeaderTags).SelectMany(SemanticScripts.LiteralsOf));
        return files[path] = source;
    }

    private XElement Tagged(XElement? content, Step step)
    {
        steps.Add(step);
        return new XElement("item", new XAttribute("tag", Translation.TagOf(steps.Count - 1)), content);
    }

    private XElement[] Sequence(IEnumerable<SrgsElement> elements, Use use, int depth) => depth > Documents.MaxDepth
        ? throw use.Source.Fault($"'{use.Rule.Id}' holds itself, or is nested deeper than the limit of {Documents.MaxDepth}")
        : [.. elements.Select(element => Element(element, use, depth + 1)).OfType<XElement>()];

    /// <summary>Null for what takes no part in the path.</summary>
    private XElement? Element(SrgsElement element, Use use, int depth) => element switch
    {
        SrgsText text => Words(Said(text.Text), text.Text),
        SrgsSubset subset => Words(Subsets.Of([.. Tokens.Sayable(subset.Text)], subset.MatchingMode), subset.Text),
        SrgsToken token =>
            Tagged(Pronounced(token, use.Source), new Step.Words([new(token.Text, token.Display, token.Pronunciation)])),
        SrgsItem item => Item(item, use, depth),
        SrgsOneOf choice => new XElement("one-of", Sequence(choice.Items.Where(CanBeSaid), use, depth)),
        SrgsRuleRef { Special: "GARBAGE" } => Tagged(Translation.Special("GARBAGE"), new Step.Words([Token.Wildcard])),
        SrgsRuleRef { Special: { } special } => Translation.Special(special),
        SrgsRuleRef reference => Reference(reference, use),
        SrgsNameValueTag tag when !use.IsInScripts => Tagged(content: null, new Step.Constant(tag.Name, tag.Value)),
        SrgsNameValueTag or SrgsSemanticInterpretationTag => null,
        _ => throw Unsupported.Element(element),
    };

    private XElement Words(XElement content, string text) =>
        Tagged(content, new Step.Words(Array.ConvertAll(Tokens.Split(text), word => new Token(word))));

    /// <summary>A lexicon holds single words, so a token of several is also heard as one, with its sounds.</summary>
    private XElement Pronounced(SrgsToken token, SourceDocument source)
    {
        if (token.Pronunciation is null)
            return Said(token.Text);
        var word = Tokens.Fold(token.Text);
        foreach (var sounds in token.Pronunciation.Split(';', StringSplitOptions.RemoveEmptyEntries))
            lexicon.Append(Phones.LexiconLine(word, sounds, source.Document.PhoneticAlphabet.ToString()));
        return word.Length == token.Text.Length
            ? Said(token.Text)
            : new XElement("one-of", new XElement("item", Said(token.Text)), new XElement("item", Said(word)));
    }

    private XElement Item(SrgsItem item, Use use, int depth)
    {
        var element = SrgsWriter.Item(item, Sequence(item.Elements, use, depth));
        if (item.MaxRepeat - Math.Max(item.MinRepeat, 1) > MaxOptionalRepeats)
            element.SetAttributeValue("repeat", $"{item.MinRepeat}-");
        return element;
    }

    private XElement Reference(SrgsRuleRef reference, Use use)
    {
        if (reference.Params is not null)
            throw Unsupported.Code();
        if (reference.IsDictation)
            return Keyed(reference.IsSpelling ? Letters() : Dictation(), use.IsInScripts ? null : reference.SemanticKey, null);

        var parts = reference.Target!.Split('#', 2);
        var (source, ruleId) = (parts[0].Length == 0 ? use.Source : Load(parts[0], use.Source), parts.ElementAtOrDefault(1));
        var rule = source == use.Source && ruleId is not null
            ? source.Find(ruleId) ?? throw source.Fault($"the rule '{use.Rule.Id}' uses '{ruleId}', which is not defined")
            : source.FindEntry(ruleId) ?? throw new FormatException(source.MissingEntry(ruleId));
        return Reference(source, rule, reference.SemanticKey, use.IsInScripts);
    }

    /// <summary>A rule with scripts gets all its semantics from them, so inside it only the words are steps.</summary>
    private XElement Reference(SourceDocument source, SrgsRule rule, string? key, bool isInScripts)
    {
        var use = new Use(source, rule, isInScripts || source.HasScripts);
        if (!names.TryGetValue(use, out var name))
        {
            names[use] = name = $"{rule.Id}_{id}_{names.Count}";
            unwritten.Enqueue(use);
        }

        var reference = new XElement("ruleref", new XAttribute("uri", $"#{name}"));
        if (!isInScripts && source.HasScripts && !scripts.ContainsKey(rule))
            scripts[rule] = new SemanticScripts(source, rule, literals);
        return isInScripts ? reference : Keyed(reference, key, scripts.GetValueOrDefault(rule));
    }

    private XElement Keyed(XElement content, string? key, SemanticScripts? itsScripts) => key is null && itsScripts is null
        ? content
        : new("item", Tagged(content: null, new Step.Open(key, itsScripts)), content, Tagged(content: null, new Step.Close()));

    private XElement Letters() => new("item", new XAttribute("repeat", "1-"), new XElement(
        "one-of",
        from letter in Enumerable.Range('a', 26)
        select Tagged(Said($"{char.ToUpperInvariant((char)letter)}"), new Step.Words([new Token($"{(char)letter}")]))));

    private SourceDocument Load(string name, SourceDocument user)
    {
        var path = Documents.PathOf(name, user.BasePath);
        if (files.TryGetValue(path, out var known))
            return known;
        if (files.Count >= MaxFiles)
            throw user.Fault($"it uses more files than the limit of {MaxFiles}");
        return File.Exists(path)
            ? Admit(path, new SourceDocument(new SrgsDocument(path)))
            : throw user.Fault($"it uses the file '{path}', which is not there");
    }

    private sealed record Use(SourceDocument Source, SrgsRule Rule, bool IsInScripts);
}
